"""The 50 populations of the Human Mortality Database, and the ways in which people name them."""

import difflib
import re
import unicodedata
from collections.abc import Iterable

from lt_helpers.errors import LabsError
from lt_helpers.invocation import command

COURSE = ("ESP", "ITA", "FRATNP", "GBRTENW", "NLD", "SWE", "USA")

# By HMD code: the name that the loaders give, then other names that they accept.
_NAMES = {
    "AUS": ("Australia",),
    "AUT": ("Austria",),
    "BEL": ("Belgium",),
    "BGR": ("Bulgaria",),
    "BLR": ("Belarus",),
    "CAN": ("Canada",),
    "CHE": ("Switzerland",),
    "CHL": ("Chile",),
    "CZE": ("Czechia", "Czech Republic"),
    "DEUTE": ("East Germany", "Germany, East"),
    "DEUTNP": ("Germany", "DEU"),
    "DEUTW": ("West Germany", "Germany, West"),
    "DNK": ("Denmark",),
    "ESP": ("Spain",),
    "EST": ("Estonia",),
    "FIN": ("Finland",),
    "FRACNP": ("France (civilian)",),
    "FRATNP": ("France", "FRA"),
    "GBRCENW": ("England & Wales (civilian)",),
    "GBRTENW": ("England & Wales",),
    "GBR_NIR": ("Northern Ireland",),
    "GBR_NP": ("United Kingdom", "UK", "GBR"),
    "GBR_SCO": ("Scotland",),
    "GRC": ("Greece",),
    "HKG": ("Hong Kong",),
    "HRV": ("Croatia",),
    "HUN": ("Hungary",),
    "IRL": ("Ireland",),
    "ISL": ("Iceland",),
    "ISR": ("Israel",),
    "ITA": ("Italy",),
    "JPN": ("Japan",),
    "KOR": ("South Korea", "Republic of Korea", "Korea"),
    "LTU": ("Lithuania",),
    "LUX": ("Luxembourg",),
    "LVA": ("Latvia",),
    "NLD": ("Netherlands", "Holland"),
    "NOR": ("Norway",),
    "NZL_MA": ("New Zealand (Maori)",),
    "NZL_NM": ("New Zealand (non-Maori)",),
    "NZL_NP": ("New Zealand", "NZL"),
    "POL": ("Poland",),
    "PRT": ("Portugal",),
    "RUS": ("Russia", "Russian Federation"),
    "SVK": ("Slovakia",),
    "SVN": ("Slovenia",),
    "SWE": ("Sweden",),
    "TWN": ("Taiwan",),
    "UKR": ("Ukraine",),
    "USA": ("USA", "United States of America", "United States", "US"),
}
NAMES = {code: names[0] for code, names in _NAMES.items()}

AREAS = ("SE", "NE", "USA", "Other")
_AREA_OF = {
    **dict.fromkeys(("ESP", "ITA", "FRATNP"), "SE"),
    **dict.fromkeys(("GBRTENW", "GBR_NP", "NLD", "SWE"), "NE"),
    "USA": "USA",
}
_FILLERS = {"the", "and", "total", "national", "population"}


def _plain(name: str) -> str:
    """A name without its case, accents, punctuation and filler words."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return "".join(word for word in re.findall(r"[^\W_]+", bare.lower()) if word not in _FILLERS)


_CODE_OF = {_plain(name): code for code, names in _NAMES.items() for name in (code, *names)}


def area_of(code: str) -> str:
    """The course's area for a population: ``Other`` for one that the labs do not compare."""
    return _AREA_OF.get(code, "Other")


def find_code(name: str) -> str | None:
    """The HMD code for a name or a code, in any letter case; None if there is none."""
    return _CODE_OF.get(_plain(name))


def to_codes(countries: str | Iterable[str] | None) -> list[str]:
    """The HMD codes of the populations asked for, in that order, each once."""
    if countries is None:
        return list(COURSE)
    if isinstance(countries, str) or not isinstance(countries, Iterable):
        countries = [countries]
    codes = list(dict.fromkeys(map(_to_code, countries)))
    if not codes:
        raise LabsError('The list of countries is empty. Name at least one, as in ["Spain"].')
    return codes


def _to_code(name: object) -> str:
    if not isinstance(name, str):
        raise LabsError(
            f'A country is named in text, as in "Spain" or "ESP", but got {type(name).__name__}.'
        )
    if code := find_code(name):
        return code
    plain = _plain(name)
    close = difflib.get_close_matches(plain, _CODE_OF, n=1, cutoff=0.8)
    close = close or [known for known in _CODE_OF if len(plain) > 3 and plain in known]
    problem = f"The Human Mortality Database has no population called {name!r}."
    if close:
        guesses = " or ".join(dict.fromkeys(repr(NAMES[_CODE_OF[known]]) for known in close))
        raise LabsError(f"{problem} Did you mean {guesses}? `{command()} data --list` shows all.")
    raise LabsError(f"{problem} It has: {', '.join(sorted(NAMES.values()))}.")
