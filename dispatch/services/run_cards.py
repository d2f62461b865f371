"""Keeping a center's run cards, and sending one."""

from collections.abc import Collection, Sequence
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils import timezone

from dispatch.models import ResponseZone, RunCard, RunCardLine, RunCardSending
from dispatch.models.run_cards import MOST_LINES
from dispatch.rules.run_cards import DANGER_LEVELS
from dispatch.selectors.run_cards import (
    Proposal,
    all_cards,
    all_zones,
    card_for,
    card_version,
    is_spent,
    propose,
)
from dispatch.services.guards import check_fields
from dispatch.services.journal import Journal, Kind, journal
from dispatch.services.ordering import ask_for
from dispatch.services.requests import make_requests, require_ordering_center
from incidents.models import Incident
from incidents.rules.locations import checked_point
from incidents.services import records
from office.data.writing import require, save, write
from office.models import Center, Unit, User
from office.rules.roles import Action
from office.rules.text import Unreadable, listed, quoted
from office.rules.times import show_time
from office.selectors.units import find_by_code
from office.services.mail import queue_email


def save_zone(*, by: User | None, zone_id: int | None = None, **facts: Any) -> ResponseZone:
    with write():
        zone = all_zones().get(pk=zone_id) if zone_id else ResponseZone(center=facts["center"])
        require(by, Action.SET_ORDERING_TERMS, zone.center)
        if facts.pop("center", zone.center) != zone.center:
            raise ValidationError({"center": "A zone stays with its center. Add another there."})
        if zone.center.kind in (Center.Kind.GACC, Center.Kind.OUTSIDE):
            raise ValidationError({"center": "Run cards are a local center's."})
        vars(zone).update(facts)
        _settle_zone(zone)
        save(zone, by=by)
    return zone


def _settle_zone(zone: ResponseZone) -> None:
    zone.name = " ".join(zone.name.split())
    try:
        codes = [find_by_code(Unit, typed).code for typed in zone.units.replace(",", " ").split()]
    except Unreadable as error:
        raise ValidationError({"units": str(error)}) from error
    zone.units = " ".join(dict.fromkeys(codes))
    if (zone.latitude is None) != (zone.longitude is None):
        raise ValidationError({"latitude": "Give both the latitude and the longitude, or neither."})
    if typed := zone.point:
        try:
            point = checked_point(typed.latitude, typed.longitude)
        except Unreadable as error:
            raise ValidationError({"latitude": str(error)}) from error
        zone.latitude, zone.longitude = point.latitude, point.longitude
    check_fields(zone)
    others = all_zones().filter(center=zone.center).exclude(pk=zone.pk or 0)
    if any(other.name.lower() == zone.name.lower() for other in others):
        raise ValidationError({"name": f"{zone.center} has a zone of that name."})


def save_card(
    *,
    by: User | None,
    card_id: int | None = None,
    lines: Sequence[RunCardLine] | None = None,
    version: int | None = None,
    **facts: Any,
) -> RunCard:
    """`lines` are unsaved, and take the place of all that it had. `version` is the one that the person saw."""
    with write():
        card = all_cards().get(pk=card_id) if card_id else RunCard(**facts)
        require(by, Action.SET_ORDERING_TERMS, card.zone.center)
        if card_id and version is not None and version != card_version(card):
            raise ValidationError(
                f"Someone changed this card while you were typing. It now sends {card.sends}. "
                "Save again to put yours in its place.",
                code="changed",
            )
        if not card_id and card.zone.cards.filter(danger_level=card.danger_level).exists():
            raise ValidationError({"danger_level": f"There is a card for {card} already. Edit that one."})
        vars(card).update({name: facts[name] for name in ("notify", "is_active") if name in facts})
        if lines is not None or not card_id:
            _check_lines(lines or ())
            card.sends = "; ".join(map(str, lines or ()))
        _settle_contacts(card)
        check_fields(card)
        save(card, by=by, reason=f"{card.get_danger_level_display()} card")
        if lines is not None:
            card.lines.all().delete()
            for line in lines:
                line.card = card
            RunCardLine.objects.bulk_create(lines)
        return all_cards().get(pk=card.pk)


