from datetime import date
from typing import TypedDict, Unpack

from django.core.exceptions import ValidationError
from django.utils import timezone

from dispatch.services.guards import check_fields
from office.data.writing import require, save, write
from office.models import User
from office.rules.roles import Action
from office.rules.text import printable
from preparedness.models import PlannedEvent, WorksheetSettings
from preparedness.services.recalculating import recalculate


class Plan(TypedDict, total=False):
    name: str
    first_date: date
    last_date: date | None
    is_cancelled: bool


def save_event(*, by: User | None, event_id: int | None = None, **given: Unpack[Plan]) -> PlannedEvent:
    require(by, Action.KEEP_WORKSHEET)
    with write():
        event = PlannedEvent.objects.get(pk=event_id) if event_id else PlannedEvent()
        vars(event).update(given)
        event.name, event.last_date = printable(event.name), event.last_date or event.first_date
        check_fields(event)
        if event.last_date < event.first_date:
            raise ValidationError({"last_date": "It cannot end before it begins."})
        same = PlannedEvent.objects.filter(name__iexact=event.name, is_cancelled=False).exclude(pk=event.pk)
        if not event.is_cancelled and same.filter(
            first_date__lte=event.last_date, last_date__gte=event.first_date
        ):
            raise ValidationError({"name": "An event of this name is planned for those days already."})
        save(event, by=by)
        recalculate(WorksheetSettings.current(), timezone.now(), by=by)
    return event
