"""The clocks of an incident's requests and assignments."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial

from django.db.models import F, OuterRef, Q

from dispatch.models import Assignment, DispatchSettings, ResourceRequest, TravelLeg
from dispatch.models.assignments import commander_named_at
from dispatch.rules.channels import NICC
from dispatch.selectors.requests import (
    LeftOn,
    all_requests,
    by_number,
    last_legs,
    open_requests,
    out_now,
)
from incidents.models import Incident
from incidents.obligations import obligation_about
from office.data.narrowing import among, has_any
from office.models import Center
from office.rules.obligations import Deadline, Obligation, Opens
from office.rules.roles import Action
from office.rules.text import counted, listed
from office.rules.times import show_span, show_time
from office.web.links import reverse

State = ResourceRequest.State

# The standard gives no time for these.
ANSWER_WITHIN = timedelta(minutes=30)
ANNOUNCE_WITHIN = timedelta(minutes=15)
RELEASE_WITHIN = timedelta(hours=1)
TAKE_COMMAND_WITHIN = timedelta(hours=24)

MOST_NAMED = 4


def _about(request: ResourceRequest, center: Center) -> partial[Obligation]:
    return partial(
        obligation_about(request.incident),
        center=center.code,
        zone=center.zone,
        action=Action.ORDER_RESOURCES,
        page=request.get_absolute_url(),
    )


def _may_owe(at: datetime) -> Q:
    """Most assignments have no clock running, and need not be read."""
    is_on_its_way = Q(arrived_at=None) | Q(released_at__isnull=False)
    is_past_an_eta = has_any(TravelLeg.objects.filter(assignment=OuterRef("pk"), eta__lte=at))
    return (
        (is_on_its_way & is_past_an_eta)
        | Q(request__is_initial_attack=True, request__handed_over_at=None)
        | Q(release_planned_at__isnull=False)
        | ~Q(commander_told=F("request__incident__commander"))
        | Q(request__incident__out_at__lte=at)
        | (~Q(request__type__organization="") & ~Q(request__incident__commander=F("resource__name")))
    )


def order_obligations(at: datetime, only: Incident | None = None) -> Iterator[Obligation]:
    settings, its = DispatchSettings.current(), Q(incident=only) if only else Q()
    out = list(
        out_now().filter(Q(request__incident=only) if only else Q(), _may_owe(at), committed_at__lte=at)
    )
    waiting = list(open_requests().filter(its))
    yield from _to_answer(waiting, at)
    yield from _arrivals(out, settings, at)
    yield from _formal_orders(out, settings)
    yield from _planned_releases(out)
    yield from _teams_on_scene(out)
    yield from _commanders(out)
    yield from _left_on_fires_that_are_out(out, waiting, at)
    yield from _with_nicc(waiting, settings)
    yield from _fire_codes(its, settings, at)


def _to_answer(waiting: list[ResourceRequest], at: datetime) -> Iterator[Obligation]:
    """What lies in a center's inbox, one line for each incident. `waiting` has the soonest needed first."""
    in_hand = defaultdict(list)
    for each in waiting:
        if not each.outside_party and each.stands_since <= at:
            in_hand[each.holder, each.incident].append(each)
    for (holder, incident), its in in_hand.items():
        first = min(its, key=_answer_by)
        wanted, link, button = first.wanted, first.get_absolute_url(), "Open"
        if len(its) > 1:
            link = f"{reverse('orders')}?center={holder.code}"
        elif wanted and wanted.is_free and wanted.center_id == holder.pk:
            link, button = f"{reverse('request-fill', args=[first.pk])}?resource={wanted.pk}", "Fill"
        asks = f"{first.ordering_center} asks for {wanted}" if wanted and first.is_placed else ""
        stands = (
            first.came_back.rstrip(".") or asks or ("" if first.is_placed else "It is placed with nobody")
        )
        numbers = counted(len(its), "request") if len(its) > MOST_NAMED else listed(by_number(its))
        needed = show_time(first.needed_at, incident.center.zone)
        yield _about(first, holder)(
            key=f"request:{holder.pk}:{incident.pk}",
            kind="request",
            title=f"{'Answer' if first.is_placed else 'Fill or place'} {numbers}, {incident.public_name}",
            reasons=tuple(filter(None, (f"{first.need}, needed {needed}", stands))),
            deadline=Deadline(_answer_by(first)),
            warn_before=timedelta(minutes=10),  # placing it has sent an alert already
            link=link,
            button=button,
            opens=Opens.DIALOG if button == "Fill" else Opens.PAGE,
        )


