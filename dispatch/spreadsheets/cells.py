"""What one cell means. Each refusal quotes the cell and says what to write instead."""

import re
from datetime import datetime, time

from dispatch.rules.names import FEDERAL_AGENCIES, agency_of, plain
from dispatch.rules.statuses import Status
from incidents.rules.locations import Point, checked_point, parse_point
from office.rules.text import Unreadable, quoted
from office.tables.values import Spelling

_YES = {"y", "yes", "true", "t", "1", "1.0", "1,0", "x", "✓", "✔", "☑", "ia"}
_NO = {"n", "no", "false", "f", "0", "0.0", "0,0", "☐"}

_STATUS_WORDS = {
    Status.AVAILABLE: "available, avail, av, avl, avbl, y, yes, true, in service, in svc, staffed, on duty, ready, "
    "in quarters, in station, standby, on call",
    Status.UNAVAILABLE: "unavailable, unavail, unav, unavl, ua, u, n, no, false, not available, not avail",
    Status.IN_QUARTERS: "back in quarters",
    Status.COMMITTED: "committed, commit, assigned, dispatched, on assignment, on fire, on incident, mobilized",
    Status.EN_ROUTE: "en route, enroute, responding",
    Status.ON_SCENE: "on scene, onscene, at incident",
    Status.RETURNING: "returning, demob, demobilizing",
}
_REASONS = (
    "out of service, out of svc, oos, day off, days off, off, off duty, unstaffed, not staffed, down, "
    "mechanical, maintenance, in shop, shop, r r, leave, on leave, training, winterized"
)
_STATUSES = {words: status for status, its in _STATUS_WORDS.items() for words in its.split(", ")}
_UNAVAILABLE_FOR = frozenset(_REASONS.split(", "))
_REACH = re.compile(r"local(ly)?( only)?|national(ly)?|gacc|area|ia( only)?")

_PROVIDERS = {
    "agency": "agency, federal, fed, government, gov",
    "cooperator": "cooperator, cooperators, coop, co op, county, city, local, local government, vfd",
    "contract": "contract, contractor, contracted, private, pvt, vendor, vipr, eera, cwn",
    "compact": "compact",
}
_PROVIDER_OF = {words: provider for provider, its in _PROVIDERS.items() for words in its.split(", ")}
_LOCAL_GOVERNMENT = re.compile(r"\b(county|city|town|vfd|fire (department|dept))\b")

_HOUR = re.compile(
    r"(?:\d{1,4}[/-]\d\d?[/-]\d{1,4}[ t])?"
    r"(?P<hour>\d\d??)(?::?(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))?)?"
    r" ?(?:(?P<half>[ap])\.?m?\.?|h|hrs?|hours)?"
    r"(?P<until> ?(?:-|–|to) ?\d[\d:]* ?(?:[ap]\.?m?\.?)?)?"
)
_DAY_FRACTION = re.compile(r"(?:0|\d{5})?[.,](\d+)")
_DECIMAL = re.compile(r"[+-]?\d{1,3}([.,]\d+)?([eE][+-]\d\d?)?")


def yes_or_no(text: str) -> bool:
    if text.casefold() in _YES | _NO:
        return text.casefold() in _YES
    raise Unreadable(f"{quoted(text)} is neither yes nor no. Write Yes or No.")


def status_and_note(text: str) -> tuple[Status, str]:
    """A reason, like "Day off" or "UNAV - pump", is kept as the note."""
    words = plain(text)
    if words in _STATUSES:
        return _STATUSES[words], ""
    parts = words.split()
    for size in range(min(len(parts), 3), 0, -1):
        first, rest = " ".join(parts[:size]), " ".join(parts[size:])
        if first in _UNAVAILABLE_FOR and not (rest and first == "off"):  # "off unit" is on an assignment
            return Status.UNAVAILABLE, text
        status = _STATUSES.get(first) if len(first) > 3 or first == "av" else None
        if status == Status.AVAILABLE:
            if _REACH.fullmatch(rest):  # "Available tomorrow" is not available
                return status, text[text.casefold().rfind(parts[size]) :].strip(")")
        elif status:
            return status, text
    raise Unreadable(
        f"{quoted(text)} does not say whether it is available now. "
        "Write Available or Unavailable, and put the rest under Status note."
    )


