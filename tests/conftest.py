"""Every test runs on the bundled edition and an empty cache, unless it asks for the real data."""

import os
import shutil
from pathlib import Path

import pytest

DATA_DIR = Path(os.environ["LT_DATA_DIR"]).resolve() if os.environ.get("LT_DATA_DIR") else None


@pytest.fixture(scope="session", autouse=True)
def offline(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("LT_DATA_DIR", raising=False)
        patch.setenv("LT_EDITION", "bundled")
        patch.setenv("LT_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def data_dir():
    """The folder of real data: hmd/, wpp/, formats/ and textbook/."""
    if DATA_DIR is None or not (DATA_DIR / "hmd").is_dir():
        pytest.skip("needs the real data: set LT_DATA_DIR")
    return DATA_DIR


@pytest.fixture
def full_edition(data_dir, monkeypatch):
    """Make the loaders give the full edition during this test."""
    monkeypatch.setenv("LT_DATA_DIR", str(data_dir))
    monkeypatch.setenv("LT_EDITION", "full")


@pytest.fixture(scope="module")
def browser():
    """The machine's Chromium, kept from calling home."""
    from playwright.sync_api import sync_playwright

    names = ("chromium", "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("needs Chromium on the PATH")
    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
        chromium = playwright.chromium.launch(executable_path=path, args=flags)
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    context = browser.new_context(viewport={"width": 1280, "height": 900})
    context.set_default_timeout(120_000)
    yield context.new_page()
    context.close()
