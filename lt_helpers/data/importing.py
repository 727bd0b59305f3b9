"""Take in HMD files that the user downloaded by hand: loose, in folders or in zips.

A file is known by its title line and its columns. Its name counts only when the title does not say
which population it is.
"""

import codecs
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import IO

from lt_helpers.data import catalogue, own, populations
from lt_helpers.data.parsing import BadFile, release_date
from lt_helpers.errors import LabsError

# HMD's largest file, all populations in one, has about 60 MB.
MAX_FILE_BYTES = 250_000_000
MAX_FILES = 50_000

_Opener = Callable[[], IO[bytes]]
_READ_ERRORS = (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error)
_TITLE = re.compile(
    r"(?P<population>.*?)[ ,]*(?P<what>Life tables|Deaths|Exposure to risk) \(period 1x1\)"
    r"[ ,]*(?P<gender>Females|Males|Total)?",
    re.IGNORECASE,
)
_KINDS = {
    "females": "fltper",
    "males": "mltper",
    "total": "bltper",
    "deaths": "Deaths",
    "exposure to risk": "Exposures",
}


@dataclass
class Intake:
    """What came of an import or a fetch."""

    added: list[tuple[str, str]] = field(default_factory=list)  # HMD code and kind of file
    refused: list[str] = field(default_factory=list)  # each names a file and the reason
    passed_over: int = 0  # files of other kinds, in folders and zips

    def take(self, code: str, kind: str, content: bytes, label: str) -> None:
        """Add the content to the user's own files, if it is a whole file of that kind."""
        name = catalogue.file_name(code, kind)
        try:
            own.check(name, content)
        except BadFile as error:
            self.refused.append(f"{label} cannot be used: {error}. Download it again.")
        else:
            own.add(name, content)
            self.added.append((code, kind))


def import_paths(paths: list[Path]) -> Intake:
    """Add every period life table, deaths and exposures file by single year and age."""
    for path in paths:
        if not path.exists():
            raise LabsError(f"There is no file or folder {path}. Check the path.")
    intake = Intake()
    for path in paths:
        before = len(intake.added), len(intake.refused)
        for number, (label, opener) in enumerate(_files(path, intake)):
            if number == MAX_FILES:
                raise LabsError(f"{path} has over {MAX_FILES:,} files. Name just HMD's files.")
            try:
                _import_file(label, opener, intake)
            except (BadFile, *_READ_ERRORS) as error:
                intake.refused.append(f"{label} cannot be used: {error}.")
        if before == (len(intake.added), len(intake.refused)):
            intake.refused.append(
                f"{path} holds no period life table, deaths or exposures by single year and age "
                "(1x1) as HMD writes them. For any other file, use lt.read_table in a notebook."
            )
    return intake


def _files(path: Path, intake: Intake) -> Iterator[tuple[str, _Opener]]:
    if path.is_dir():
        for inner in sorted(path.rglob("*")):
            if inner.is_file():
                yield from _files(inner, intake)
        return
    try:
        with path.open("rb") as stream:
            if stream.read(2) != b"PK":
                yield str(path), lambda: path.open("rb")
                return
            with zipfile.ZipFile(stream) as archive:
                for member in archive.infolist():
                    if not member.is_dir() and "__MACOSX" not in member.filename:
                        yield f"{path}/{member.filename}", partial(archive.open, member)
    except _READ_ERRORS as error:
        intake.refused.append(f"{path} cannot be opened ({error}). Download it again.")


def _import_file(label: str, opener: _Opener, intake: Intake) -> None:
    with opener() as stream:
        start = stream.read(1024)
        first_line = _decode(start).lstrip().partition("\n")[0]
        title = _TITLE.match(first_line)
        kind = title and _KINDS.get((title["gender"] or title["what"]).lower())
        # HMD's sister databases have the same layout, but write their dates in another way.
        if not title or not kind or not release_date(first_line):
            intake.passed_over += 1
            return
        content = start + stream.read(MAX_FILE_BYTES)
    if len(content) > MAX_FILE_BYTES:
        raise BadFile(f"it is larger than {MAX_FILE_BYTES / 1e6:g} MB")
    lines = [line for line in _decode(content).splitlines() if line.strip()]
    for code, rows in _by_population(lines[1:], title["population"], label).items():
        if code in populations.NAMES:
            text = "\n".join([lines[0], "", *rows, ""])
            intake.take(code, kind, text.encode("utf-8"), f"{label} ({code})")
        else:
            intake.refused.append(f"{label} has the unknown population {code}: use lt.read_table.")


def _decode(content: bytes) -> str:
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = content.decode("utf-16" if wide else "utf-8-sig", "replace")
    return text.replace("\r", "\n").replace("\N{NO-BREAK SPACE}", " ")


def _by_population(lines: list[str], titled: str, label: str) -> dict[str, list[str]]:
    """The header and rows of each population. A bulk file has its code in the first column."""
    if not lines[1:]:
        raise BadFile("it has no figures")
    if lines[0].split()[0] != "PopName":
        return {_code(titled, label): lines}
    header = lines[0].replace("PopName", "")
    split: dict[str, list[str]] = {}
    for line in lines[1:]:
        code = line.split(None, 1)[0]
        split.setdefault(code, [header]).append(line.lstrip().removeprefix(code))
    return split


def _code(titled: str, label: str) -> str:
    parts = re.split(r"[/\\.]", label)[-4:]
    code = populations.find_code(titled) or next(
        (part for part in reversed(parts) if part in populations.NAMES), None
    )
    if code is None:
        raise BadFile(
            f"the population {titled!r} is not known. Start the file's name with its HMD code, "
            "as in ESP.fltper_1x1.txt, or read it with lt.read_table"
        )
    return code
