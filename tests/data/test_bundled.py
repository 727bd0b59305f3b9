"""The edition that ships in the package, and the tools that make and measure it."""

from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

import lt_helpers as lt
from lt_helpers.data import bundled, populations
from tools import interpolate_wpp, measure_bundled_error, rebuild_bundled_data

KEYS = ["Country", "Gender", "Year", "Age"]


def test_it_takes_at_most_2_mb():
    assert sum(path.stat().st_size for path in bundled.FOLDER.iterdir()) <= 2_000_000


def test_its_years():
    years = lt.load_life_tables().groupby("Country")["Year"].unique().map(list)
    assert years.pop("USA") == list(range(1900, 2023))
    assert years.tolist() == [list(range(1946, 2021))] * 6


def test_1918_shows_in_the_usa_which_is_not_called_an_estimate():
    usa = lt.load_life_tables("USA")
    e0 = usa.query("Age == 0 and Gender == 'Male'").set_index("Year")["ex"]
    assert e0[1918] < min(e0[1917], e0[1919]) - 5
    assert "estimates" not in usa.attrs["source"]
    assert "Social Security" in usa.attrs["source"]
    assert "estimates" in lt.load_counts("USA").attrs["source"]


def test_england_and_wales_is_given_as_the_united_kingdom():
    counts = lt.load_counts(["England & Wales", "UK"])
    assert counts["Country"].cat.categories.tolist() == ["United Kingdom"]


def test_its_tables_follow_from_their_rates_and_from_its_counts():
    tables = lt.load_life_tables()
    assert_allclose(lt.life_table(tables[[*KEYS, "mx"]])["ex"], tables["ex"], atol=0.01)
    counted = lt.life_table(lt.load_counts(populations.COURSE)).merge(tables, on=KEYS)
    at_birth = counted.query("Age == 0 and Gender != 'Both'")
    assert len(at_birth) == 7 * 2 * 75
    assert_allclose(at_birth["ex_x"], at_birth["ex_y"], atol=0.01)


def test_the_documented_error_is_the_measured_one(full_edition):
    page = Path(__file__).parents[2] / "docs/data.md"
    assert measure_bundled_error.report() in page.read_text(encoding="utf-8")


def test_interpolation_recovers_a_known_population():
    def rates(year):
        return (0.0004 + 0.00003 * np.exp(0.095 * (np.arange(111) + 0.5))) * 0.99 ** (year - 1950)

    def people(year):
        return 1e5 * np.exp(rates(year) / 2 - rates(year).cumsum())

    anchors = np.array([1950, 1960, 1970])
    mx, living = np.array(list(map(rates, anchors))), np.array(list(map(people, anchors)))
    deaths, alive = np.add.reduceat([mx * living, living], interpolate_wpp.RATE_GROUPS, axis=-1)
    grouped = np.add.reduceat(living, interpolate_wpp.PEOPLE_GROUPS, axis=-1)
    years = np.array([1946, 1950, 1964])
    mx, exposure = interpolate_wpp.estimate(
        anchors, (deaths / alive)[:, None], grouped[:, None], years
    )
    assert_allclose(mx[0, :95].T, [rates(year)[:95] for year in years], rtol=0.02)
    assert_allclose(exposure[0, :95].T, [people(year)[:95] for year in years], rtol=0.02)


def test_an_archive_is_stored_as_the_rebuild_script_stores_it(tmp_path):
    with np.load(bundled.FOLDER / "world.npz") as stored:
        world = lt.load_world()
        arrays = {"countries": stored["countries"]} | {
            name: bundled.pack(world[name].to_numpy().reshape(-1, 101), 0)
            for name in ("Deaths", "Population")
        }
        rebuild_bundled_data.save(tmp_path / "world.npz", arrays)
        with np.load(tmp_path / "world.npz") as again:
            assert list(again) == list(stored)
            assert all(np.array_equal(again[name], stored[name]) for name in stored)
