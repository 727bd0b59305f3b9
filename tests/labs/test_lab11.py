"""What 11_forecasting says about the data, and its model against a known truth."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.labs.solved import lesson_functions, solution


@pytest.fixture(scope="module")
def lab(tables):
    return lesson_functions("11", tables=tables)


@pytest.mark.parametrize("seed", range(5))
def test_lee_carter_recovers_known_parameters(seed):
    chance = np.random.default_rng(seed)
    a, b = chance.uniform(-8, -1, 101), chance.dirichlet(np.full(101, 5))
    k = np.cumsum(chance.normal(-1.5, 2, 60))
    k -= k.mean()
    fit = solution("11").lee_carter(a[:, None] + np.outer(b, k) + chance.normal(0, 0.02, (101, 60)))
    assert fit == (approx(a, abs=0.012), approx(b, abs=0.0006), approx(k, abs=0.8))


def test_gompertz(lab, tables):
    men = tables.query("Country == 'Sweden' and Gender == 'Male' and Year == 2010")
    mx = men.set_index("Age")["mx"]
    level, slope = lab.fit_gompertz(range(40, 91), mx.loc[40:90])
    ratio = mx / np.exp(level + slope * mx.index)
    assert ratio.loc[40:90].between(0.75, 1.35).all()
    assert ratio[0] == approx(200, rel=0.1) and 4.5 < ratio[20] < 5 and ratio.loc[101:].max() < 1


def test_swedens_zeros(lab):
    mx = lab.rate_matrix("Sweden", "Female", 1950, 2018)
    assert (mx == 0).sum() == 6
    assert all(np.isfinite(part).all() for part in lab.lee_carter(lab.log_rates(mx)))
    for first in (1950, 1970, 1990):
        futures = lab.forecast(lab.rate_matrix("Sweden", "Female", first, 2018), 32)
        assert np.quantile(futures[:, -1], [0.05, 0.5, 0.95]) == approx([86, 88, 89.5], abs=0.5)


def test_the_usa(lab):
    mx = lab.rate_matrix("USA", "Both", 1933, 1987)
    a, b, k = lab.lee_carter(lab.log_rates(mx))
    centred = np.log(mx) - a[:, None]
    assert mx.size == 5555
    assert round(1 - ((centred - np.outer(b, k)) ** 2).sum() / (centred**2).sum(), 3) == 0.958
    assert (
        b.argmax() < 10 and abs(b[100]) < b.max() / 10 and np.corrcoef(k, range(55))[0, 1] < -0.95
    )
    futures = lab.forecast(mx, 31)
    assert np.quantile(futures[:, -1], [0.05, 0.5, 0.95]) == approx([78.1, 79.8, 81.3], abs=0.05)
    actual = lab.life_expectancy(lab.rate_matrix("USA", "Both", 1988, 2018))
    assert (round(actual[-1], 1), lab.coverage(futures, actual)) == (79.0, 1)


def test_the_back_test(lab, tables):
    scores = {}
    for key in tables[tables["Gender"] != "Both"].groupby(["Gender", "Country"]).groups:
        futures = lab.forecast(lab.rate_matrix(key[1], key[0], 1950, 1987), 31)
        actual = lab.life_expectancy(lab.rate_matrix(key[1], key[0], 1988, 2018))
        scores[key] = lab.coverage(futures, actual), actual[-1] - np.median(futures[:, -1])
    scores = pd.DataFrame(scores, index=["coverage", "miss"]).T
    women, men = scores.loc["Female"], scores.loc["Male"]
    assert (women["coverage"].drop("USA") == 1).all()
    assert women["coverage"]["USA"] == approx(0.75, abs=0.03)
    assert (men["coverage"].drop("Spain") < 0.6).all() and (men["miss"] > 0).all()
    assert 5 < men["miss"]["Netherlands"] == men["miss"].max() < 6
    _, b, _ = lab.lee_carter(lab.log_rates(lab.rate_matrix("Netherlands", "Male", 1950, 1987)))
    assert b[60:80].mean() < 0.001
