"""The Human Mortality Database's smoothing of old-age rates, by a Kannisto curve."""

import numpy as np

from lt_helpers.lifetable.tables import Tables

FIT_FROM = 80
ALWAYS_FROM = 95
FEW_DEATHS = 100
NARROW_OPEN_AGE = 105  # an open age from here up is close enough to a single year


def smooth_rates(
    tables: Tables, mx: np.ndarray, deaths: np.ndarray, exposure: np.ndarray
) -> np.ndarray:
    """``mx``, with the oldest ages' rates replaced by each table's fitted curve."""
    old = tables.age >= FIT_FROM
    tables.refuse(
        old & ~tables.last & (tables.width > 1),
        "There is a group of several years",
        f"Smoothing needs single ages from {FIT_FROM}: leave out smooth=True.",
    )
    broad = tables.last & (tables.age < NARROW_OPEN_AGE)
    fitted = old & ~broad & (exposure > 0)
    informative = np.bincount(tables.table, fitted & (deaths > 0))
    tables.refuse(
        tables.last & (informative[tables.table] < 2),
        f"Fewer than two single ages from {FIT_FROM} have deaths, up to the end",
        "No curve can be fitted: leave out that table, or smooth=True.",
    )
    x = tables.age + 0.5 - FIT_FROM
    a, b = _fit(tables.table[fitted], x[fitted], deaths[fitted], exposure[fitted])
    replaced = tables.age >= _first_smoothed_age(tables, deaths)
    replaced &= ~(broad & (deaths > 0) & (exposure > 0))
    return np.where(replaced, _logistic(a[tables.table] + b[tables.table] * x), mx)


def _first_smoothed_age(tables: Tables, deaths: np.ndarray) -> np.ndarray:
    """For each row, the first old age at which any gender of its population has few deaths."""
    population = tables.numbered([key for key in tables.keys if key != "Gender"])
    few = (tables.age >= FIT_FROM) & (deaths <= FEW_DEATHS)
    first = np.full(population.max() + 1, ALWAYS_FROM)
    np.minimum.at(first, population[few], tables.age[few])
    return first[population]


def _logistic(z: np.ndarray) -> np.ndarray:
    return 1 / (1 + np.exp(-np.clip(z, -30, 30)))


def _fit(
    table: np.ndarray, x: np.ndarray, deaths: np.ndarray, exposure: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each table's ``a`` and ``b`` of greatest Poisson likelihood, by Fisher scoring."""

    def total(values: np.ndarray) -> np.ndarray:
        return np.bincount(table, values)

    def likelihood(a: np.ndarray, b: np.ndarray) -> np.ndarray:
        m = _logistic(a[table] + b[table] * x)
        return total(deaths * np.log(m) - exposure * m)

    a, b = np.full(table[-1] + 1, -2.5), np.full(table[-1] + 1, 0.1)
    reach, best = np.ones_like(a), likelihood(a, b)
    for _ in range(200):
        m = _logistic(a[table] + b[table] * x)
        score, weight = (deaths - exposure * m) * (1 - m), exposure * m * (1 - m) ** 2
        s0, s1 = total(score), total(score * x)
        w0, w1, w2 = total(weight), total(weight * x), total(weight * x**2)
        scale = reach / np.maximum(w0 * w2 - w1**2, 1e-100)
        step_a, step_b = scale * (w2 * s0 - w1 * s1), scale * (w0 * s1 - w1 * s0)
        if max(np.abs(step_a).max(), np.abs(step_b).max()) < 1e-8:
            break
        # A table whose step overshoots stays where it is, and tries half as far next time.
        tried = likelihood(a + step_a, b + step_b)
        better = tried > best
        a, b = np.where(better, a + step_a, a), np.where(better, b + step_b, b)
        best, reach = np.maximum(tried, best), np.where(better, 1.0, reach / 2)
    return a, b