def available_or_not(text: str) -> tuple[Status, str]:
    """Under the heading Available, a tick is enough."""
    if text.casefold() in _YES | _NO:
        return Status.AVAILABLE if yes_or_no(text) else Status.UNAVAILABLE, ""
    return status_and_note(text)


def provider(text: str) -> str:
    words = plain(text)
    if agency_of(text) in FEDERAL_AGENCIES:
        return "agency"
    if words not in _PROVIDER_OF:
        raise Unreadable(
            f"{quoted(text)} is not one of Agency, Cooperator, Contract and Compact. Write one of them."
        )
    return _PROVIDER_OF[words]


def provider_implied_by(agency: str) -> str:
    """Sheets with no Provider column write "Contractor" or "County" for the agency."""
    words = plain(agency)
    return _PROVIDER_OF.get(words, "cooperator" if _LOCAL_GOVERNMENT.search(words) else "")


def whole_number(text: str) -> int:
    bare = re.sub(r"(?i)[ -]*(people|persons?|personnel|pax|ffs?|lbs?\.?|pounds)$", "", text)
    try:
        number = Spelling().number(bare)
    except Unreadable:
        number = None
    # 1.200 may be a thousand and more, and "3 4" is not 34.
    if number is None or number < 0 or number != int(number) or re.search(r"\d \d\d?\b|\.\d{3}$", bare):
        raise Unreadable(f"{quoted(text)} is not a whole number. Write one number, like 5.")
    return int(number)


def hour(text: str) -> time:
    """0900, 9 am, 0900-1800, or what a spreadsheet makes of one: 900, 0.375, or 9:00 on some date."""
    typed, seconds = " ".join(text.casefold().split())[:60], None
    if fraction := _DAY_FRACTION.fullmatch(typed):
        seconds = round(float(f"0.{fraction[1]}") * 1440) * 60
    elif (match := _HOUR.fullmatch(re.sub(r"^(\d{1,4})[.,]0$", r"\1", typed))) and not (
        match["until"] and not (match["minute"] or match["half"])  # 9-5 may as well be a date
    ):
        hours, minutes, second = int(match["hour"]), int(match["minute"] or 0), float(match["second"] or 0)
        fits = 1 <= hours <= 12 if match["half"] else hours < 24 or (hours, minutes) == (24, 0)
        if fits and minutes < 60 and second < 60:
            hours = hours % 12 + 12 * (match["half"] == "p") if match["half"] else hours
            seconds = hours * 3600 + minutes * 60 + round(second)
    if seconds is None:
        raise Unreadable(
            f"{quoted(text)} is not an hour of the day. Write it like 0900, in the center's own time."
        )
    return time(seconds // 3600 % 24, seconds // 60 % 60, seconds % 60)


def instant_with_zone(text: str) -> datetime | None:
    """As our export writes it. Anything else leaves open which day or zone is meant."""
    try:
        found = datetime.fromisoformat(text)
    except ValueError:
        return None
    return found if found.tzinfo and 2000 <= found.year < 2200 else None


def point(latitude: str, longitude: str) -> Point:
    if not (latitude and longitude):
        raise Unreadable(f"{quoted(latitude or longitude)} is half of one. Give both latitude and longitude.")
    axes = [re.sub(r"(?<=\d),(?=\d)", ".", text.replace("−", "-")) for text in (latitude, longitude)]
    if all(map(_DECIMAL.fullmatch, axes)):  # with every digit kept
        return checked_point(*map(float, axes))
    return parse_point(", ".join(axes))
