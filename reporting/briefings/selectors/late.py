"""A day's late reports, and all that are missing now, by center."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, timedelta

from office.data.reading import only_row, sharing
from office.models import Center
from office.rules.text import counted
from office.rules.times import day_ended_by, show_span, show_time, start_of
from office.selectors.area import current_area
from reporting.briefings.rules.document import Part
from reporting.ics209.models import Ics209Filing
from reporting.ics209.obligations import QUESTIONS, ics209_obligations
from reporting.sit.models import SitSettings
from reporting.sit.obligations import sit_hand_overs
from reporting.sit.rules.schedule import DAY
from reporting.sit.selectors.filed import who_has_filed
from reporting.sit.selectors.schedule import current_schedule


def late_and_missing(day: date, now: datetime) -> Iterator[Part]:
    faults: dict[str, list[list[str]]] = defaultdict(list)
    missing = 0
    schedule = current_schedule()
    since = [each for each in who_has_filed(day + DAY, now, schedule) if each.is_missing]
    for each in (*who_has_filed(day, now, schedule), *since):
        code, zone, report = each.center.code, each.center.zone, each.report
        if each.is_missing and each.due_at:
            missing += 1
            faults[code].append(["SIT", "Missing", show_time(each.due_at, zone, this_year=day.year)])
        elif report and report.was_late:
            late = f"{show_span(report.submitted_at - report.due_at)} late"
            faults[code].append(["SIT", late, show_time(report.due_at, zone, this_year=day.year)])
    hand_overs = sit_hand_overs(now) if only_row(SitSettings).hand_over else ()
    for duty in (*ics209_obligations(now), *hand_overs):
        if duty.kind not in QUESTIONS and duty.deadline.is_late(now):
            missing += 1
            days = duty.deadline.missed_days
            words = f"Missing, {counted(days, 'day')}" if days > 1 else "Missing"
            due_at = duty.due_at if now > duty.due_at else duty.deadline.last_missed_at or duty.due_at
            faults[duty.center].append([duty.title, words, show_time(due_at, duty.zone, this_year=day.year)])
    for center, line in _late_209s(day):
        faults[center.code].append(line)
    rows = [[code, *line] for code, lines in sorted(faults.items()) for line in lines]
    yield Part(
        "figures",
        rows=[("Missing", str(missing)), ("Late", str(len(rows) - missing)), ("Centers", str(len(faults)))],
    )
    if rows:
        yield Part("table", head=("Center", "Report", "Standing", "Was due"), rows=rows, word_columns=4)
        yield Part("note", "Centers that are not listed have nothing late or missing.")
    else:
        yield Part("paragraph", "Nothing is late or missing.")


def _late_209s(day: date) -> Iterator[tuple[Center, list[str]]]:
    about = start_of(day, current_area().zone)
    near = Ics209Filing.objects.filter(
        period_to__range=(about - DAY, about + timedelta(days=2)), withdrawn_at=None
    )
    for filing in sharing(near.filter(incident__voided_at=None), "incident__center"):
        center = filing.incident.center
        if filing.was_late and filing.due_at and day_ended_by(filing.period_to, center.zone) == day:
            after = f"After {counted(filing.missed_days, 'missed day')}"
            words = after if filing.missed_days else f"{show_span(filing.happened_at - filing.due_at)} late"
            title = f"209 {filing.report}, {filing.incident.public_name}"
            yield center, [title, words, show_time(filing.due_at, center.zone, this_year=day.year)]
