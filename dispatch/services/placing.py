"""A request's way along the channels, and back."""

from datetime import datetime

from django.core.exceptions import ValidationError
from django.utils import timezone

from dispatch.models import Notice, ResourceRequest
from dispatch.rules.channels import NICC, Channel, Way, channel
from dispatch.selectors.hands import concerned_with, orderers_of
from dispatch.selectors.neighborhood import neighborhood, order_of
from dispatch.selectors.requests import with_subordinates
from dispatch.services.guards import (
    WrongChannel,
    fresh_request,
    fresh_resource,
    held_request,
    refuse_unless_open,
    require_any,
    step_time,
)
from dispatch.services.journal import Journal, Kind, journal
from dispatch.services.notices import give_notice
from dispatch.services.numbering import under_a_new_number
from incidents.models.choices import Gacc
from incidents.services import records
from office.models import Center, User
from office.rules.text import Unreadable, as_sentence
from office.rules.unit_ids import is_bare, parse_unit_id
from office.selectors.area import area_centers, current_area, gacc_center
from office.selectors.units import find_by_code

State = ResourceRequest.State


def party_meant(text: str, request: ResourceRequest) -> str:
    """A center's unit ID in any spelling, GACC, NICC, another area's code, or the end of its special route."""
    typed = text.strip().upper()
    if request.route and typed == request.route.through.upper():
        return request.route.through
    if typed in ("GACC", *current_area().gacc_codes):
        return gacc_center().code
    try:
        return (
            typed
            if typed in Gacc.values
            else find_by_code(Center, typed).code
            if is_bare(typed)
            else parse_unit_id(typed)
        )
    except Unreadable as error:
        raise ValidationError({"to": str(error)}) from error


def allowed_channel(request: ResourceRequest, to: str) -> Channel:
    found = channel(neighborhood(timezone.now()), order_of(request), to)
    if not found.is_allowed:
        raise WrongChannel(found)
    return found


def refuse_while_outside(request: ResourceRequest) -> None:
    if request.outside_party:
        raise ValidationError(
            f"{request} is with {request.outside_party}. Record their answer, or recall it first."
        )


def travelling_with(request: ResourceRequest) -> list[ResourceRequest]:
    """Itself, and its open subordinates that are in the same hands."""
    return [each for each in with_subordinates(request) if each.is_open and each.is_with == request.is_with]


def place_request(
    *,
    by: User | None,
    request_id: int,
    to: str,
    wanted_id: int | None = None,
    happened_at: datetime | None = None,
) -> Journal:
    """`wanted_id` is the resource that the dispatcher has in mind there."""
    with journal(by) as done:
        request = held_request(by, request_id)
        refuse_while_outside(request)
        to, at = party_meant(to, request), step_time(request, happened_at)
        if to == request.holder.code:
            raise ValidationError({"to": f"{request} is with {to} already."})
        if wanted_id and not request.named:
            request.wanted = fresh_resource(wanted_id)
        place(done, request, to, at, with_its_subordinates=True)
        done.requests.append(request)
    return done


def place(
    done: Journal, request: ResourceRequest, to: str, at: datetime, *, with_its_subordinates: bool = False
) -> None:
    """The caller has checked permission."""
    found = allowed_channel(request, to)
    done.warn(found.warning)
    center, placing = area_centers().filter(code=to).first(), request.holder
    _, *subordinates = travelling_with(request) if with_its_subordinates else [request]
    _hand_to(done, request, center, to, at)
    for each in subordinates:
        try:
            allowed_channel(each, to)
        except WrongChannel as refusal:
            done.warn(f"{each} stays with {placing}. {refusal.message}")
        else:
            _hand_to(done, each, center, to, max(at, each.stands_since))
    if found.way is Way.ROUTE and request.route and request.route.follow_up:
        text = f"{request.route.follow_up}: {request}, {request.incident.public_name}"
        give_notice(done, Notice.Kind.FOLLOW_UP, text, center=placing, at=at, request=request)
    named = request.wanted if found.way is Way.GACC and goes_straight_through(request) else None
    if named and named.center not in (request.ordering_center, request.holder) and not named.in_ready_reserve:
        place(done, request, named.center.code, at)


def goes_straight_through(request: ResourceRequest) -> bool:
    return bool(request.named) and not request.funding.is_suppression


def _hand_to(done: Journal, request: ResourceRequest, center: Center | None, to: str, at: datetime) -> None:
    if center:
        from_the_gacc = request.holder.kind == Center.Kind.GACC
        request.holder, request.came_through_gacc = (
            center,
            from_the_gacc and center != request.ordering_center,
        )
    if (wanted := request.wanted) and wanted.center != center and to != gacc_center().code:
        if request.named:
            done.warn(
                f"{request} is a name request for {wanted}, whom {wanted.center} dispatches, and not {to}."
            )
        else:
            request.wanted = None
    request.outside_party = "" if center else to
    request.came_back, request.nicc_can_fill_at, request.stands_since = "", None, at
    request.save()
    done.record(request, Kind.PLACED, f"Placed with {to}.", at, tell=filter(None, [center]))


