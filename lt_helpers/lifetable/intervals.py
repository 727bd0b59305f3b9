"""One age group: ``ax``, and the conversions between its rate and its probability of dying.

The conversions are identities. The values of ``ax`` are rules of thumb.
"""

import numpy as np

# Andreev and Kingkade's a0: (m0 below which the piece holds, intercept, slope).
FEMALE_A0 = ((0.01724, 0.14903, -2.05527), (0.06891, 0.04667, 3.88089), (np.inf, 0.31411, 0.0))
MALE_A0 = ((0.0230, 0.14929, -1.99545), (0.08307, 0.02832, 3.26021), (np.inf, 0.29915, 0.0))
AGEING = 0.096  # Reed and Merrell's yearly growth of adult death rates
CHILD_SHAPE = 0.2  # children's deaths by age x accumulate as x to this power


def mx_to_qx(mx: np.ndarray, ax: np.ndarray, width: np.ndarray) -> np.ndarray:
    return np.minimum(width * mx / (1 + (width - ax) * mx), 1.0)


def qx_to_mx(qx: np.ndarray, ax: np.ndarray, width: np.ndarray) -> np.ndarray:
    return qx / (width - (width - ax) * qx)


def ax_from_mx(
    mx: np.ndarray, age: np.ndarray, width: np.ndarray, female: np.ndarray
) -> np.ndarray:
    """The years lived in each group by those who die in it. ``female`` is 1, 0 or 0.5 for both."""
    ax = width / 2
    infant, wide = (age == 0) & (width == 1), width > 1
    ax[infant] = _infant_ax(mx[infant], female[infant])
    ax[wide] = _wide_ax(mx[wide] * width[wide], age[wide], width[wide])
    return ax


def ax_from_qx(
    qx: np.ndarray, age: np.ndarray, width: np.ndarray, female: np.ndarray
) -> np.ndarray:
    """The ``ax`` that ``ax_from_mx`` gives for the rates behind these probabilities."""
    ax = width / 2
    infant, wide = (age == 0) & (width == 1), (width > 1) & (qx < 1)
    for _ in range(12):  # a0 hardly depends on m0, so this settles at once
        ax[infant] = _infant_ax(qx_to_mx(qx[infant], ax[infant], width[infant]), female[infant])
    hazard, bend = -np.log1p(-qx[wide]), _bend(age[wide], width[wide])
    load = 2 * hazard / (1 + np.sqrt(1 + 4 * bend * hazard))
    ax[wide] = _wide_ax(load, age[wide], width[wide])
    return ax


def open_expectancy(mx: np.ndarray, width: np.ndarray) -> np.ndarray:
    """Years left after a group with that rate: the time for a growing hazard to add up to 1."""
    return np.log1p(AGEING / (mx * np.exp(AGEING * width / 2))) / AGEING


def _infant_ax(m0: np.ndarray, female: np.ndarray) -> np.ndarray:
    girls, boys = (
        np.select([m0 < limit for limit, _, _ in rule], [a + b * m0 for _, a, b in rule])
        for rule in (FEMALE_A0, MALE_A0)
    )
    return female * girls + (1 - female) * boys


def _is_childhood(age: np.ndarray, width: np.ndarray) -> np.ndarray:
    return age + width / 2 <= 10


def _bend(age: np.ndarray, width: np.ndarray) -> np.ndarray:
    """Reed and Merrell's coefficient of ``(n m) ** 2``, held down in very wide groups."""
    return np.where(_is_childhood(age, width), 0.0, np.minimum(AGEING * width / 12, 0.25))


def _wide_ax(load: np.ndarray, age: np.ndarray, width: np.ndarray) -> np.ndarray:
    """``ax`` for groups of several years, from ``load = n m``. It keeps ``qx`` below 1."""
    bend = _bend(age, width)
    some = np.maximum(load, 1e-6)  # the limit at 0, without dividing by it
    ax = width * (1 + 1 / some + 1 / np.expm1(-some - bend * some**2))
    end, power = age + width, 1 + CHILD_SHAPE
    mean_age = CHILD_SHAPE / power * (end**power - age**power)
    mean_age /= end**CHILD_SHAPE - age**CHILD_SHAPE
    return np.where(_is_childhood(age, width), np.minimum(ax, mean_age - age), ax)
