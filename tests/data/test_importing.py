"""``lt-labs data --import``: files that the user downloaded by hand."""

import zipfile

import pytest

import lt_helpers as lt
from lt_helpers.data import catalogue, importing
from tests.data.hmd_files import LOGIN_PAGE, bulk_file, hmd_file, latest

pytestmark = pytest.mark.usefixtures("copies")
JAPAN = {f"{kind}_1x1.txt": latest("Japan", kind) for kind in catalogue.KINDS}


@pytest.fixture
def saved(tmp_path):
    """Write files to the downloads folder, and give their paths."""

    def save(files):
        (tmp_path / "downloads").mkdir(exist_ok=True)
        for name, content in files.items():
            (tmp_path / "downloads" / name).write_bytes(content)
        return [tmp_path / "downloads" / name for name in files]

    return save


def zipped(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def last_year(country="Japan", load=lt.load_counts):
    return load(country)["Year"].max()


def test_loose_files_are_known_by_content_and_left_as_they_are(saved, command, copies):
    paths = saved({f"GetDocument ({n})": content for n, content in enumerate(JAPAN.values())})
    assert command("--import", *paths)[0] == 0
    assert last_year() == last_year(load=lt.load_life_tables) == 2002
    assert [path.read_bytes() for path in paths] == list(JAPAN.values())
    assert not copies.asked


@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("latin-1", "\r")]
)
def test_a_folder_of_files_however_they_were_saved(saved, command, encoding, newline):
    files = {n: c.decode().replace("\n", newline).encode(encoding) for n, c in JAPAN.items()}
    assert command("--import", saved(files)[0].parent)[0] == 0
    assert last_year() == 2002


def test_text_pasted_from_a_browser(saved, command):
    files = {name: content.replace(b" ", b"\xc2\xa0") for name, content in JAPAN.items()}
    assert command("--import", *saved(files))[0] == 0
    assert last_year() == 2002


def test_a_countrys_zip_with_its_other_files(tmp_path, command):
    files = {f"JPN/STATS/{name}": content for name, content in JAPAN.items()}
    files["JPN/STATS/Deaths_5x1.txt"] = JAPAN["Deaths_1x1.txt"].replace(b"1x1", b"5x1")
    files["JPN/DOCS/JPNcom.pdf"] = b"%PDF\xff\x00"
    files["__MACOSX/JPN/._STATS"] = b"\x00"
    status, said = command("--import", zipped(tmp_path / "JPN.zip", files))
    assert (status, "Took in 5 HMD file(s), and passed over 2" in said) == (0, True)


def test_the_zip_of_all_populations(tmp_path, command):
    files = {f"{kind}.txt": bulk_file(["ISL", "NZL_NP"], kind) for kind in catalogue.COUNT_KINDS}
    assert command("--import", zipped(tmp_path / "all.zip", files))[0] == 0
    assert last_year("Iceland") == last_year("New Zealand") == 2002


def test_hmds_real_zip(data_dir, command, copies):
    assert command("--import", data_dir / "formats/hmd_statistics_20250925_subset.zip")[0] == 0
    tables = lt.load_life_tables("Australia")
    assert tables.query("Gender == 'Male' and Year == 1921")["ex"].iloc[0] == 59.10
    assert not copies.asked


def test_half_a_dataset_names_what_it_lacks(saved, command):
    deaths, exposures = saved(JAPAN)[3:]
    assert "also import JPN.Exposures_1x1.txt" in command("--import", deaths)[1]
    assert last_year() == 2001
    command("--import", exposures)
    assert last_year() == 2002


def test_files_of_two_releases_are_not_mixed(saved, command):
    paths = saved({"d": latest("Japan", "Deaths"), "e": hmd_file("Japan", "Exposures")})
    assert "not of one release" in command("--import", *paths)[1]
    assert "obtained" not in lt.load_counts("Japan").attrs["source"]


def test_a_year_with_exposures_but_no_deaths_is_left_out(saved, command):
    years = (1913, 1914, 1919)
    deaths = hmd_file("Belgium", "Deaths", years, blank=[1914])
    command("--import", *saved({"d": deaths, "e": hmd_file("Belgium", "Exposures", years)}))
    assert lt.load_counts("Belgium")["Year"].unique().tolist() == [1913, 1919]


def test_nothing_is_overwritten_and_the_pinned_files_can_be_had_back(saved, command, cache):
    command("--import", *saved(JAPAN))
    command("--import", *saved(JAPAN))
    command("--import", *saved({n: c.replace(b" 2002 ", b" 2003 ") for n, c in JAPAN.items()}))
    assert len(list(cache.glob("own-*/JPN.Deaths_1x1/*"))) == 2
    assert last_year() == 2003
    assert "set aside" in command("--use", "pinned")[1]
    assert last_year() == 2001
    command("--use", "own")
    assert last_year() == 2003


def test_an_unknown_title_needs_the_code_in_the_files_name(saved, command):
    unnamed, named = saved(dict.fromkeys(["a.txt", "JPN.a.txt"], latest("Nippon", "Deaths")))
    assert "Start the file's name with its HMD code" in command("--import", unnamed)[1]
    assert command("--import", named)[0] == 0


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (LOGIN_PAGE, "holds no period life table"),
        (b"", "holds no period life table"),
        (JAPAN["Deaths_1x1.txt"].replace(b"25 Sep 2025", b"2025-09-25"), "use lt.read_table"),
        (JAPAN["Deaths_1x1.txt"][:-40], "cut short"),
        (JAPAN["Deaths_1x1.txt"][:100], "has no figures"),
        (bulk_file(["XYZ"], "Deaths"), "unknown population XYZ"),
        (b"PK\x03\x04 half a zip", "cannot be opened"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_used_is_named_and_nothing_kept(
    saved, command, cache, content, message
):
    status, said = command("--import", *saved({"mine.txt": content}))
    assert (status, "mine.txt" in said, message in said) == (2, True, True)
    assert not cache.exists()


def test_the_limits_on_size_and_number(tmp_path, command, monkeypatch):
    archive = zipped(tmp_path / "JPN.zip", JAPAN)
    monkeypatch.setattr(importing, "MAX_FILE_BYTES", 2000)
    assert "it is larger than" in command("--import", archive)[1]
    monkeypatch.setattr(importing, "MAX_FILES", 2)
    assert "has over 2 files" in command("--import", archive)[1]


def test_a_cache_that_cannot_be_written_to(saved, command, cache):
    cache.write_text("a file is in the way", encoding="utf-8")
    status, said = command("--import", *saved(JAPAN))
    assert (status, "Set LT_CACHE_DIR" in said) == (2, True)
