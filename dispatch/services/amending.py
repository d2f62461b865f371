"""Changing what a request says, and adding to it: its IROC number, and notes."""

from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.text import capfirst

from dispatch.models import (
    ResourceRequest,
)
from dispatch.rules.numbers import parse_number
from dispatch.selectors.codes import doubts_about_the_code
from dispatch.selectors.hands import concerned_with, everyone_on, orderers_of
from dispatch.selectors.requests import assignment_of
from dispatch.services.counting import recount
from dispatch.services.guards import check_fields, fresh_request, require_any
from dispatch.services.journal import Journal, Kind, journal
from dispatch.services.requests import settle_request
from office.data.history import in_words
from office.data.writing import time_gone_by
from office.models import User
from office.rules.text import Unreadable, as_sentence

_ONLY_BEFORE_PLACING = {"type", "named", "route", "is_initial_attack"}


def update_request(*, by: User | None, request_id: int, **changes: Any) -> Journal:
    """`changes` are those of `Need`."""
    with journal(by) as done:
        request = fresh_request(request_id)
        require_any(by, *orderers_of(request))
        done.requests.append(request)
        changes = {name: value for name, value in changes.items() if value != getattr(request, name)}
        if changes:
            _refuse_late_changes(request, changes)
            change_request(done, request, changes)
            if "needed_at" in changes and (out := assignment_of(request)):
                recount(out)
    return done


def _refuse_late_changes(request: ResourceRequest, changes: dict[str, Any]) -> None:
    if request.state not in ("open", "filled") and changes.keys() - {"charge_code"}:
        raise ValidationError(f"{request} is closed, so only its charge code can change.")
    if (request.is_placed or not request.is_open) and (
        fixed := sorted(changes.keys() & _ONLY_BEFORE_PLACING)
    ):
        raise ValidationError({fixed[0]: "This cannot change once it is placed. Recall it, or order anew."})
    if "type" in changes and changes["type"].catalog != request.type.catalog:
        raise ValidationError(
            {"type": f"{request.number} is numbered for its catalog. Cancel it, and order anew."}
        )


def change_request(done: Journal, request: ResourceRequest, changes: dict[str, Any]) -> None:
    zone = request.incident.center.zone
    before = {name: in_words(request, name, zone) for name in changes}
    for name, value in changes.items():
        setattr(request, name, value)
    if changes.keys() & {"type", "named"}:
        request.wanted = None
    settle_request(request)
    if "charge_code" in changes:
        done.warn(*doubts_about_the_code(request))
    request.save()
    said = (
        f"{capfirst(ResourceRequest._meta.get_field(name).verbose_name)}: "  # type: ignore[union-attr]
        f"{old or 'blank'} → {in_words(request, name, zone) or 'blank'}."
        for name, old in before.items()
    )
    done.record(request, Kind.CHANGED, " ".join(said), timezone.now(), tell=concerned_with(request))


def hand_over(
    *, by: User | None, request_id: int, iroc_number: str = "", happened_at: datetime | None = None
) -> Journal:
    """Record that it is in IROC, which makes it a formal order. A repeat mends the number."""
    with journal(by) as done:
        request = fresh_request(request_id)
        require_any(by, *everyone_on(request))
        done.requests.append(request)
        try:
            number = iroc_number.strip() and parse_number(iroc_number)
        except Unreadable as error:
            raise ValidationError({"iroc_number": str(error)}) from error
        if request.handed_over_at and number == request.iroc_number:
            return done
        others = request.incident.requests.exclude(pk=request.pk)
        if number and (other := others.filter(iroc_number=number).first()):
            raise ValidationError({"iroc_number": f"Our {other.number}, {other.need}, has that IROC number."})
        if other := others.filter(number=number, iroc_number="").first():
            done.warn(f"{number} is also our own number for {other.need}, until that has its IROC number.")
        if number and number[0] not in (request.number[0], request.type.catalog):
            done.warn(f"{number} is of another catalog than {request.number}. Check it.")
        at = time_gone_by(happened_at, request.incident.center.zone, field="happened_at")
        request.iroc_number, request.handed_over_at = number, request.handed_over_at or at
        check_fields(request)
        request.save()
        was = f" It is our {request.number}." if number not in ("", request.number) else ""
        done.record(request, Kind.NOTED, f"Entered in IROC.{was}", at)
    return done


def add_note(*, by: User | None, request_id: int, text: str, happened_at: datetime | None = None) -> Journal:
    """Who was tried, and what they said."""
    with journal(by) as done:
        request = fresh_request(request_id)
        require_any(by, *everyone_on(request))
        at = time_gone_by(happened_at, request.incident.center.zone, field="happened_at")
        done.record(request, Kind.NOTED, as_sentence(text), at)
        done.requests.append(request)
    return done
