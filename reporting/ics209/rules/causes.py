"""Each reason for which a report can be owed, and since when it has held."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from incidents.rules.names import COMPLEX, WILDFIRE
from office.rules.text import counted, figure, listed
from reporting.ics209.rules.facts import ACCIDENT_MARKS, MARK_WORDS, Mark
from reporting.ics209.rules.situation import DAY, Situation

CRITICAL_HOURS = 72
_MOST_NAMED = 3


@dataclass(frozen=True, order=True)
class Cause:
    since: datetime
    words: str


def by_size(case: Situation) -> Iterator[Cause]:
    fire = case.fire
    limit = case.standard.large_from(fire.fuel)
    if fire.category in (WILDFIRE, COMPLEX) and (since := case.reached(limit)):
        fuel = f"in {fire.fuel}" if fire.fuel else "in any fuel"
        yield Cause(since, f"{counted(case.acres, 'acre')} {fuel} (a report is owed from {limit})")


def by_team(case: Situation) -> Iterator[Cause]:
    since = case.fire.organization_since or case.fire.discovered_at
    if (team := case.standard.teams.get(case.fire.organization)) and (
        since <= case.now or case.fire.is_imported
    ):
        yield Cause(min(since, case.now), f"A {team} is assigned")


def by_marks(case: Situation, after: datetime | None = None) -> Iterator[Cause]:
    counting = {
        mark: at
        for at, mark in sorted(case.known_marks, reverse=True)
        if mark in (Mark.GACC_REQUEST, *ACCIDENT_MARKS, *case.standard.triggers)
        and (after is None or at > after)
    }
    return (Cause(at, MARK_WORDS[mark]) for mark, at in counting.items())


def by_growth(case: Situation) -> Iterator[Cause]:
    """Against the last report, or else each size against the one 24 hours before it."""
    standard, last = case.standard, case.fire.last_report
    if case.fire.category not in (WILDFIRE, COMPLEX) or case.contained_since():
        return
    # The comparison changes only when a size is read, or when a reading becomes 24 hours old.
    moments = {moment for at, _ in case.sizes for moment in (at, at + DAY) if moment <= case.now}
    if last:
        moments = {at for at, _ in case.sizes if at > last.filed_at}
    for at in sorted(moments):
        before = case.acres_at(at - DAY) if last is None else last.acres
        if before is None or (acres := case.acres_at(at)) is None:
            continue
        # Acres that a merge or a new member brought had burned already, so they count on both sides.
        brought = case.merged_between(at - DAY if last is None else last.filed_at, at)
        before += brought
        held = min(acres, case.acres - case.merged_between(at, case.now))  # not growth that was mapped away
        others = "as its fires are now" if case.fire.category == COMPLEX else "with its merged fires"
        change = f"from {figure(before)}{f' {others}' if brought else ''} to {counted(case.acres, 'acre')}"
        if "doubled" in standard.triggers and before >= standard.doubling_from_acres and held >= 2 * before:
            yield Cause(at, f"Doubled in size, {change}")
            return
        if "grew" in standard.triggers and held - before >= standard.growth_acres:
            yield Cause(at, f"Grew {standard.growth_acres:,} acres or more, {change}")
            return


def by_duration(case: Situation) -> Iterator[Cause]:
    fire, hours = case.fire, case.standard.uncontained_hours
    limit = fire.discovered_at + timedelta(hours=hours)
    if "uncontained" not in case.standard.triggers or fire.category != WILDFIRE or case.now <= limit:
        return
    # With no date, an import's 100% does not say that it was late, nor its silence that the fire still burns.
    is_silent = fire.percent_contained is None and not case.ended_since()
    if fire.is_imported and not fire.contained_at and (is_silent or fire.percent_contained == 100):
        return
    if (case.contained_since() or case.now) > limit:
        yield Cause(limit, f"Not contained within {hours} hours of detection")


def by_complexing(case: Situation) -> Iterator[Cause]:
    """Where fires report because they will be complexed, so does the complex that they became."""
    counts = Mark.TO_BE_COMPLEXED in case.standard.triggers and case.fire.category == COMPLEX
    if counts and not case.contained_since():
        yield Cause(case.fire.discovered_at, "A complex reports whatever its size")


def by_critical_resources(case: Situation) -> Iterator[Cause]:
    """Enough of them are on the fire, and have been for long enough."""
    stay, enough = timedelta(hours=CRITICAL_HOURS), case.standard.critical_resources
    staying = [(at, name) for at, name in _critical_resources(case) if at + stay < case.now]
    if len(staying) >= enough:
        names = [name for _, name in staying]
        which = listed(names) if len(names) <= _MOST_NAMED else counted(len(names), "national resource")
        yield Cause(staying[enough - 1][0] + stay, f"{MARK_WORDS[Mark.CRITICAL_RESOURCES]}: {which}")


def by_new_critical_resources(case: Situation, after: datetime) -> Iterator[Cause]:
    """Enough of them are on the fire, and one has come since then."""
    enough_at = [at for at, _ in _critical_resources(case)][case.standard.critical_resources - 1 :]
    if since := next((at for at in enough_at if at > after), None):
        yield Cause(since, "Critical resources are assigned")


def _critical_resources(case: Situation) -> list[tuple[datetime, str]]:
    fire = case.fire
    counts = Mark.CRITICAL_RESOURCES in case.standard.triggers and fire.category in (WILDFIRE, COMPLEX)
    if not counts or case.past(fire.out_at):
        return []
    return sorted((at, name) for at, name in fire.critical_resources if at <= case.now)
