import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import minimize
from scipy.special import expit

from lt_helpers import life_table
from lt_helpers.errors import LabsError

AGES = np.arange(70, 111)


def curve(a, b):
    return expit(a + b * (AGES + 0.5 - 80))


def counts(gender="Female", seed=0):
    exposure = 200_000 * np.exp(-0.005 * (AGES - 70) ** 2)
    deaths = np.random.default_rng(seed).poisson(exposure * curve(-2.8, 0.12))
    return pd.DataFrame({"Gender": gender, "Age": AGES, "Deaths": deaths, "Exposure": exposure})


def first_replaced(rows):
    table = life_table(rows, smooth=True)
    changed = table["mx"] != rows["Deaths"] / rows["Exposure"]
    return table[changed].groupby("Gender")["Age"].min().tolist()


def test_the_curve_has_the_greatest_poisson_likelihood_from_80():
    rows = counts()

    def loss(parameters):
        rate = curve(*parameters)
        return (rows["Exposure"] * rate - rows["Deaths"] * np.log(rate))[AGES >= 80].sum()

    best = minimize(loss, [-3, 0.1], method="Nelder-Mead", options={"xatol": 1e-8}).x
    smoothed = life_table(rows, smooth=True)["mx"].to_numpy()
    assert smoothed[AGES >= 95] == approx(curve(*best)[AGES >= 95], rel=1e-5)


@pytest.mark.parametrize(
    ("age", "deaths", "first"),
    [(88, 100, 88), (88, 101, 95), (80, 3, 80), (79, 3, 95), (97, 3, 95)],
)
def test_it_starts_where_either_sex_has_100_deaths_or_fewer(age, deaths, first):
    rows = pd.concat([counts("Female"), counts("Male", seed=1)], ignore_index=True)
    rows.loc[(rows["Gender"] == "Male") & (rows["Age"] == age), "Deaths"] = deaths
    assert first_replaced(rows) == [first, first]


def test_ages_with_nobody_in_them_get_the_curve():
    rows = counts()
    rows.loc[AGES > 104, ["Deaths", "Exposure"]] = 0
    assert life_table(rows, smooth=True)["mx"].iloc[-1] == approx(curve(-2.8, 0.12)[-1], rel=0.02)


def test_a_broad_open_age_keeps_its_own_rate():
    rows = counts().query("Age <= 100")
    last = rows.iloc[-1]
    assert life_table(rows, smooth=True)["mx"].iloc[-1] == last["Deaths"] / last["Exposure"]


@pytest.mark.parametrize(
    ("kept", "message"), [("Age % 5 == 0", "needs single ages"), ("Age <= 80", "No curve")]
)
def test_counts_that_cannot_be_smoothed(kept, message):
    with pytest.raises(LabsError, match=message):
        life_table(counts().query(kept), smooth=True)