def _answer_by(request: ResourceRequest) -> datetime:
    return max(request.needed_at, request.stands_since + ANSWER_WITHIN)


def _arrivals(out: list[Assignment], settings: DispatchSettings, at: datetime) -> Iterator[Obligation]:
    """The receiving center looks for it. The line shows from the ETA on."""
    legs, margin = last_legs(out), timedelta(minutes=settings.arrival_margin_minutes)
    for each in out:
        leg, request = legs.get(each.pk), each.request
        if not leg or leg.eta > at or not (leg.is_homeward or request.incident.in_area):
            continue
        goes_to_one_of_ours = leg.is_homeward and not each.resource.is_visitor
        where = "home" if leg.is_homeward else f"at {request.incident.public_name}"
        yield _about(request, each.sending_center if goes_to_one_of_ours else request.ordering_center)(
            key=f"arrival:{each.pk}:{leg.is_homeward}",
            kind="arrival",
            title=f"{each.resource} has not arrived {where}",
            reasons=(
                f"Its ETA was {show_time(leg.eta, leg.eta_zone)}",
                "Record its arrival, or find it and set a new ETA",
            ),
            deadline=Deadline(leg.eta + margin),
            link=f"{reverse('assignment-step', args=[each.pk])}?status={each.next_steps[-1]}",
            button="Arrived",
        )


def _formal_orders(out: list[Assignment], settings: DispatchSettings) -> Iterator[Obligation]:
    hours = settings.mutual_aid_hours
    for each in (each for each in out if each.needs_formal_order):
        request, runs_out_at = each.request, (each.crossed_at or each.committed_at) + timedelta(hours=hours)
        why = (
            f"{each.resource.home} asks for it"
            if each.formal_order_asked_at
            else f"Initial attack from {each.resource.home} needs one after {hours} hours across a boundary"
        )
        yield _about(request, request.ordering_center)(
            key=f"mutual-aid:{each.pk}",
            kind="mutual_aid",
            title=f"Formal order for {each.resource}, {request.incident.public_name}",
            reasons=(why, "Enter it in IROC, or release it"),
            deadline=Deadline(min(runs_out_at, each.formal_order_asked_at or runs_out_at)),
            link=reverse("request-hand-over", args=[request.pk]),
            button="Hand over to IROC",
            opens=Opens.PAGE,
        )


def _planned_releases(out: list[Assignment]) -> Iterator[Obligation]:
    for each in out:
        if each.release_planned_at and each.release_told_at and not each.released_at:
            request, notice = each.request, show_span(each.release_planned_at - each.release_told_at)
            yield _about(request, request.ordering_center)(
                key=f"release:{each.pk}",
                kind="release",
                title=f"Release {each.resource}, {request.incident.public_name}",
                reasons=(f"As planned, with {notice} of notice to the GACC",),
                deadline=Deadline(each.release_planned_at),
                link=reverse("assignment-release", args=[each.pk]),
                button="Release",
            )


def _by_incident(out: list[Assignment]) -> dict[Incident, list[Assignment]]:
    """Our own incidents, with what is still assigned to each."""
    found = defaultdict(list)
    for each in out:
        if each.request.incident.in_area and not each.released_at:
            found[each.request.incident].append(each)
    return found


def _named(assignments: list[Assignment]) -> str:
    names = [each.resource.name for each in assignments]
    return listed(
        [*names[:MOST_NAMED], f"{len(rest)} more"] if len(rest := names[MOST_NAMED:]) > 1 else names
    )


