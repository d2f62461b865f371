from datetime import date
from typing import TypedDict, Unpack

from django.core.exceptions import ValidationError
from django.utils import timezone

from dispatch.services.guards import check_fields
from office.data.writing import require, save, write
from office.models import User
from office.rules.roles import Action
from office.rules.text import printable
from office.rules.times import local_day
from office.selectors.area import current_area
from preparedness.models import Outlook
from preparedness.rules.outlooks import usual_last_date


class Narrative(TypedDict, total=False):
    kind: str
    issued_date: date | None
    last_date: date | None
    headline: str
    text: str
    is_withdrawn: bool


def save_outlook(*, by: User | None, outlook_id: int | None = None, **given: Unpack[Narrative]) -> Outlook:
    require(by, Action.KEEP_OUTLOOKS)
    with write():
        outlook = Outlook.objects.get(pk=outlook_id) if outlook_id else Outlook(written_by=by)
        vars(outlook).update(given)
        outlook.headline, outlook.text = printable(outlook.headline), printable(outlook.text)
        outlook.issued_date = outlook.issued_date or local_day(timezone.now(), current_area().zone)
        outlook.last_date = outlook.last_date or usual_last_date(outlook.kind, outlook.issued_date)
        check_fields(outlook)
        if outlook.last_date < outlook.issued_date:
            raise ValidationError({"last_date": "It cannot end before it is issued."})
        save(outlook, by=by)
    return outlook
