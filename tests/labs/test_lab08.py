"""What 08_building_life_tables says about the data."""

import pytest
from pytest import approx

import lt_helpers as lt
from tests.labs.solved import solution

lab = solution("08")


@pytest.fixture(scope="module")
def split(counts):
    return counts[counts["Gender"] != "Both"]


@pytest.fixture(scope="module")
def mine(split):
    return lab.build_life_tables(split)


def peaks(values, ages):
    return [values.loc[age - 2 : age + 4].idxmax() - age for age in ages]


def test_heaping(split):
    women = split.query("Gender == 'Female' and Year == 1922").set_index("Age")
    assert women.loc[59:61, "Deaths"].round().tolist() == [1182, 3917, 1298]
    assert peaks(women["Deaths"], (40, 50, 60, 70, 80)) == [0] * 5
    assert set(peaks(women["Exposure"], (50, 60, 70))) <= {1, 2}


def test_what_goes_wrong(split, mine):
    men = split.query("Gender == 'Male' and Year == 1922").set_index("Age")
    assert men.loc[106, ["Deaths", "Exposure"]].tolist() == [0.31, 0.05]
    assert not men.loc[107:, "Exposure"].any()
    faults = ["Exposure == 0", "Deaths > 2 * Exposure > 0", "Age == 110 and Exposure > Deaths == 0"]
    assert [len(split.query(fault)) for fault in faults] == [115, 69, 39]
    assert mine[["qx", "lx", "ex"]].stack().between(0, 100_000).all()


def test_spains_century(mine):
    e0 = mine[mine["Age"] == 0].pivot(index="Year", columns="Gender", values="ex")
    assert round(e0["Female"][2018], 1) == 85.8
    assert (e0.loc[2019] / e0.loc[1908]).tolist() == approx([2, 2], abs=0.05)
    assert (e0.diff().loc[[1918, 1941, 2020]] < 0).all(axis=None)
    assert (e0.loc[1935] - e0.loc[1936:1939].min()).idxmax() == "Male"
    dx = mine[mine["Gender"] == "Female"].pivot(index="Age", columns="Year", values="dx")
    assert round(dx[1922][0] / 1000) == 13 and dx[1970][0] < dx[1922][0] / 4
    assert dx[2018].idxmax() > dx[1970].idxmax() and dx[2018].max() > dx[1970].max()


def test_against_the_published_tables(mine, split, tables):
    assert mine.groupby(["Gender", "Year"]).ngroups == 226
    gaps = [lab.largest_gap(mine, tables, age) for age in (0, 65, 90, 100, 105)]
    assert gaps[0] == approx(0.023, abs=0.0005) and gaps == sorted(gaps) and gaps[-1] > 1
    assert round(gaps[-1]) == 46
    oldest = split.query("Gender == 'Male' and Year == 1974 and Age == 110")
    assert oldest[["Deaths", "Exposure"]].round().to_numpy().tolist() == [[1, 54]]
    smoothed = lt.life_table(split, smooth=True)
    assert max(lab.largest_gap(smoothed, tables, age) for age in (0, 65, 90, 100, 105)) < 0.006


def test_the_model_project(full_edition, tables):
    swedes = lt.load_counts("Sweden").query("Gender != 'Both' and 1980 <= Year <= 2019")
    sweden = lab.build_life_tables(swedes)
    assert max(lab.largest_gap(sweden, tables, age) for age in (0, 65)) < 0.05
    ex = sweden.set_index(["Gender", "Age", "Year"])["ex"].sort_index()
    assert ex["Male", 0][[1980, 2019]].tolist() == approx([72.8, 81.3], abs=0.06)
    assert ex["Female", 0][[1980, 2019]].tolist() == approx([78.9, 84.7], abs=0.06)
    assert ex["Male", 65, 2019] - ex["Male", 65, 1980] == approx(5, abs=0.3)


def test_other_countries_counts_may_be_a_later_revision(full_edition, tables):
    for country in ("USA", "England & Wales"):
        recent = lt.load_counts(country).query("Gender != 'Both' and Year >= 1990")
        assert 0.01 < lab.largest_gap(lt.life_table(recent, smooth=True), tables) < 0.5
