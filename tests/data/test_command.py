"""``lt-labs data``: showing, downloading and repairing."""

import pytest


def test_it_downloads_the_labs_data_and_says_where_it_is(copies, cache, command):
    status, said = command()
    assert status == 0
    assert "Using the full edition" in said
    assert str(cache) in said
    assert ["Spain,", "counts", "2000-2001", "release", "of", "2022-02-23"] in [
        line.split() for line in said.splitlines()
    ]
    assert len(copies.asked) == 36

    damaged = cache / "hmd/SWE.fltper_1x1.txt"
    damaged.write_bytes(damaged.read_bytes().replace(b"8.00", b"9.00"))
    assert command()[0] == 0
    assert copies.asked[36:] == ["/hmd/SWE.fltper_1x1.txt"]
    assert damaged.read_bytes() == copies.files["hmd/SWE.fltper_1x1.txt"]


def test_status_and_list_download_nothing(copies, cache, command):
    status, said = command("--status")
    assert (status, "lacks 15 of the labs' 15 datasets" in said) == (0, True)
    listed = command("--list")[1].splitlines()
    assert (len(listed), "JPN      Japan" in listed) == (50, True)
    assert not copies.asked
    assert not cache.exists()


def test_named_populations(copies, command):
    status, said = command("Japan", "isl")
    assert (status, len(copies.asked)) == (0, 10)
    assert "Iceland, life tables" in said


def test_all_asks_for_every_population(copies, command):
    copies.fault = "gone"
    status, said = command("--all")
    assert (status, len(set(copies.asked))) == (2, 250)
    assert "The download is incomplete: the server answered 404. The labs still run" in said


def test_on_the_bundled_edition_it_says_so(copies, command, monkeypatch):
    monkeypatch.setenv("LT_EDITION", "bundled")
    status, said = command()
    assert (status, "estimates" in said, "bundled_files" in said) == (0, True, True)
    assert "Unset it to download" in command("Japan")[1]
    assert not copies.asked


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["Japn"], "Did you mean 'Japan'?"),
        (["--status", "--latest"], "do not go together"),
        (["--all", "Japan"], "--all takes no country"),
        (["--import"], "Name what to import"),
        (["--import", "no-such.zip"], "There is no file or folder no-such.zip"),
        (["--use", "own"], "no files of your own"),
    ],
)
def test_a_mistake_gets_one_line(site, command, arguments, message):
    status, said = command(*arguments)
    assert status == 2
    assert message in said
    assert len(said.splitlines()) == 1