def send_back(
    *,
    by: User | None,
    request_id: int,
    is_unable: bool,
    reason: str = "",
    happened_at: datetime | None = None,
) -> Journal:
    """Unable to fill, or returned with a reason, to whoever placed it. The ordering center's own word closes it."""
    with journal(by) as done:
        request = held_request(by, request_id)
        if not is_unable or (request.named and request.is_placed):
            _check_return(request, reason)
        at, who = step_time(request, happened_at), request.is_with
        said = f"{who} {'is unable to fill' if is_unable else 'returned it'}"
        said += f": {as_sentence(reason)}" if reason.strip() else "."
        for each in travelling_with(request):
            each.was_returned_by_nicc |= who == NICC
            each.state = each.state if each.is_placed else State.UNFILLED
            _go_back(each, said, at)
            done.record(each, Kind.UNABLE if is_unable else Kind.RETURNED, said, at, tell=[each.holder])
        done.requests.append(request)
    return done


def _check_return(request: ResourceRequest, reason: str) -> None:
    """Also of a name request that goes back as unable to fill."""
    if not request.is_placed:
        raise ValidationError(f"{request} is placed with nobody, so there is nobody to return it to.")
    if not reason.strip():
        raise ValidationError({"reason": "Say why it goes back."})
    is_with_the_gacc = request.holder.kind == Center.Kind.GACC and not request.outside_party
    if is_with_the_gacc and goes_straight_through(request) and not request.came_back:
        raise ValidationError(
            "Name requests: one on severity or other non-suppression funds is processed without delay. Place it onward."
        )


def placed_by(request: ResourceRequest) -> Center:
    if request.outside_party:
        return request.holder
    return gacc_center() if request.came_through_gacc else request.ordering_center


def _go_back(request: ResourceRequest, said: str, at: datetime) -> None:
    request.holder = placed_by(request)
    request.outside_party, request.came_through_gacc, request.nicc_can_fill_at = "", False, None
    request.came_back, request.stands_since = said[:600], max(at, request.stands_since)
    request.wanted = request.wanted if request.named else None
    request.save()


def recall_request(*, by: User | None, request_id: int, happened_at: datetime | None = None) -> Journal:
    """Whoever placed it takes it back unanswered."""
    with journal(by) as done:
        request = fresh_request(request_id)
        refuse_unless_open(request)
        require_any(by, placed_by(request))
        if not request.is_placed:
            raise ValidationError(f"{request} is placed with nobody.")
        at, was_with, said = (
            step_time(request, happened_at),
            request.holder,
            f"Recalled from {request.is_with}.",
        )
        for each in travelling_with(request):
            _go_back(each, "", at)
            done.record(each, Kind.RECALLED, said, at, tell=[was_with, each.holder])
        done.requests.append(request)
    return done


def nicc_can_fill(*, by: User | None, request_id: int, happened_at: datetime | None = None) -> Journal:
    """NICC's word, which stops its clock."""
    with journal(by) as done:
        request = fresh_request(request_id)
        refuse_unless_open(request)
        require_any(by, gacc_center())
        if request.outside_party != NICC:
            raise ValidationError(f"{request} is with {request.is_with}, and not with NICC.")
        at = step_time(request, happened_at)
        for each in travelling_with(request):
            if not each.nicc_can_fill_at:
                each.nicc_can_fill_at = at
                each.save()
                done.record(each, Kind.NOTED, "NICC can fill it.", at, tell=[each.ordering_center])
        done.requests.append(request)
    return done


def can_be_reordered(request: ResourceRequest) -> bool:
    is_closed_unfilled = request.state in (State.UNFILLED, State.CANCELLED)
    return is_closed_unfilled or (request.is_open and request.was_returned_by_nicc)


def reorder(
    *, by: User | None, request_id: int, to: str = "", happened_at: datetime | None = None
) -> Journal:
    """The same need under a new number, linked to the old, which closes as unable to fill."""
    with journal(by) as done:
        old = fresh_request(request_id)
        require_any(by, *orderers_of(old), *[old.holder] * old.is_open)
        if later := old.replaced_by.first():
            raise ValidationError(f"{old} is ordered again already, as {later}.")
        if not can_be_reordered(old):
            raise ValidationError(f"{old} has not been returned by NICC, nor closed unfilled.")
        if old.is_open:
            refuse_while_outside(old)
        incident, at = records.fresh(old.incident_id), step_time(old, happened_at)
        copies: dict[int | None, ResourceRequest | None] = {old.parent_id: old.parent}
        for each in travelling_with(old) if old.is_open else [old]:
            new = under_a_new_number(done, each, incident, parent=copies.get(each.parent_id), at=at)
            new.holder = each.holder if each.is_open else each.ordering_center
            new.came_through_gacc &= each.is_open
            new.state, new.came_back, new.filled_with, new.stands_since = State.OPEN, "", "", at
            new.outside_party, new.nicc_can_fill_at = "", None
            new.awaits_code = new.funding.lacks_fire_code
            new.save()
            copies[each.pk] = new
            each.state = State.UNFILLED if each.is_open else each.state
            each.save()
            done.record(each, Kind.NOTED, f"Ordered again as {new}.", at, tell=concerned_with(each))
            done.record(new, Kind.ORDERED, f"Ordered {new.need}, in place of {each}.", at)
            done.requests.append(new)
        if to:
            require_any(by, done.requests[0].holder)
            place(done, done.requests[0], party_meant(to, old), at, with_its_subordinates=True)
    return done
