"""A pasted list of people: a name on each line, then a role, centers, an email address and a last day in any order."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from office.rules.roles import Role
from office.rules.text import Unreadable, quoted
from office.rules.times import parse_day

LONGEST_LINE = 500

_ROLES = {re.sub("[^a-z]", "", role.value): role for role in Role} | {
    "intel": Role.INTEL_COORDINATOR,
    "custodian": Role.DATA_CUSTODIAN,
    "team": Role.INCIDENT_TEAM,
}
_EMAIL = re.compile(r"<?([^\s<>,;]+@[^\s<>,;]+)>?")
_DAY = re.compile(r"\d+[/-]\d+([/-]\d+)?")
_CENTER = re.compile(r"(US[ -]?)?([A-Z]{2}[ -]?)?[A-Z0-9]{3,4}", re.IGNORECASE)


@dataclass(frozen=True)
class Listed:
    full_name: str
    username: str
    email: str
    role: Role | None
    centers: tuple[str, ...]  # codes, in any spelling
    last_access_date: date | None


def read_person(line: str, *, today: date, towns: Mapping[str, str] | None = None) -> Listed:
    """Nothing on the line is passed over: a mistyped role must not leave someone with the usual one.

    `towns` gives a center's code by its town, in lower case.
    """
    if len(line) > LONGEST_LINE:
        raise Unreadable(f"It has over {LONGEST_LINE} characters. Give one person on each line.")
    emails = _EMAIL.findall(line)
    rest = _EMAIL.sub("", line)
    # A spreadsheet's cells come with tabs, and a name there may hold a comma.
    name, *cells = (" ".join(cell.split()) for cell in re.split("\t" if "\t" in rest else "[,;]", rest))
    if not name or _role(name):
        raise Unreadable("Begin with the person's name.")
    roles, centers, days = [], [], []
    for cell in filter(None, (part.strip() for part in re.split("[,;]", ",".join(cells)))):
        if role := _role(cell):
            roles.append(role)
        elif _DAY.fullmatch(cell):
            days.append(parse_day(cell, today=today, is_ahead=True))
        elif towns and cell.lower() in towns:
            centers.append(towns[cell.lower()])
        elif _CENTER.fullmatch(cell):
            centers.append(cell)
        else:
            raise Unreadable(f"{quoted(cell)} is not a role, a center, an email address or a last day.")
    for noun, given in (("email address", emails), ("role", roles), ("last day", days)):
        if len(given) > 1:
            raise Unreadable(f"Give one {noun}, and one person on each line.")
    if days and days[0] < today:
        raise Unreadable("That last day is past.")
    email = emails[0] if emails else ""
    return Listed(
        full_name=name,
        username=_username(email.partition("@")[0] or name),
        email=email,
        role=roles[0] if roles else None,
        centers=tuple(centers),
        last_access_date=days[0] if days else None,
    )


def _role(cell: str) -> Role | None:
    return _ROLES.get(re.sub(r"[\s_-]", "", cell.lower()))


def _username(name: str) -> str:
    """jose.obrien from José O'Brien, so that any keyboard can type it."""
    letters = re.sub(r"[^\w\s.-]", "", unicodedata.normalize("NFKD", name.lower()))
    if not (username := ".".join(re.findall(r"[\w-]+", letters))):
        raise Unreadable("Begin with the person's name.")
    return unicodedata.normalize("NFKC", username)
