"""Each reason for which a report can be owed, and since when it has held."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from incidents.rules.names import COMPLEX, WILDFIRE
from office.rules.text import counted, figure
from reporting.ics209.rules.facts import ACCIDENT_MARKS, MARK_WORDS, Mark
from reporting.ics209.rules.situation import DAY, Situation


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
        # Acres that a merge brought had burned already, so they count on both sides.
        brought = case.merged_between(at - DAY if last is None else last.filed_at, at)
        before += brought
        held = min(acres, case.acres - case.merged_between(at, case.now))  # not growth that was mapped away
        change = f"from {figure(before)}{' with its merged fires' if brought else ''} to {counted(case.acres, 'acre')}"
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
    # An import's 100% with no date says that it was contained, but not that it was late.
    if fire.is_imported and fire.percent_contained == 100 and not fire.contained_at:
        return
    if (case.contained_since() or case.now) > limit:
        yield Cause(limit, f"Not contained within {hours} hours of detection")