def _teams_on_scene(out: list[Assignment]) -> Iterator[Obligation]:
    """A team may shadow first, so its arrival alone changes no commander."""
    for each in out:
        if each.arrived_at and each.awaits_command:
            request, incident = each.request, each.request.incident
            yield _about(request, request.ordering_center)(
                key=f"command:{each.pk}",
                kind="commander",
                title=f"{each.resource} takes command, {incident.public_name}",
                reasons=(f"It is on scene, and the commander on record is {incident.commander or 'nobody'}",),
                deadline=Deadline(each.arrived_at + TAKE_COMMAND_WITHIN),
                link=reverse("assignment-take-command", args=[each.pk]),
                button="Record",
            )


def _commanders(out: list[Assignment]) -> Iterator[Obligation]:
    for incident, assigned in _by_incident(out).items():
        untold = [each for each in assigned if each.commander_told != incident.commander]
        if not (incident.commander and untold) or incident.out_at:
            continue
        since = commander_named_at(incident) or incident.changed_at or incident.entered_at
        yield _about(untold[0].request, untold[0].request.ordering_center)(
            key=f"commander:{incident.pk}",
            kind="commander",
            title=f"Announce the commander, {incident.public_name}",
            reasons=(f"{incident.commander} has command", f"Not yet told: {_named(untold)}"),
            deadline=Deadline(max(since, *(each.committed_at for each in untold)) + ANNOUNCE_WITHIN),
            page=incident.get_absolute_url(),
            link=reverse("incident-announce", args=[incident.pk]),
            button="Announce",
        )


def _left_on_fires_that_are_out(
    out: list[Assignment], waiting: list[ResourceRequest], at: datetime
) -> Iterator[Obligation]:
    assigned = _by_incident(out)
    for incident in dict.fromkeys([*assigned, *(request.incident for request in waiting)]):
        if not (incident.in_area and incident.out_at and incident.out_at <= at):
            continue
        its, still_open = assigned.get(incident, []), [each for each in waiting if each.incident == incident]
        first = its[0].request if its else still_open[0]
        yield _about(first, first.ordering_center)(
            key=f"left:{incident.pk}",
            kind="release",
            title=f"Release what is left on {incident.public_name}",
            reasons=(f"It is out, and still has {LeftOn(len(its), len(still_open))}",),
            deadline=Deadline(incident.out_at + RELEASE_WITHIN),
            page=incident.get_absolute_url(),
            link=reverse("incident-release", args=[incident.pk]),
            button="Release",
        )


def _with_nicc(waiting: list[ResourceRequest], settings: DispatchSettings) -> Iterator[Obligation]:
    for each in waiting:
        if each.outside_party == NICC and not each.nicc_can_fill_at:
            placed = show_time(each.stands_since, each.holder.zone)
            yield _about(each, each.holder)(
                key=f"nicc:{each.pk}",
                kind="nicc",
                title=f"NICC's answer on {each}, {each.incident.public_name}",
                reasons=(
                    f"{each.need}, placed {placed}",
                    f"After {settings.nicc_hours} hours it is unable to fill, unless NICC has said that it can",
                ),
                deadline=Deadline(each.stands_since + timedelta(hours=settings.nicc_hours)),
                link=each.get_absolute_url(),
                button="Record",
                opens=Opens.PAGE,
            )


def _fire_codes(its: Q, settings: DispatchSettings, at: datetime) -> Iterator[Obligation]:
    """It runs on after the resources are home, since their time must still be charged."""
    uncoded = all_requests().filter(
        among(ResourceRequest.objects.filter(its, awaits_code=True)),
        happened_at__lte=at,
        incident__fire_code="",
        incident__in_area=True,
        incident__voided_at=None,
        incident__merged_into=None,
    )
    rolled = defaultdict(list)
    for each in uncoded.exclude(state__in=(State.UNFILLED, State.CANCELLED)).order_by("happened_at"):
        if each.funding.lacks_fire_code:
            rolled[each.incident].append(each)
    for incident, (first, *others) in rolled.items():
        yield _about(first, first.ordering_center)(
            key=f"fire-code:{incident.pk}",
            kind="fire_code",
            title=f"FireCode for {incident.public_name}",
            reasons=(f"{counted(len(others) + 1, 'request')} went out on initial attack without one",),
            deadline=Deadline(first.happened_at + timedelta(minutes=settings.fire_code_minutes)),
            page=incident.get_absolute_url(),
            link=reverse("incident-fire-code", args=[incident.pk]),
            button="Enter",
        )
