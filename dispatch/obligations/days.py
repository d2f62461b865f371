"""The clocks of an assignment's length: its last day, an extension's next step, and a transfer of command."""

from collections.abc import Iterator
from datetime import datetime
from functools import partial

from django.db.models import OuterRef, Q

from dispatch.models import (
    Assignment,
    DispatchSettings,
    Extension,
    OwnFirstDay,
    ResourceRequest,
    TravelLeg,
)
from dispatch.rules.extensions import Desk
from dispatch.rules.lengths import (
    DAY,
    LONGEST_WITHOUT_DAYS_OFF,
    STANDARD,
    USUAL_TRIP_HOME,
    Count,
    must_leave_by,
)
from dispatch.selectors.extensions import all_extensions, centers_at
from dispatch.selectors.tours import comes_late, replacements_for, sooner_than_their_resource
from incidents.models import Incident
from incidents.obligations import obligation_about
from office.data.narrowing import has_any
from office.data.reading import sharing
from office.rules.obligations import Deadline, Obligation, Opens
from office.rules.roles import Action
from office.rules.times import show_day, show_time, start_of
from office.selectors.area import gacc_center
from office.web.links import reverse

_READ_WITH = (
    "request__incident__center",
    "request__ordering_center",
    "resource__type",
    "sending_center",
    "tour",
)


def day_obligations(at: datetime, only: Incident | None = None) -> Iterator[Obligation]:
    settings = DispatchSettings.current()
    # A day more than is needed, since each tour has its own time zone.
    is_near = Q(tour__limit_day__lte=at.date() + (settings.last_day_notice_days + 1) * DAY)
    is_near |= Q(tour__planned_last_day__isnull=False) & ~Q(resource__type__organization="")
    has_own_days = has_any(OwnFirstDay.objects.filter(tour=OuterRef("tour")))
    waits = has_any(Extension.objects.filter(assignment=OuterRef("pk"), state=Extension.State.WAITING))
    is_long = Q(tour__length__gt=LONGEST_WITHOUT_DAYS_OFF)
    at_work = Q(released_at=None) & (is_near | is_long | has_own_days | waits)
    has_an_eta = has_any(TravelLeg.objects.filter(assignment=OuterRef("pk"), is_homeward=True))
    long_on_the_road = Q(released_at__lte=at - USUAL_TRIP_HOME) & ~has_an_eta
    its = Q(request__incident=only) if only else Q()
    out = Assignment.objects.filter(its, at_work | long_on_the_road, ended_at=None, tour__began_at__lte=at)
    found = list(sharing(out, *_READ_WITH))
    yield from _not_yet_home(found, at)
    if not (near := [each for each in found if not each.released_at]):
        return
    its_own = Q(assignment__in=near) if only else Q()
    waiting = {
        each.assignment_id: each
        for each in all_extensions().filter(its_own, state=Extension.State.WAITING, happened_at__lte=at)
    }
    replacements, gacc = replacements_for(near), gacc_center()
    for assignment in near:
        if not (count := assignment.tour.count_at(at)):
            continue
        clock = _Clock(assignment, count, settings)
        extension, is_with_its_host = waiting.get(assignment.pk), False
        if extension and (step := extension.next_step):
            center = centers_at(step.waits_on, assignment, gacc)[0]
            # The incident's own step stands for its last-day line too, and so shares its one reminder.
            is_with_its_host = step.waits_on == Desk.INCIDENT
            yield clock.line(
                key=f"last-day:{assignment.tour_id}"
                if is_with_its_host
                else f"extension:{extension.pk}:{step.key}",
                kind="extension",
                center=center.code,
                title=f"Extension of {assignment.resource}: waits on {step.who}",
                reasons=(
                    f"Day {count.day} on {clock.where}, and its last is {clock.limit_day}",
                    f"It is to go to {extension.length} days",
                    extension.get_reason_display(),
                ),
                page=extension.get_absolute_url(),
                link=reverse("extension-answer", args=[extension.pk, step.key]),
                button="Record",
                # The incident's team answers only for the incident.
                action=Action.KEEP_DAYS if is_with_its_host else Action.ORDER_RESOURCES,
                warn_before=clock.notice if is_with_its_host else None,
            )
        if clock.is_running and not is_with_its_host:
            yield clock.last_day(extension, replacements.get(assignment.tour_id))
        if clock.owes_transfer:
            yield clock.transfer()
    yield from _people(near, settings, at)


def _not_yet_home(found: list[Assignment], at: datetime) -> Iterator[Obligation]:
    """With no ETA, nothing else would ask. Its days off cannot begin until someone says that it is home."""
    for out in found:
        count = out.tour.count_at(at)
        if out.released_at and count and count.rested_on > count.return_day and not out.resource.is_visitor:
            yield obligation_about(out.request.incident)(
                key=f"arrival:{out.pk}:True",
                kind="arrival",
                center=out.sending_center.code,
                zone=out.sending_center.zone,
                title=f"{out.resource} has not arrived home",
                reasons=(
                    f"It was released {show_time(out.released_at, out.tour.zone)}",
                    "Record when it came, so that its days off begin, or give it an ETA",
                ),
                deadline=Deadline(out.released_at + USUAL_TRIP_HOME),
                page=out.days_url,
                link=reverse("assignment-step", args=[out.pk]),
                button="Arrived",
                action=Action.ORDER_RESOURCES,
            )


