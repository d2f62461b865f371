from collections.abc import Callable, Iterator, Mapping
from datetime import date, datetime, timedelta
from functools import partial

from django.db.models import Max, OuterRef, Q, Subquery

from incidents.models import Incident
from incidents.models.incident import LAST_MOVED
from office.data.narrowing import among
from office.data.reading import only_row, sharing
from office.models import Center
from office.rules.obligations import Deadline, Obligation, Opens
from office.rules.roles import Action
from office.rules.times import local_day, show_day
from office.web.links import reverse
from reporting.sit.models import SitReport, SitSettings
from reporting.sit.rules.schedule import Schedule
from reporting.sit.selectors.burns import counted_incidents
from reporting.sit.selectors.schedule import current_schedule, filing_centers, last_reports

QUIET_WITHIN = timedelta(hours=8)  # any sooner, nobody knows that the day is quiet
TIME_TO_COPY = timedelta(hours=1)  # for a report that was submitted late, or revised


def _about(center: Center) -> Callable[..., Obligation]:
    return partial(Obligation, center=center.code, zone=center.zone, action=Action.FILE_SIT, opens=Opens.PAGE)


def sit_obligations(at: datetime) -> Iterator[Obligation]:
    settings = only_row(SitSettings)
    schedule, filed = current_schedule(settings), last_reports()
    stirred = _stirred_since(filed)
    for center in filing_centers():
        last = filed.get(center.pk)
        running = schedule.running(last.day if last else None, center.zone, at)
        if running and center.kind == Center.Kind.LOCAL:
            day, deadline = running
            is_early = deadline.due_at - at > QUIET_WITHIN or day > local_day(at, center.zone)
            is_quiet = bool(last) and center.pk not in stirred and not deadline.missed_days and not is_early
            page = reverse("sit-sheet", args=[center.code])
            yield _about(center)(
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
    yield from _revisions(filed, at)
    if settings.hand_over and filed:
        yield from sit_hand_overs(at)


def _revisions(filed: Mapping[int, SitReport], at: datetime) -> Iterator[Obligation]:
    """A calendar day that was submitted before it ended, and then had a new fire or a new size."""
    early = [last for last in filed.values() if last.read_at < min(last.period_to, at) and at <= last.due_at]
    if not early:
        return
    news = Q()
    for last in early:
        rest = (last.read_at + timedelta(microseconds=1), min(last.period_to, at))
        news |= Q(center=last.center) & (Q(discovered_at__range=rest) | Q(readings__happened_at__range=rest))
    overtaken = set(counted_incidents().filter(news).values_list("center", flat=True))
    for last in (last for last in early if last.center_id in overtaken):
        page = f"{reverse('sit-sheet', args=[last.center.code])}?day={last.day}&revise"
        yield _about(last.center)(
            key=f"sit-revision:{last.pk}",
            kind="sit",
            title=f"SIT revision, {last.center}",
            reasons=(f"{show_day(last.day)} has had a new fire or size since it was submitted",),
            deadline=Deadline(last.due_at),
            page=page,
            link=page,
            button="Revise",
        )


def sit_hand_overs(at: datetime) -> Iterator[Obligation]:
    """One line for each center, for its oldest report that the national program lacks."""
    waiting = SitReport.objects.filter(handed_over_at=None, submitted_at__lte=at)
    oldest = waiting.filter(center=OuterRef("pk")).order_by("day").values("pk")[:1]
    keys = Center.objects.annotate(oldest=Subquery(oldest)).order_by().values("oldest")
    for report in sharing(SitReport.objects.filter(pk__in=keys).order_by(), "center"):
        yield _about(report.center)(
            key=f"sit-hand-over:{report.pk}:{report.revision}",
            kind="sit_hand_over",
            title=f"Hand over to SIT-209: SIT, {report.center}",
            reasons=(f"Submitted here for {show_day(report.day)}, and not yet filed nationally",),
            deadline=Deadline(
                report.due_at if report.read_at <= report.due_at else report.read_at + TIME_TO_COPY
            ),
            page=report.get_absolute_url(),
            link=reverse("sit-hand-over", args=[report.pk]),
            button="Hand over",
        )


def _rhythm(schedule: Schedule, day: date, last: SitReport | None) -> str:
    rhythm = f"{'Weekly' if schedule.is_weekly(day) else 'Daily'}, for {show_day(day, this_year=day.year)}"
    return f"{rhythm}; the last was for {show_day(last.day, this_year=day.year)}" if last else rhythm


def _stirred_since(filed: Mapping[int, SitReport]) -> set[int]:
    """The centers whose records moved after their last period. A hint only: submitting checks every figure."""
    covered = {pk: min(report.period_to, report.read_at) for pk, report in filed.items()}
    if not covered:
        return set()
    moved = Incident.objects.alias(at=LAST_MOVED).filter(at__gt=min(covered.values()))
    latest = Incident.objects.filter(among(moved)).values_list("center").annotate(at=Max(LAST_MOVED))
    return {pk for pk, at in latest if pk in covered and at > covered[pk]}
