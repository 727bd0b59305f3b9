"""What the three loads give, in both editions."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import lt_helpers as lt
from lt_helpers.data import catalogue, populations
from lt_helpers.data.parsing import BadFile
from lt_helpers.errors import LabsError
from tests.data.hmd_files import LOGIN_PAGE, full_edition_files, hmd_file

COLUMNS = {
    "load_life_tables": "Year Age mx qx ax lx dx Lx Tx ex Country Gender Area",
    "load_counts": "Country Gender Year Age Deaths Exposure",
    "load_world": "Country Age Deaths Population",
}
TYPES = dict.fromkeys(["Country", "Gender", "Area"], "category") | {"Year": "int64", "Age": "int64"}


@pytest.fixture(params=["bundled", "full"])
def edition(request):
    if request.param == "full":
        request.getfixturevalue("full_edition")
    return request.param


@pytest.mark.parametrize("load", COLUMNS)
def test_each_load_is_a_fresh_complete_labelled_frame(edition, load):
    frame = getattr(lt, load)()
    assert list(frame) == COLUMNS[load].split()
    assert frame.dtypes.astype(str).tolist() == [TYPES.get(name, "float64") for name in frame]
    assert frame.index.equals(pd.RangeIndex(len(frame)))
    assert (frame.select_dtypes("number") >= 0).all(axis=None)
    assert sorted(frame.attrs) == ["edition", "source"]
    assert frame.attrs["edition"] == edition
    assert ("estimates" in frame.attrs["source"]) == (edition == "bundled")
    kept = frame.copy()
    frame.loc[:, "Age"] = -1
    frame.attrs.clear()
    again = getattr(lt, load)()
    assert again.equals(kept)
    assert again.attrs == kept.attrs


def test_the_seven_countries_in_order_with_their_areas(edition):
    tables = lt.load_life_tables()
    britain = "England & Wales" if edition == "full" else "United Kingdom"
    countries = ["Spain", "Italy", "France", britain, "Netherlands", "Sweden", "USA"]
    pairs = tables[["Country", "Area"]].drop_duplicates()
    assert pairs["Country"].tolist() == tables["Country"].cat.categories.tolist() == countries
    assert pairs["Area"].tolist() == ["SE"] * 3 + ["NE"] * 3 + ["USA"]
    assert tables["Gender"].cat.categories.tolist() == ["Female", "Male", "Both"]
    assert (tables["Age"].to_numpy().reshape(-1, 111) == np.arange(111)).all()
    e0 = tables.query("Age == 0").pivot(index=["Country", "Year"], columns="Gender", values="ex")
    recent = e0.query("Year >= 1946")
    assert ((recent["Male"] < recent["Both"]) & (recent["Both"] < recent["Female"])).all()


def test_counts_are_in_persons_and_add_up(edition):
    spain = lt.load_counts().query("Year == 2010").groupby("Gender")[["Deaths", "Exposure"]].sum()
    assert spain.loc["Both"].tolist() == pytest.approx([380_000, 46_600_000], rel=0.03)
    assert spain.loc["Both"].tolist() == pytest.approx(spain.iloc[:2].sum().tolist())
    world = lt.load_world()
    assert world["Country"].nunique() == {"full": 237, "bundled": 187}[edition]
    assert world["Population"].sum() == pytest.approx(8.09e9, rel=0.01)


def test_each_gender_gets_its_own_figures(copies):
    tables = lt.load_life_tables("Spain").groupby("Gender")["ex"].max()
    assert tables.to_dict() == {"Female": 8, "Male": 7, "Both": 7.5}
    counts = lt.load_counts().groupby("Gender")[["Deaths", "Exposure"]].max()
    assert counts.to_numpy().tolist() == [[10, 1000], [20, 1100], [30, 2100]]
    assert lt.load_world().iloc[-1].tolist() == ["Türkiye", 100, 12, 3456]


@pytest.mark.parametrize(
    ("asked", "codes"),
    [
        ("japan", ["JPN"]),
        (["Sweden", "esp", "SWE"], ["SWE", "ESP"]),
        (("England and Wales", "the Netherlands", "U.S.A."), ["GBRTENW", "NLD", "USA"]),
        (pd.Series(["New Zealand -- Māori", "Czech Republic"]), ["NZL_MA", "CZE"]),
        (list(populations.NAMES.values()), list(populations.NAMES)),
    ],
)
def test_the_ways_to_name_a_population(asked, codes):
    assert populations.to_codes(asked) == codes


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ("Japn", "Did you mean 'Japan'"),
        (["Spain", "Sweeden"], "Did you mean 'Sweden'"),
        ("Spian", "Did you mean 'Spain'"),
        ("Wales", "Did you mean .*'England & Wales'"),
        ("Nigeria", "no population called 'Nigeria'. It has: Australia"),
        ([], "is empty"),
        (2013, "named in text"),
        ("Japan", "bundled edition.*does not have Japan"),
    ],
)
def test_a_population_that_cannot_be_had(asked, message):
    for load in (lt.load_life_tables, lt.load_counts):
        with pytest.raises(LabsError, match=message):
            load(asked)


def test_an_unknown_edition(monkeypatch):
    monkeypatch.setenv("LT_EDITION", "small")
    with pytest.raises(LabsError, match="Set it to full or bundled"):
        lt.load_world()


def test_years_with_no_figures_are_left_out():
    content = hmd_file("Belgium", "fltper", (1913, 1914, 1919), blank=[1914])
    assert catalogue.parse("fltper", content)["Year"].unique().tolist() == [1913, 1919]


WHOLE = hmd_file("Spain", "Deaths")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("Deaths", b""),
        ("Deaths", LOGIN_PAGE),
        ("Deaths", WHOLE[:-7]),
        ("Deaths", WHOLE[: WHOLE.index(b"  2001   50")]),
        ("Deaths", WHOLE.replace(b"20.00", b"-20.00", 1)),
        ("Deaths", WHOLE.replace(b"20.00", b"20,00", 1)),
        ("fltper", WHOLE),
        (catalogue.WORLD_FILE, LOGIN_PAGE),
        (catalogue.WORLD_FILE, full_edition_files()[catalogue.WORLD_FILE][:-100]),
    ],
    ids=lambda value: value if isinstance(value, str) else len(value),
)
def test_a_file_that_is_not_whole_is_refused(name, content):
    with pytest.raises(BadFile):
        catalogue.parse(name, content)


def test_a_load_imports_no_heavy_library():
    code = (
        "import sys, lt_helpers as lt; lt.life_table(lt.load_counts());"
        "sys.exit(bool({'nbgrader', 'plotly', 'requests', 'h5py'} & set(sys.modules)))"
    )
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)