class _Clock:
    def __init__(self, assignment: Assignment, count: Count, settings: DispatchSettings) -> None:
        self.assignment, self.count, self.zone = assignment, count, assignment.tour.zone
        self.due_at = must_leave_by(count, self.zone, worked_from=settings.worked_from)
        self.shows_from = count.limit_day - settings.last_day_notice_days * DAY
        self.notice = self.due_at - start_of(self.shows_from, self.zone)
        self.limit_day = show_day(count.limit_day, this_year=count.limit_day.year)
        self.where = assignment.request.incident.public_name

    @property
    def line(self) -> partial[Obligation]:
        return partial(
            obligation_about(self.assignment.request.incident),
            center=self.assignment.host.code,
            zone=self.zone,
            deadline=Deadline(self.due_at),
            page=self.assignment.days_url,
            action=Action.KEEP_DAYS,
        )

    @property
    def is_running(self) -> bool:
        """A release that is planned in time answers it, and has a clock of its own."""
        count = self.count
        is_answered = count.leaves_in_time and self.assignment.release_planned_at is not None
        return count.has_limit and count.day >= max(count.number_of(self.shows_from), 1) and not is_answered

    @property
    def owes_transfer(self) -> bool:
        out, incident = self.assignment, self.assignment.request.incident
        commands = out.resource.type.organization == incident.organization != "" and not incident.out_at
        is_its_last_day = self.count.day >= self.count.number_of(self.count.last_day or self.count.limit_day)
        return commands and is_its_last_day and bool(out.arrived_at) and not out.command_passed_at

    def last_day(self, extension: Extension | None, replacement: ResourceRequest | None) -> Obligation:
        out, count = self.assignment, self.count
        verb = "was" if count.day > count.length else "is"
        reasons = [f"Its last work day on {self.where} {verb} {self.limit_day}, day {count.length}"]
        if out.tour.is_expected:
            reasons.append("Its arrival is not on record")
        if replacement:
            late = f", but is needed only {show_time(replacement.needed_at, self.zone)}"
            reasons.append(f"{replacement} is to replace it{late * comes_late(replacement, out.tour, count)}")
        button, link, opens = "Extend", reverse("assignment-extend", args=[out.pk]), Opens.DIALOG
        if extension and extension.next_step:
            reasons.append(f"An extension to {extension.length} days waits on {extension.next_step.who}")
            button, link, opens = "Open", extension.get_absolute_url(), Opens.PAGE
        elif not count.can_be_extended:
            reasons.append("It cannot be extended further. Plan its release")
            button, link, opens = "Open", out.days_url, Opens.PAGE
        elif count.length < STANDARD:
            reasons.append("Plan its release, or correct its dates if it can stay")
            button, link, opens = "Open", out.days_url, Opens.PAGE
        else:
            reasons.append("Extend it, or plan its release")
        return self.line(
            key=f"last-day:{out.tour_id}",
            kind="last_day",
            title=f"{out.resource}, day {count.day}",
            reasons=tuple(reasons),
            link=link,
            button=button,
            opens=opens,
            warn_before=self.notice,
        )

    def transfer(self) -> Obligation:
        out, count = self.assignment, self.count
        has_the_morning = count.is_cimt and count.length == STANDARD
        or_morning = f", or on the morning of day {STANDARD + 1} if travel home begins that day"
        due_at = min(self.due_at, out.release_planned_at or self.due_at)
        by_when = (
            "before its release"
            if due_at < self.due_at
            else f"by day {count.length}{or_morning * has_the_morning}"
        )
        return self.line(
            key=f"transfer:{out.tour_id}",
            kind="transfer",
            title=f"Transfer of command, {self.where}",
            reasons=(f"{out.resource} transfers it {by_when}",),
            deadline=Deadline(due_at),
            link=reverse("assignment-transfer", args=[out.pk]),
            button="Record",
        )


def _people(near: list[Assignment], settings: DispatchSettings, at: datetime) -> Iterator[Obligation]:
    """Those who time out before their resource does."""
    by_tour = {each.tour_id: each for each in near}
    for tour_id, people in sooner_than_their_resource([each.tour for each in near], settings, at).items():
        out = by_tour[tour_id]
        for person in people:
            count, clock = person.count, _Clock(out, person.count, settings)
            if clock.is_running:
                yield clock.line(
                    key=f"last-day:{tour_id}:{person.member.pk}",
                    kind="last_day",
                    title=f"{person.member} of {out.resource}, day {count.day}",
                    reasons=(
                        f"Their own last work day on {clock.where} is {clock.limit_day}",
                        "Relieve them, or extend the resource"
                        if count.length == out.tour.length
                        else "Relieve them",
                    ),
                    link=out.days_url,
                    button="Open",
                    opens=Opens.PAGE,
                    warn_before=clock.notice,
                )
