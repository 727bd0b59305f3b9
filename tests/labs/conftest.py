"""The full edition, loaded once, for the tests of what the labs say about it."""

import pytest

import lt_helpers as lt


def load_full(data_dir, loader):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LT_DATA_DIR", str(data_dir))
        patch.setenv("LT_EDITION", "full")
        return loader()


@pytest.fixture(scope="session")
def tables(data_dir):
    return load_full(data_dir, lt.load_life_tables)


@pytest.fixture(scope="session")
def counts(data_dir):
    return load_full(data_dir, lt.load_counts)


@pytest.fixture(scope="session")
def world(data_dir):
    return load_full(data_dir, lt.load_world)


@pytest.fixture(scope="session")
def per_1000(tables):
    """qx per 1,000 by gender, age and year, with a column per country."""
    return 1000 * tables.pivot(index=["Gender", "Age", "Year"], columns="Country", values="qx")


@pytest.fixture(scope="session")
def expectancy(tables):
    """The published ex by gender, age and year, with a column per country."""
    return tables.pivot(index=["Gender", "Age", "Year"], columns="Country", values="ex")
