"""What 06_standardization says about the data."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.labs.solved import solution

lab = solution("06")
WHO = [8.86, 8.69, 8.60, 8.47, 8.22, 7.93, 7.61, 7.15, 6.59, 6.04, 5.37]
WHO += [4.55, 3.72, 2.96, 2.21, 1.52, 0.91, 0.44, 0.15, 0.04]
PAIR = ["Japan", "Nigeria"]


@pytest.fixture(scope="module")
def wide(world):
    return lab.age_shares(lab.death_rates(world)).pivot(index="Age", columns="Country")


def test_the_data(world):
    assert world["Country"].nunique() == 237
    assert len(world.query("Population == 0 and Deaths > 0")) > 0


def test_rates_by_age(wide):
    mx = wide["mx"]
    assert (mx["Japan"] < mx["Nigeria"]).all() and (mx["Sweden"] < mx["Kazakhstan"]).all()
    assert (1000 * mx.loc[0, PAIR]).round(1).tolist() == [1.6, 74.2]
    assert mx[PAIR].idxmin().between(7, 16).all()
    assert mx["Japan"].min() < 1e-4 and mx.loc[100, PAIR].between(0.4, 0.9).all()
    assert mx.loc[0].rank(ascending=False)["Nigeria"] <= 5


def test_crude_rates(world, wide):
    crude = lab.crude_death_rate(world)
    four = crude[[*PAIR, "Sweden", "Kazakhstan"]].tolist()
    assert four == approx([12.228, 11.865, 8.929, 6.753], abs=0.0005)
    assert crude[wide["Population"].sum() > 1e6].idxmin() == "Qatar"


def test_age_shares(wide):
    share = 100 * wide["share"]
    assert share.loc[:14, PAIR].sum().round().tolist() == [12, 42]
    assert share.loc[65:, PAIR].sum().tolist() == approx([29.5, 3.0], abs=0.1)
    assert [share.loc[:60, "Japan"].idxmax(), share.loc[60:, "Japan"].idxmax()] == [49, 74]


def test_standards(world, wide):
    pair = world[world["Country"].isin(PAIR)]
    on = {name: lab.standardized_death_rate(pair, wide["Population"][name]) for name in PAIR}
    assert on["Nigeria"][PAIR].tolist() == approx([1.084, 11.865], abs=0.0005)
    assert on["Japan"][PAIR].tolist() == approx([12.228, 46.346], abs=0.0005)
    who = pd.Series([*np.repeat(WHO, 5) / 5, 0.005])
    assert who.sum() == approx(100.035)
    complete = world[world.groupby("Country")["Population"].transform("min") > 0]
    rates = lab.standardized_death_rate(complete, who)
    assert rates["Nigeria"] / rates["Japan"] == approx(6, abs=0.5)
    assert rates.rank()["Japan"] <= 5 and rates.rank(ascending=False)["Nigeria"] <= 5
    assert rates.idxmin() == lab.crude_death_rate(complete).idxmax() == "Monaco"
    assert abs(rates.corr(lab.crude_death_rate(complete))) < 0.3


def test_kitagawa(world):
    assert lab.kitagawa(world, *PAIR) == approx((22.812, -22.449), abs=0.0005)
