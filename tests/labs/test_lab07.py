"""What 07_world_life_tables says about the data."""

import pytest
from pytest import approx

from tests.labs.solved import solution

lab = solution("07")


@pytest.fixture(scope="module")
def naive(world):
    return {
        name: lab.life_table_from_qx(
            lab.halfway_qx(one["Deaths"] / one["Population"].where(one["Population"] > 0))
        )
        for name, one in world.groupby("Country")
    }


def test_japan(naive):
    japan = naive["Japan"]
    assert japan["ex"][0] == approx(84.562, abs=0.0005) and japan["ex"][1] < japan["ex"][0]
    assert round(japan["qx"][0], 4) == 0.0016
    assert japan["lx"][[65, 100]].tolist() == approx([92_300, 4800], abs=50)
    assert japan["dx"][77] > max(japan["dx"][[76, 78]])
    assert japan["dx"][:100].idxmax() == approx(90, abs=2)


def test_nigeria(naive):
    nigeria = naive["Nigeria"]
    assert (nigeria["qx"] > naive["Japan"]["qx"])[:100].all()
    assert nigeria["ex"][[0, 1]].tolist() == approx([54.160, 57.293], abs=0.0005)
    assert nigeria["dx"][0] == approx(7150, abs=1) and nigeria["dx"].idxmax() == 0
    assert nigeria["lx"][60] > 50_000 and nigeria["lx"][65] == approx(47_500, abs=50)
    assert round(nigeria["ex"][65]) == 12
    assert nigeria["Tx"][[65, 0]].round().tolist() == [572_588, 5_416_027]
    assert 70 <= nigeria["dx"][15:].idxmax() <= 79


def test_the_countries_that_break_naive_code(world, naive):
    assert sum(table["ex"].isna()[0] for table in naive.values()) == 25
    first_empty = world[world["Population"] == 0].groupby("Country")["Age"].min()
    assert (len(first_empty), first_empty["Holy See"]) == (30, 73)
    assert len(world.query("Country == 'Holy See' and Age > 73 and Population > 0"))


def test_the_world(world):
    e0 = lab.world_life_expectancy(world)
    assert (e0.count(), e0.idxmin()) == (237, "Nigeria")
    assert e0.median() == approx(75.122, abs=0.0005)
    assert e0.between(65, 85).mean() > 0.8
    assert list(e0.nlargest(3).index) == ["Monaco", "Tokelau", "San Marino"]


def test_swapping_infants(naive):
    japan, nigeria = naive["Japan"]["qx"], naive["Nigeria"]["qx"]
    assert lab.counterfactual_e0(japan, 0.0715) == approx(78.675, abs=0.0005)
    assert lab.counterfactual_e0(nigeria, japan[0]) - 54.160 == approx(4.0, abs=0.05)
    swaps = [lab.life_table_from_qx(japan.mask(japan.index == x, nigeria)) for x in japan.index]
    e0 = [table["ex"][0] for table in swaps]
    assert e0[0] == min(e0) and (84.562 - e0[0]) / (84.562 - 54.160) < 0.2
