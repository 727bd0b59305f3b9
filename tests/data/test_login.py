"""``lt-labs data --latest``, against a stand-in for HMD's site."""

import logging
from datetime import date

import pytest
import typer

import lt_helpers as lt
from tests.data.servers import EMAIL, PASSWORD


@pytest.fixture
def member(site, monkeypatch):
    monkeypatch.setenv("LT_HMD_EMAIL", EMAIL)
    monkeypatch.setenv("LT_HMD_PASSWORD", PASSWORD)


def test_the_latest_release_is_fetched_used_and_dated(member, copies, command):
    assert command("--latest", "Japan")[0] == 0
    for frame in (lt.load_life_tables("Japan"), lt.load_counts("Japan")):
        assert frame["Year"].max() == 2002
        credit, _, day = frame.attrs["source"].rpartition(" ")
        assert credit.endswith("(mortality.org), release of 2025-09-25, obtained")
        assert (date.today() - date.fromisoformat(day)).days in (0, 1)
    assert not copies.asked


def test_with_no_name_it_fetches_the_seven_countries(member, command):
    assert "Took in 35 HMD file(s)" in command("--latest")[1]


@pytest.mark.parametrize("fault", [None, "down", "cut"])
def test_the_login_is_never_stored_shown_or_logged(member, site, cache, command, caplog, fault):
    site.fault, site.only = fault, "Deaths"
    with caplog.at_level(logging.DEBUG):
        _, said = command("--latest", "Japan")
    stored = b"".join(path.read_bytes() for path in cache.rglob("*") if path.is_file())
    assert "POST /Account/Login" in caplog.text
    for secret in ("ssword", "student-01", "member"):
        assert secret not in said.replace(str(cache), "") + caplog.text + "".join(site.asked)
        assert secret.encode() not in stored


def test_it_asks_for_the_login_and_hides_the_password(site, command, monkeypatch):
    monkeypatch.setattr(typer, "prompt", lambda _, hide_input=False: [EMAIL, PASSWORD][hide_input])
    assert command("--latest", "Japan")[0] == 0


def test_with_nobody_to_ask_it_names_the_variables(site, command):
    status, said = command("--latest", "Japan")
    assert (status, "LT_HMD_EMAIL and LT_HMD_PASSWORD" in said) == (2, True)
    assert not site.asked


def test_a_wrong_password(member, cache, command, monkeypatch):
    monkeypatch.setenv("LT_HMD_PASSWORD", "wrong")
    status, said = command("--latest", "Japan")
    assert (status, "did not accept that email and password" in said) == (2, True)
    assert not cache.exists()


def test_the_password_does_not_follow_a_redirect(member, site, command):
    site.fault = "moved"
    assert command("--latest", "Japan")[0] == 2
    assert site.asked == ["/Account/Login"] * 2


@pytest.mark.parametrize(
    ("fault", "message"), [("down", "answered 503"), ("redesigned", "is not as expected")]
)
def test_a_site_that_has_changed_points_to_import(member, site, command, fault, message):
    site.fault = fault
    status, said = command("--latest", "Japan")
    assert (status, message in said, "--import" in said) == (2, True, True)


@pytest.mark.parametrize(
    ("fault", "message"),
    [("page", "a web page in place of"), ("short", "cut short"), ("cut", "connection to")],
)
def test_one_bad_file_keeps_out_its_whole_country_and_no_other(
    member, site, cache, command, fault, message
):
    site.fault, site.only = fault, "JPN/STATS/mltper"
    status, said = command("--latest", "Japan", "Iceland")
    assert (status, message in said) == (2, True)
    assert [path.name[:3] for path in cache.glob("own-*/*")] == ["ISL"] * 5
