"""Fetch HMD's latest release with the user's own account. The password goes only to that site."""

from html.parser import HTMLParser

import requests

from lt_helpers.data import catalogue, own, populations
from lt_helpers.data.importing import Intake
from lt_helpers.data.parsing import BadFile
from lt_helpers.errors import LabsError

SITE = "https://www.mortality.org"
_TIMEOUT = 30
_TOKEN = "__RequestVerificationToken"
_BY_HAND = "You can also download the files in a browser and run `lt-labs data --import FILE`."


class _LoginForm(HTMLParser):
    token: str | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "input" and dict(attrs).get("name") == _TOKEN:
            self.token = dict(attrs).get("value")


def fetch_latest(codes: list[str], email: str, password: str) -> Intake:
    """Add the five files of each population to the user's own."""
    intake = Intake()
    with requests.Session() as session:
        _log_in(session, email, password)
        for code in codes:
            print(f"Fetching {populations.NAMES[code]} from HMD", flush=True)
            try:
                # All five come before any is kept, so that a failure cannot mix two releases.
                files = {kind: _get(session, code, kind) for kind in catalogue.KINDS}
            except LabsError as error:
                intake.refused.append(f"{populations.NAMES[code]}: {error}")
            else:
                for kind, content in files.items():
                    own.add(catalogue.file_name(code, kind), content)
                    intake.added.append((code, kind))
    return intake


def _log_in(session: requests.Session, email: str, password: str) -> None:
    form = _LoginForm()
    form.feed(_request(session, "/Account/Login").text)
    if not form.token:
        raise LabsError(f"The login page at {SITE} is not as expected. {_BY_HAND}")
    _request(session, "/Account/Login", {"Email": email, "Password": password, _TOKEN: form.token})
    if not any(cookie.name == "Authorization" for cookie in session.cookies):
        raise LabsError(
            f"HMD did not accept that email and password. Check them at {SITE}, where you can "
            "also open a free account."
        )


def _get(session: requests.Session, code: str, kind: str) -> bytes:
    content = _request(session, f"/File/GetDocument/hmd.v6/{code}/STATS/{kind}_1x1.txt").content
    if content.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"<"):
        raise LabsError(
            f"HMD sent a web page in place of {kind}_1x1.txt. Log in at {SITE} and see whether "
            f"it asks anything of you. {_BY_HAND}"
        )
    try:
        own.check(catalogue.file_name(code, kind), content)
    except BadFile as error:
        raise LabsError(f"HMD's {kind}_1x1.txt cannot be used: {error}. Try again.") from None
    return content


def _request(
    session: requests.Session, path: str, form: dict[str, str] | None = None
) -> requests.Response:
    try:
        if form is None:
            response = session.get(SITE + path, timeout=_TIMEOUT)
        else:  # following a redirect could send the password on to another address
            response = session.post(SITE + path, form, timeout=_TIMEOUT, allow_redirects=False)
    except requests.RequestException as error:
        raise LabsError(
            f"The connection to {SITE} failed ({type(error).__name__}). Try again. {_BY_HAND}"
        ) from None
    if not response.ok and not (form and response.status_code in (401, 403)):
        raise LabsError(f"{SITE}{path} answered {response.status_code}. Try later. {_BY_HAND}")
    return response