def _check_lines(lines: Sequence[RunCardLine]) -> None:
    if not 1 <= len(lines) <= MOST_LINES:
        raise ValidationError({"lines": f"Give the card 1 to {MOST_LINES} lines."})
    seen = set()
    for line in lines:
        if bool(line.type) == bool(line.resource):
            raise ValidationError({"lines": "A line is a type with a count, or one named resource."})
        if line.resource and line.count != 1:
            raise ValidationError({"lines": f"There is only one {line.resource}. Order more by their type."})
        if line.its_type.is_supply:
            raise ValidationError({"lines": "Supplies have no status, so a run card does not send them."})
        if (what := line.resource or line.type) in seen:
            raise ValidationError({"lines": f"{what} is on the card twice."})
        seen.add(what)
        check_fields(line)


def _settle_contacts(card: RunCard) -> None:
    card.notify = "\n".join(contact.words for contact in card.contacts)
    for address in (address for contact in card.contacts for address in contact.addresses):
        try:
            validate_email(address)
        except ValidationError as error:
            raise ValidationError({"notify": f"{quoted(address)} is not an email address."}) from error


def proposal_for(incident: Incident, center: Center, zone: ResponseZone, danger_level: int) -> Proposal:
    """Refused if there is no card to propose."""
    if zone.center_id != incident.center_id or not zone.is_active:
        raise ValidationError({"zone": f"Choose a zone that {incident.center} has in use."})
    if not (card := card_for(zone, danger_level)):
        level = DANGER_LEVELS[danger_level].lower()
        raise ValidationError({"danger_level": f"{zone} has no card for {level} danger or below."})
    return propose(card, incident, center, timezone.now())


def send_card(
    *,
    by: User | None,
    incident_id: int,
    zone_id: int,
    danger_level: int,
    resource_ids: Collection[int] | None = None,
) -> tuple[RunCardSending, Journal]:
    """All of it is done, or none. `resource_ids` are those that the person saw proposed."""
    with journal(by) as done:
        incident = records.fresh(incident_id)
        center = require_ordering_center(by, incident)
        if incident.category_id != "WF" or incident.out_at:
            raise ValidationError("A run card is for a wildfire that is not out. Use Order instead.")
        proposal = proposal_for(incident, center, all_zones().get(pk=zone_id), danger_level)
        card = proposal.card
        if is_spent(proposal, incident):
            raise ValidationError(f"{incident.name} has had this card, and all that it lists is ordered.")
        if resource_ids is not None and set(resource_ids) != set(proposal.resource_ids):
            raise ValidationError("What the card would send has changed. Look it over, and send again.")
        for pick in proposal.picks:
            [request] = make_requests(done, incident, center, type=pick.type, is_initial_attack=True)
            if pick.candidate:
                ask_for(done, request, pick.candidate.resource)
                done.warn(*pick.candidate.warnings)
            else:
                done.warn(f"{request}, {pick.type}, stays open. {pick.why_not}.")
        return _notify(done, incident, card, danger_level), done


def _notify(done: Journal, incident: Incident, card: RunCard, danger_level: int) -> RunCardSending:
    sending = RunCardSending.objects.create(
        card=card,
        incident=incident,
        danger_level=danger_level,
        emailed=[contact.words for contact in card.contacts if contact.addresses],
        calls=[contact.words for contact in card.contacts if not contact.addresses],
        happened_at=records.time_in_life(incident, None),
        entered_by=done.by,
    )
    queue_email(
        recipients=[address for contact in card.contacts for address in contact.addresses],
        subject=f"Initial attack: {incident.public_name}, {card.zone}",
        body=_email(sending, done.summary),
    )
    said = f"Run card: {card}."
    said += f" Emailed: {'; '.join(sending.emailed)}." if sending.emailed else ""
    said += f" To call: {'; '.join(sending.calls)}." if sending.calls else ""
    if done.requests:
        done.record(done.requests[-1], Kind.NOTED, said, sending.happened_at)
    else:
        records.log(incident, f"{said} All that it lists was ordered already.", by=done.by)
    done.warnings[:0] = [f"Now call {listed(sending.calls)}."] if sending.calls else []
    return sending


def _email(sending: RunCardSending, orders: str) -> str:
    incident = sending.incident
    lines = [
        f"{incident.center} sent its run card for {sending.card.zone} to {incident.public_name} "
        f"({incident.short_id}), {show_time(sending.happened_at, incident.center.zone)}.",
        f"Fire danger: {sending.get_danger_level_display().lower()}.",
        incident.place,
        incident.point.in_minutes if incident.point else "",
        orders,
        settings.BASE_URL + incident.get_absolute_url(),
    ]
    return "\n".join(filter(None, lines))
