"""Find the blocks of a sheet: rows that have an age, under their headings and titles."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from lt_helpers.data.readers import labels, numbers
from lt_helpers.data.readers import vocabulary as words
from lt_helpers.data.readers.captions import Caption
from lt_helpers.data.readers.request import NoTable, Request, listed
from lt_helpers.data.readers.sheets import Sheet, letters, shown
from lt_helpers.errors import LabsError

TOP = 200  # the first heading must be within this many rows
_MONTHS = r"jan|feb|mar|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz]|\d[./-]\d+[./-]\d"


@dataclass
class Block:
    sheet: Sheet
    rows: np.ndarray
    header: list[list[str]]
    age_column: int
    caption: Caption


def blocks_of(sheet: Sheet, request: Request) -> Iterator[Block]:
    _name_row_numbers(sheet)
    found = _headed_ages(sheet, request)
    if found is None and (turned := _ages_down(sheet)):
        sheet = turned
        found = _headed_ages(sheet, request)
    anchor, column = found or _unheaded_ages(sheet, request)
    twins = [at for at, text in enumerate(sheet.row(anchor)) if text == sheet.cell(anchor, column)]
    ages = _ages(sheet, column, request)
    has_age = ages >= 0
    for twin in twins if sheet.cell(anchor, column) else ():
        has_age |= _ages(sheet, twin, request) >= 0
    has_age[: anchor + 1] = False
    rows = _without_notes(sheet, np.flatnonzero(has_age), column)
    if not rows.size:
        raise NoTable("it has headings, and no rows of figures under them. Export it again.")

    caption = Caption()
    header: list[list[str]] = []
    kept: list[np.ndarray] = []
    end = 0
    for run in np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1):
        gap = range(end, run[0])
        start = anchor if not end else _repeated_heading(sheet, gap, column, header, request)
        headings, titles = _divide(sheet, gap, start, column, request)
        if not end or headings or (titles and ages[run[0]] <= ages[end - 1]):
            if kept:
                yield _block(sheet, kept, header, column, caption)
            caption = caption.under(titles if end else [*titles, sheet.name])
            caption = caption if end else _with_sections(caption, titles)
            header, kept = headings or header, []
        kept.append(run)
        end = run[-1] + 1
    for row in range(end, len(sheet.grid)):
        _is_left_out(sheet, row, column, request)
    yield _block(sheet, kept, header, column, caption)


def _with_sections(caption: Caption, titles: list[str]) -> Caption:
    """The line just above the figures outranks the sheet's name."""
    last = Caption().under(titles[-1:])
    return replace(
        caption,
        gender=last.gender or caption.gender,
        period=last.period or caption.period,
        text=last.text,
    )


def _block(
    sheet: Sheet, runs: list[np.ndarray], header: list[list[str]], column: int, caption: Caption
) -> Block:
    rows = np.concatenate(runs)
    width = max((at + 1 for cells in header for at, text in enumerate(cells) if text), default=0)
    lengths = sheet.lengths[rows]
    uneven = np.zeros(len(rows), dtype=bool)
    if sheet.separator in (",", " ") and width:
        uneven = sheet.grid[rows, max(width, column + 1) :].any(axis=1)
    if sheet.separator == " ":
        uneven |= lengths < width
    elif sheet.separator and len(rows) > 1 and (lengths[:-1] >= width).all():
        uneven[-1] |= lengths[-1] < width
    if uneven.any():
        row = rows[uneven.argmax()]
        cause = (
            "The file may be cut short there: complete that line, or delete it."
            if sheet.lengths[row] < width
            else "Give every column a heading, and put quotes around any cell that has "
            f"{'a comma' if sheet.separator == ',' else 'a space'} in it."
        )
        raise LabsError(
            f"{sheet.where(row)} has {sheet.lengths[row]} cells under {width} headings. {cause}"
        )
    return Block(sheet, rows, header, column, caption)


def _is_age_heading(text: str, request: Request) -> bool:
    return labels.key_of(request.renamed(text) or "") == "Age"


def _ages(sheet: Sheet, column: int, request: Request, stop: int | None = None) -> np.ndarray:
    """Each row's first age in that column, or -1."""
    texts, which = sheet.column(np.arange(len(sheet.grid))[:stop], column)
    ages = [labels.age_of(request.renamed(text) or "") for text in texts]
    return np.array([age[0] if age else -1 for age in ages], dtype=int)[which]


def _name_row_numbers(sheet: Sheet) -> None:
    """R's ``write.table`` gives its row numbers no heading, which shifts every other one."""
    rows = np.flatnonzero(sheet.lengths)
    if (
        len(rows) > 2
        and (sheet.lengths[rows[1:]] == sheet.lengths[rows[0]] + 1).all()
        and all(sheet.cell(row, 0) == str(at) for at, row in enumerate(rows[1:TOP], 1))
    ):
        sheet.grid[rows[0]] = np.roll(sheet.grid[rows[0]], 1)


