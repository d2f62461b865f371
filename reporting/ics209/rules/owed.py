"""Which report a fire owes now, and by when."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from incidents.rules.names import WILDFIRE
from office.rules.obligations import Deadline
from office.rules.times import day_ended_by, local_day
from reporting.ics209.rules.causes import (
    Cause,
    by_complexing,
    by_critical_resources,
    by_duration,
    by_growth,
    by_marks,
    by_new_critical_resources,
    by_size,
    by_team,
)
from reporting.ics209.rules.facts import MARK_WORDS, LastReport, Mark, Report
from reporting.ics209.rules.situation import DAY, Situation

MERGED = "It has merged into another fire, which reports for it from now on"


@dataclass(frozen=True)
class Owed:
    report: Report
    reasons: tuple[str, ...]
    deadline: Deadline


def report_owed(case: Situation) -> Owed | None:
    last = case.fire.last_report
    if not case.has_clock:
        return None
    if last and last.report is not Report.FINAL:
        return _next_in_series(case, last)
    if case.is_in_complex:
        return None
    if merged_at := case.past(case.fire.merged_at):
        return None if last else _lone_final_on_merge(case, merged_at)
    if last:
        return _after_final(case, last)
    return _first_report(case)


def fuel_question(case: Situation) -> Deadline | None:
    """A fire between the two size limits owes a report only if it burns in timber, so we ask."""
    fire, standard = case.fire, case.standard
    if fire.fuel or fire.category != WILDFIRE or fire.last_report or case.is_in_complex:
        return None
    if (
        not case.has_clock
        or case.past(fire.merged_at)
        or case.contained_since()
        or case.acres >= standard.grass_acres
    ):
        return None
    since = case.reached(standard.timber_acres)
    return case.hour.running(case.first_due(since), case.now) if since else None


def is_large_together(members: Sequence[Situation]) -> bool:
    """Whether fires that name one complex, of which nothing else is known, would make it owe a report."""
    standard, acres = members[0].standard, sum(each.acres for each in members)
    is_burning = any(not each.contained_since() for each in members)
    limit = min(standard.large_from(each.fire.fuel) for each in members)
    return is_burning and (acres >= limit or any(any(by_team(each)) for each in members))


def _first_report(case: Situation) -> Owed | None:
    rules = (by_size, by_team, by_marks, by_growth, by_duration, by_critical_resources, by_complexing)
    if not (causes := [cause for by in rules for cause in by(case)]):
        return None
    reasons = [cause.words for cause in causes]
    ended_at = case.ended_since()
    period = timedelta(hours=case.standard.operational_period_hours)
    is_lone_final = ended_at is not None and ended_at - case.fire.discovered_at <= period
    if is_lone_final:
        reasons.append("Controlled within one operational period, so a lone Final will do")
    deadline = case.hour.running(case.first_due(min(causes).since), case.now)
    return Owed(Report.FINAL if is_lone_final else Report.INITIAL, tuple(reasons), deadline)


def _lone_final_on_merge(case: Situation, merged_at: datetime) -> Owed | None:
    """A fire that owed its first report when it was merged closes with a Final instead."""
    if not (first := _first_report(replace(case, now=merged_at))):
        return None
    deadline = case.hour.running(case.first_due(merged_at), case.now)
    return Owed(Report.FINAL, (first.reasons[0], MERGED), deadline)


def _after_final(case: Situation, last: LastReport) -> Owed | None:
    causes = [*by_marks(case, after=last.filed_at), *by_growth(case)]
    alone_at = case.past(case.fire.on_its_own_at)
    is_large = any(by_size(case)) or any(by_team(case))
    if alone_at and alone_at > last.filed_at and is_large and not case.contained_since():
        causes.append(Cause(alone_at, "It has left its complex or merge, and reports for itself again"))
    if not causes:
        return None
    report = Report.FINAL if case.contained_since() else Report.UPDATE
    reasons = (*(cause.words for cause in causes), "This came after its Final")
    return Owed(report, reasons, case.hour.running(case.first_due(min(causes).since), case.now))


def _next_in_series(case: Situation, last: LastReport) -> Owed | None:
    last_day = day_ended_by(last.period_to, case.fire.zone)
    next_daily = case.hour.on(last_day + DAY)
    if endings := list(_endings(case, last)):
        first_due = min(case.first_due(max(min(endings).since, last.filed_at)), next_daily)
        reasons = (*(cause.words for cause in endings), "Its open series ends in a Final")
        return Owed(Report.FINAL, reasons, case.hour.running(first_due, case.now))

    news = [*by_marks(case, after=last.filed_at), *by_growth(case)]
    weekly = is_weekly(case)
    step = (case.standard.weekly_day - last_day.weekday() - 1) % 7 + 1 if weekly else 1
    due_day = last_day + DAY * step
    if local_day(case.now, case.fire.zone) < due_day and not news:
        return None
    first_due = min([case.hour.on(due_day), *(case.first_due(cause.since) for cause in news)])
    if left_weekly_at := _weekly_ended_at(case):  # days under the leave were not missed
        first_due = max(first_due, min(case.first_due(left_weekly_at), case.hour.on(last_day + 7 * DAY)))
    rhythm = f"{'Weekly' if weekly else 'Daily'} until a Final; the last was for {last_day:%b} {last_day.day}"
    reasons = (*(cause.words for cause in news), case.state, rhythm)
    return Owed(Report.UPDATE, reasons, case.hour.running(first_due, case.now))


def _endings(case: Situation, last: LastReport) -> Iterator[Cause]:
    fire = case.fire
    if ended_at := case.ended_since():
        yield Cause(ended_at, "Out" if case.past(fire.out_at) else "Controlled")
    elif contained_at := case.contained_since():
        yield Cause(contained_at, "100% contained")
    if merged_at := case.past(fire.merged_at):
        yield Cause(merged_at, MERGED)
    if case.is_in_complex:
        joined_at = fire.joined_complex_at or last.filed_at + DAY  # an import does not say when
        yield Cause(joined_at, "It has joined a complex, which reports for it from now on")
    # A concurrence lapses with any later reason to go on reporting.
    for at, mark in case.known_marks:
        if mark is Mark.GACC_CONCURS_FINAL and not any(by_marks(case, after=at)):
            yield Cause(at, MARK_WORDS[mark])


def is_weekly(case: Situation) -> bool:
    return _weekly_since(case) is not None and _weekly_ended_at(case) is None


def _weekly_since(case: Situation) -> datetime | None:
    leaves = [at for at, mark in case.known_marks if mark is Mark.WEEKLY_ALLOWED]
    return max(leaves) if leaves and case.standard.weekly_allowed else None


def _weekly_ended_at(case: Situation) -> datetime | None:
    """When the latest leave to report weekly stopped holding, if it has."""
    if (since := _weekly_since(case)) is None:
        return None
    causes = [*by_marks(case, after=since), *by_team(case), *by_growth(case)]
    causes += by_new_critical_resources(case, after=since)
    if case.fire.full_suppression_percent == 100:
        causes += by_size(case)
    return max(min(causes).since, since) if causes else None
