"""Made-up files in the layouts of HMD and of the UN extract."""

from functools import cache

from lt_helpers.data import catalogue, populations

TITLES = {
    "fltper": "Life tables (period 1x1), Females",
    "mltper": "Life tables (period 1x1), Males",
    "bltper": "Life tables (period 1x1), Total",
    "Deaths": "Deaths (period 1x1), ",
    "Exposures": "Exposure to risk (period 1x1), ",
}
FIGURES = {
    "fltper": "0.01000 0.00995 0.50 900 9 895 7200 8.00",
    "mltper": "0.02000 0.01980 0.50 800 16 792 5600 7.00",
    "bltper": "0.01500 0.01489 0.50 850 13 843 6375 7.50",
    "Deaths": "10.00 20.00 30.00",
    "Exposures": "1000.00 1100.00 2100.00",
}
LOGIN_PAGE = b"""<!DOCTYPE html><html><body><form method="post">
<input name="Email"><input name="Password" type="password">
<input name="__RequestVerificationToken" type="hidden" value="form-token" /></form></body></html>"""


def hmd_file(population, kind, years=(2000, 2001), released="23 Feb 2022", blank=()):
    columns = "mx qx ax lx dx Lx Tx ex" if "ltper" in kind else "Female Male Total"
    dots = " ".join("." for _ in columns.split())
    lines = [
        f"{population}, {TITLES[kind]}\tLast modified: {released};  Methods Protocol: v6 (2017)",
        "",
        f"  Year   Age   {columns}",
    ]
    for year in years:
        figures = dots if year in blank else FIGURES[kind]
        lines += [f"  {year}   {age}   {figures}" for age in (*range(110), "110+")]
    return "\n".join([*lines, ""]).encode()


def latest(population, kind):
    """A later release, with one more year."""
    return hmd_file(population, kind, (2000, 2001, 2002), "25 Sep 2025")


def bulk_file(codes, kind):
    """All populations in one file, as in HMD's zip of everything."""
    title, _, header, *rows = latest("", kind).decode().splitlines()
    rows = [f"{code} {row}" for code in codes for row in rows]
    return "\n".join([title.removeprefix(", "), "", f"PopName {header}", *rows, ""]).encode()


@cache
def full_edition_files():
    rows = [f"{name},{age},0.012,3.456" for name in ("Japan", "Türkiye") for age in range(101)]
    return {catalogue.WORLD_FILE: "\n".join(["country,age,deaths,pop", *rows]).encode()} | {
        catalogue.file_name(code, kind): hmd_file(name, kind)
        for code, name in populations.NAMES.items()
        for kind in catalogue.KINDS
    }
