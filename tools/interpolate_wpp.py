"""Estimate single ages and years from the UN's five-year age groups in every tenth year.

Nothing here was fitted to HMD's figures: they are used only to measure the error afterwards.
"""

import numpy as np
from scipy.interpolate import PchipInterpolator, make_interp_spline
from scipy.special import expit, logit

from lt_helpers.data.parsing import AGES

RATE_GROUPS = np.array([0, 1, *range(5, 101, 5)])
PEOPLE_GROUPS = np.arange(0, 101, 5)
# The mean age in each group; few of those aged 100 and over are much older than that.
RATE_AGES = np.array([0.5, 3, *np.arange(7.5, 100, 5), 101.5])
PEOPLE_AGES = RATE_AGES[1:]
MIDDLES = AGES + 0.5


def estimate(
    anchors: np.ndarray, rates: np.ndarray, people: np.ndarray, years: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Death rates and population by sex, age and year, from both by anchor year, sex and group."""
    anchor_rates = split_rates(rates)
    yearly_rates = rates_over_time(anchors, anchor_rates, years)
    sizes = split_people(people, anchor_rates) / _alive(anchor_rates)
    yearly_people = np.array([_sizes_in(year, anchors, sizes) for year in years])
    yearly_people *= _alive(yearly_rates)
    return np.moveaxis(yearly_rates, 0, -1), np.moveaxis(yearly_people, 0, -1)


def split_rates(grouped: np.ndarray) -> np.ndarray:
    """Single-age rates on a monotone cubic in log rate and log age.

    Its knots are moved until the single ages, weighted by survivors, give back each group's rate.
    Past 100 the curve continues on a logistic that levels off below 1.
    """
    knots = grouped.copy()
    for _ in range(12):
        before, last = np.moveaxis(logit(np.minimum(knots[..., -2:], 0.95)), -1, 0)
        steps = (MIDDLES[-1] - RATE_AGES[-1]) / (RATE_AGES[-1] - RATE_AGES[-2])
        oldest = np.maximum(expit(last + steps * (last - before)), knots[..., -1])
        curve = PchipInterpolator(
            np.log([*RATE_AGES, MIDDLES[-1]]),
            np.log(np.concatenate([knots, oldest[..., None]], axis=-1)),
            axis=-1,
        )
        single = np.exp(curve(np.log(MIDDLES)))
        alive = _alive(single)
        knots *= grouped * _sums(alive, RATE_GROUPS) / _sums(single * alive, RATE_GROUPS)
    return single


def rates_over_time(anchors: np.ndarray, rates: np.ndarray, years: np.ndarray) -> np.ndarray:
    """A monotone cubic in log rates; before the first anchor, the first decade's trend."""
    logs = np.log(rates)
    yearly = PchipInterpolator(anchors, logs)(years)
    early = years < anchors[0]
    yearly[early] = make_interp_spline(anchors, logs, k=1)(years[early])
    return np.exp(yearly)


def split_people(grouped: np.ndarray, rates: np.ndarray) -> np.ndarray:
    """Share out each group over its ages, by survival and by the trend in the cohorts' sizes."""
    alive = _alive(rates)
    sizes = make_interp_spline(PEOPLE_AGES, grouped / _sums(alive, PEOPLE_GROUPS), k=1, axis=-1)
    shape = alive * (sizes(MIDDLES.clip(PEOPLE_AGES[0], PEOPLE_AGES[-1])) + 1e-9)
    group = np.searchsorted(PEOPLE_GROUPS, AGES, side="right") - 1
    return shape * (grouped / _sums(shape, PEOPLE_GROUPS))[..., group]


def _sizes_in(year: int, anchors: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """Each cohort's size before mortality, between its sizes at the anchors on either side.

    Following cohorts, not ages, lets a baby boom grow older. A cohort born since the earlier anchor
    takes its size from the later one alone.
    """
    after = int(np.searchsorted(anchors, year))
    ahead = anchors[after] - year
    later = sizes[after][..., np.minimum(AGES + ahead, AGES[-1])]
    if after == 0:
        return later
    behind = year - anchors[after - 1]
    earlier = sizes[after - 1][..., np.maximum(AGES - behind, 0)]
    weight = np.where(behind > AGES, 0, ahead / (ahead + behind))
    return weight * earlier + (1 - weight) * later


def _alive(rates: np.ndarray) -> np.ndarray:
    """The share of births alive in the middle of each age."""
    return np.exp(rates / 2 - rates.cumsum(axis=-1))


def _sums(values: np.ndarray, groups: np.ndarray) -> np.ndarray:
    return np.add.reduceat(values, groups, axis=-1)
