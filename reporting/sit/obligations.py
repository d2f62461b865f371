from collections.abc import Iterator, Mapping
from datetime import date, datetime, timedelta
from functools import partial

from django.db.models import Max, Q
from django.db.models.functions import Coalesce, Greatest
from django.urls import reverse

from incidents.models import Incident
from office.models import Center
from office.rules.obligations import Deadline, Obligation, Opens
from office.rules.roles import Action
from office.rules.times import local_day, show_day
from reporting.sit.models import SitReport, SitSettings
from reporting.sit.rules.schedule import Schedule
from reporting.sit.selectors.schedule import current_schedule, filing_centers, last_reports

TIME_TO_COPY = timedelta(hours=1)  # for a report that was submitted late, or revised


def sit_obligations(at: datetime) -> Iterator[Obligation]:
    settings = SitSettings.objects.get()
    schedule, filed = current_schedule(settings), last_reports()
    stirred = _stirred_since(filed)
    for center in filing_centers():
        last = filed.get(center.pk)
        obligation = partial(
            Obligation, center=center.code, zone=center.zone, action=Action.FILE_SIT, opens=Opens.PAGE
        )
        running = schedule.running(last.day if last else None, center.zone, at)
        if running and center.kind == Center.Kind.LOCAL:
            day, deadline = running
            page = reverse("sit-sheet", args=[center.code])
            is_quiet = (
                last is not None
                and center.pk not in stirred
                and not deadline.missed_days
                and day <= local_day(at, center.zone)
            )
            yield obligation(
                key=f"sit:{center.pk}",
                kind="sit",
                title=f"SIT, {center}",
                reasons=(_rhythm(schedule, day, last), *(["No fire has changed since"] if is_quiet else ())),
                deadline=deadline,
                page=page,
                link=reverse("sit-quiet", args=[center.code, day]) if is_quiet else page,
                button="Submit a quiet day" if is_quiet else "Review",
                opens=Opens.DONE if is_quiet else Opens.PAGE,
            )
        if (
            settings.hand_over
            and last
            and not last.handed_over_at
            and (since := last.revised_at or last.submitted_at) <= at
        ):
            yield obligation(
                key=f"sit-hand-over:{last.pk}:{last.revision}",
                kind="sit_hand_over",
                title=f"Hand over SIT, {center}",
                reasons=(
                    f"Submitted here for {show_day(last.day)}, and not yet filed in the national SIT-209 program",
                ),
                deadline=Deadline(last.due_at if since <= last.due_at else since + TIME_TO_COPY),
                page=last.get_absolute_url(),
                link=reverse("sit-hand-over", args=[last.pk]),
                button="Hand over",
            )


def _rhythm(schedule: Schedule, day: date, last: SitReport | None) -> str:
    rhythm = f"{'Weekly' if schedule.is_weekly(day) else 'Daily'}, for {show_day(day, this_year=day.year)}"
    return f"{rhythm}; the last was for {show_day(last.day, this_year=day.year)}" if last else rhythm


def _stirred_since(filed: Mapping[int, SitReport]) -> set[int]:
    """The centers whose records moved after their last period. A hint only: submitting checks every figure."""
    covered = {
        pk: min(report.period_to, report.revised_at or report.submitted_at) for pk, report in filed.items()
    }
    if not covered:
        return set()
    since, entered = min(covered.values()), "entered_at"
    moved = Incident.objects.filter(
        Q(entered_at__gt=since)
        | Q(edited_at__gt=since)
        | Q(source_modified_at__gt=since)
        | Q(discovered_at__gt=since)
    )
    times = (Coalesce(name, entered) for name in ("edited_at", "source_modified_at", "discovered_at"))
    latest = moved.order_by().values_list("center").annotate(at=Max(Greatest(entered, *times)))
    return {pk for pk, at in latest if pk in covered and at > covered[pk]}