def _headed_ages(sheet: Sheet, request: Request) -> tuple[int, int] | None:
    """The row and column of the last heading of age that has ages under it."""
    best: tuple[int, int] | None = None
    first_age = TOP
    for row in range(min(TOP, len(sheet.grid))):
        if row >= first_age:
            break
        counts = {}
        for column, text in enumerate(sheet.row(row)):
            if text and not text[0].isdigit() and _is_age_heading(text, request):
                below = _ages(sheet, column, request, row + TOP)[row + 1 :] >= 0
                if below[:20].any():
                    counts[column] = below.sum()
                    first_age = min(first_age, row + 1 + int(below.argmax()))
        if counts:
            best = row, max(counts, key=counts.__getitem__)
    return best


def _is_run_of_ages(ages: list[int]) -> bool:
    steps = np.diff(ages)
    return len(ages) >= 5 and bool(np.isin(steps, (1, 4, 5, 10)).mean() >= 0.8)


def _unheaded_ages(sheet: Sheet, request: Request) -> tuple[int, int]:
    """The only column that runs like ages and has no heading, and the row of headings above it."""
    found = []
    for column in range(min(sheet.grid.shape[1], 12)):
        ages = _ages(sheet, column, request, TOP)
        rows = np.flatnonzero(ages >= 0)
        if _is_run_of_ages(ages[rows].tolist()):
            above = [row for row in range(rows[0]) if sheet.grid[row, column + 1 :].any()]
            above = [row for row in above if not _has_figures(sheet.row(row))]
            found.append((above[-1] if above else -1, column, rows))
    if len(found) == 1 and found[0][0] >= 0:
        anchor, column, rows = found[0]
        worded = any(not sheet.cell(row, column).isdecimal() for row in rows)
        if worded or not sheet.cell(anchor, column):
            if not worded:
                request.note(f"Column {letters(column)} has no heading, and was read as Age.")
            return anchor, column
    top = [sheet.row(row) for row in range(min(20, len(sheet.grid)))]
    cells = max(top, key=lambda cells: sum(map(bool, cells)), default=[])
    if any(_is_age_heading(text, request) for text in cells):
        raise NoTable(
            "it has a heading of age, and no ages under it. Each row needs an age such as 0, 1-4 "
            "or 85+, and its figures."
        )
    if _has_figures(cells):
        raise NoTable("it has no row of headings. Add one, such as: Age, Deaths, Population.")
    raise NoTable(
        f"it has no column of ages. Its headings seem to be: {listed(filter(None, cells)) or 'none'}"
        ". If one of them is the age, pass rename={'that heading': 'Age'}."
    )


def _ages_down(sheet: Sheet) -> Sheet | None:
    """A sheet that has its ages across, rewritten with a row for each."""
    for row in range(min(TOP, len(sheet.grid))):
        ages = {
            at: age[0] for at, text in enumerate(sheet.row(row)) if (age := labels.age_of(text))
        }
        if _is_run_of_ages(list(ages.values())) and sheet.grid[row + 1 :, list(ages)].any():
            break
        if _has_figures(sheet.row(row)) and len(ages) > 0:
            return None
    else:
        return None
    # A label that is not understood stays among the ages, to be refused there.
    first = min(ages)
    across = [
        at
        for at, text in enumerate(sheet.row(row))
        if at >= first and text and not labels.key_of(text)
    ]
    stub = [at for at in range(sheet.grid.shape[1]) if at not in across]
    body = np.arange(row + 1, len(sheet.grid))
    filled = sheet.grid[np.ix_(body, across)].any(axis=1)
    source = np.repeat(body, np.where(filled, len(across), 1))
    column = np.concatenate([across if full else [-1] for full in filled])
    pairs = np.column_stack([sheet.grid[row, column], sheet.grid[source, column]])
    long = np.hstack([sheet.grid[np.ix_(source, stub)], np.where(column[:, None] < 0, 0, pairs)])
    texts = [*sheet.texts, "Age", "Value", *map(sheet.line, range(row))]
    top = np.zeros((row + 1, long.shape[1]), dtype=long.dtype)
    top[:row, 0] = np.arange(len(texts) - row, len(texts))
    stubs = [
        0 if labels.key_of(sheet.cell(row, at)) == "Age" else sheet.grid[row, at] for at in stub
    ]
    top[row] = [*stubs, len(sheet.texts), len(sheet.texts) + 1]
    grid, lines = np.vstack([top, long]), sheet.lines[np.r_[: row + 1, source]]
    return Sheet(sheet.name, texts, grid, lines, np.full(len(grid), grid.shape[1]), sheet.separator)


