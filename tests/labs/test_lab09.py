"""What 09_cohorts says about the data, and its cohort tables against HMD's own."""

import numpy as np
import pytest
from pytest import approx

import lt_helpers as lt
from tests.labs.solved import solution

lab = solution("09")


def of(tables, country, gender):
    return tables[(tables["Country"] == country) & (tables["Gender"] == gender)]


def changes(tables, country):
    men = of(tables, country, "Male").query("Year >= 1950 and 20 <= Age <= 89")
    return lab.yearly_change(men.pivot(index="Age", columns="Year", values="mx"))


@pytest.fixture(scope="module")
def swedes(tables):
    return of(tables, "Sweden", "Female")


def test_french_men(tables, per_1000):
    men = of(tables, "France", "Male")
    assert 11_000 < len(men.query("Year >= 1900 and Age <= 95")) < 12_000
    assert 95 < per_1000["France"]["Male", 20, 1915] < 100
    assert 1 - np.prod(1 - lab.cohort_qx(men, 1895)[19:24]) == approx(0.32, abs=0.005)
    both = lab.cohort_and_period(men, 60).set_index("Year").round(1)
    assert both.loc[[1895, 1915]].to_numpy().tolist() == [[32.6, 38.3], [44.0, 25.8]]
    assert both.index.max() == 1960


def test_american_period_effects(tables):
    young = changes(tables, "USA").loc[25:44].mean()
    assert set(young.nsmallest(2).index) == {1996, 1997}
    assert set(young.nlargest(2).index) <= {1986, 2015, 2016} and young[[2015, 2016]].min() > 0.05


def test_english_cohort_effects(tables):
    percent = 100 * lab.diagonal_means(changes(tables, "England & Wales")).loc[1895:1950]
    assert (percent.idxmin(), percent.idxmax()) == (1919, 1920)
    assert percent[1921] < -6
    assert -2 < percent.median() < -1 and percent.loc[1925:1934].mean() < -2


def test_swedish_women_born_in_1900(tables, swedes, expectancy):
    assert tables.groupby("Country")["Year"].min().idxmin() == "Sweden"
    lived, frozen = lab.cohort_qx(swedes, 1900), swedes.query("Year == 1900")["qx"].to_numpy()
    assert round(lab.temporary_expectancy(lived, 0, 111), 1) == 61.1
    assert expectancy["Sweden"]["Female", 0, 1900] == 53.63
    assert np.argmax(lived[:100] / frozen[:100]) == 18 and (lived < frozen)[21:100].all()


def test_the_diagonal_against_hmds_cohort_tables(swedes, data_dir):
    published = lt.read_table(data_dir / "formats" / "SWE.fltcoh_1x1.txt").query("Age == 0")
    e0 = published.set_index("Year")["ex"]
    assert e0[1900] == 61.30
    misses = (lab.cohort_and_period(swedes, 111).set_index("Year")["cohort"] - e0).dropna().abs()
    assert len(misses) == 161 and misses.median() < 0.3 and misses.max() < 3
    assert misses.idxmax() in (1772, 1773)


def test_two_centuries_of_swedish_women(swedes):
    both = lab.cohort_and_period(swedes, 100).set_index("Year")
    assert both["period"].idxmin() == 1773 and both["period"].min() < 20
    assert both["cohort"].diff().std() < both["period"].diff().std() / 3
    assert both.loc[1880:].eval("cohort > period").all()
