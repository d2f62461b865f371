"""Resources and agencies, however their names are spelled."""

import re
from functools import lru_cache

_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
# Each as the list of unit IDs has it.
FEDERAL_AGENCIES = {
    "BIA": ("bia", "bureau of indian affairs"),
    "BLM": ("blm", "bureau of land management"),
    "BOR": ("bor", "usbr", "bureau of reclamation"),
    "FWS": ("fws", "usfws", "fish and wildlife service", "fish wildlife service"),
    "NPS": ("nps", "national park service"),
    "USFS": ("usfs", "fs", "forest service", "usda forest service"),
}
_OTHER_FEDERAL = {"USWFS", "DOI", "DOE", "DOD", "DOW", "USACE", "FEDERAL"}
_AGENCY_OF = {spelling: agency for agency, its in FEDERAL_AGENCIES.items() for spelling in its}


def narrow(text: str) -> str:
    """Full-width letters and digits as ordinary ones."""
    return text if text.isascii() else text.translate(_FULL_WIDTH)


def plain(text: str) -> str:
    """Its words alone, in lower case."""
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))


@lru_cache(maxsize=20_000)  # an import looks through the whole list more than once
def name_key(name: str) -> str:
    """E-341, e 341 and E341 are one resource. Crew 1-1 and Crew 11 are two."""
    return re.sub(r"(?<!\d)-|-(?!\d)", "", re.sub("[‐-―]", "-", "".join(narrow(name).casefold().split())))


def agency_of(text: str) -> str:
    """So that a 209 has one row for it."""
    return _AGENCY_OF.get(re.sub("^(u ?s|united states) ", "", plain(text)), text)


def is_federal(agency: str) -> bool:
    return agency_of(agency) in FEDERAL_AGENCIES or agency.upper() in _OTHER_FEDERAL