def _without_notes(sheet: Sheet, rows: np.ndarray, column: int) -> np.ndarray:
    """Without a row that numbers the columns, and without numbered footnotes."""
    if rows.size:
        cells = [text for text in sheet.row(rows[0]) if text]
        if cells[2:] and cells == [str(at) for at in range(1, len(cells) + 1)]:
            sheet.grid[rows[0]] = 0
            rows = rows[1:]
    while rows.size:
        cells = sheet.row(rows[-1])
        others = cells[:column] + cells[column + 1 :]
        if any(map(numbers.is_number, others)) or not any(len(t.split()) > 1 for t in others):
            break
        rows = rows[:-1]
    return rows


def _has_figures(cells: list[str]) -> bool:
    return any(text and numbers.is_number(text) and not labels.period_of(text) for text in cells)


def _repeated_heading(
    sheet: Sheet, gap: range, column: int, header: list[list[str]], request: Request
) -> int | None:
    """The row between two runs of figures that heads the second, if one does."""
    for row in reversed(gap):
        cells = sheet.row(row)
        if _is_age_heading(cells[column], request) and sum(map(bool, cells)) > 1:
            return row
    for row in reversed(gap):
        cells = sheet.row(row)
        named = [text for text in cells[column + 1 :] if text]
        if not any(cells[: column + 1]) and len(named) > 1 and all(map(_is_label, named)):
            return row
        if cells in header:
            return row
    return None


def _is_label(text: str) -> bool:
    said = labels.heading_of(text)
    return bool(
        said.genders or said.periods or said.measures or said.symbol or labels.country_of(text)
    )


def _divide(
    sheet: Sheet, gap: range, anchor: int | None, column: int, request: Request
) -> tuple[list[list[str]], list[str]]:
    """The rows above some figures, as rows of headings and lines of titles."""
    headings = []
    if anchor is not None:
        headings = [anchor]
        for row in range(anchor - 1, max(gap.start, anchor - 4) - 1, -1):
            if not _spans_columns(sheet, row, anchor, column, request):
                break
            headings.insert(0, row)
    titles = []
    for row in gap:
        if row in headings or not sheet.grid[row].any():
            continue
        below = anchor is not None and row > anchor
        if (below or gap.start) and _is_left_out(sheet, row, column, request):
            continue
        cells = sheet.row(row)
        alone = sum(map(bool, cells)) == 1 and not _is_age_heading(cells[column], request)
        if below and not (alone and (any(cells[: column + 1]) or _is_section(sheet.line(row)))):
            headings.append(row)
        else:
            titles.append(sheet.line(row))
    return [sheet.row(row) for row in headings], titles


def _is_section(text: str) -> bool:
    return bool(labels.period_of(text) or labels.gender_of(text))


def _spans_columns(sheet: Sheet, row: int, anchor: int, column: int, request: Request) -> bool:
    """Whether a row above the headings is one more row of headings, and not a title."""
    cells = sheet.row(row)
    filled = [at for at, text in enumerate(cells) if text]
    if not filled or sheet.separator == " ":
        return False
    if _is_age_heading(cells[column], request) or filled[0] > column:
        return True
    if len(filled) < 2 or cells[filled[0]].endswith(":"):
        return False
    if labels.key_of(cells[filled[0]]):
        return len(filled) > 2
    apart = all(right - left > 1 for left, right in pairwise(filled))
    over_ages = all(sheet.cell(anchor, at) == sheet.cell(anchor, filled[0]) for at in filled)
    return apart and (over_ages or all(_is_label(cells[at]) for at in filled))


def _is_left_out(sheet: Sheet, row: int, column: int, request: Request) -> bool:
    """Whether a row with no age is a total or the like. Other figures must not be lost."""
    if not sheet.grid[row].any():
        return False
    cells = sheet.row(row)
    label, others = cells[column], cells[:column] + cells[column + 1 :]
    if request.renamed(label) is None:
        return True
    first = next(filter(None, cells))
    if not any(text and numbers.is_number(text) for text in others):
        return words.plain(label) in words.ALL_AGES and any(others) and not labels.key_of(first)
    if words.plain(label) in words.UNKNOWN_AGE:
        request.note(f"Rows whose age is {label!r} were left out.")
        return True
    totals = [label] if label and not numbers.is_number(label) else cells
    if any(words.plain(text) in words.ALL_AGES for text in totals):
        return True
    prose = re.match(r"[#*©]|[^\d:]+:", first) or (
        sheet.separator == " " and not _has_figures(cells)
    )
    prose = prose or (len(first.split()) > 4 and not _has_figures(others))
    heading = not label or _is_age_heading(label, request) or _is_label(label)
    if prose or (heading and not _has_figures(others)):
        return False
    if not label:
        raise LabsError(
            f"{sheet.where(row)} has figures and no age. Fill it in, or delete the row."
        )
    problem = f"{sheet.where(row)} has the age {shown(label)!r}"
    if re.search(_MONTHS, label.lower()):
        problem += ", which looks like an age group that a spreadsheet turned into a date"
    raise LabsError(
        f"{problem}. Write it in whole years, as 5, 5-9 or 85+, or pass "
        f"rename={{{shown(label)!r}: '5-9'}} with the right ages, or with None to leave it out."
    )
