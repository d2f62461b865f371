from datetime import datetime

from django.core.exceptions import ValidationError
from django.utils import timezone

from incidents.services import records
from incidents.services.accidents import record_accident, withdraw_accident
from office.data.writing import save, write
from office.models import User
from office.rules.roles import Action
from reporting.ics209.models import Ics209Mark
from reporting.ics209.rules.facts import ACCIDENT_MARKS, GACC_MARKS, Mark
from reporting.ics209.selectors.filers import marks_in_use
from reporting.ics209.selectors.owed import current_standard
from reporting.ics209.services.filings import reportable


def action_for(kind: str) -> Action:
    return Action.DIRECT_ICS209 if kind in GACC_MARKS else Action.FILE_ICS209


def add_mark(
    *, by: User | None, incident_id: int, kind: str, remark: str = "", happened_at: datetime | None = None
) -> Ics209Mark:
    with write():
        incident = reportable(incident_id, by, action_for(kind))
        if kind not in (*marks_in_use(current_standard()), *ACCIDENT_MARKS):
            raise ValidationError(
                {"kind": "This area's ICS-209 rules do not use that. An admin can change them."}
            )
        if kind in ACCIDENT_MARKS:  # it has clocks of its own, and leaves its mark by a signal
            accident = record_accident(by=by, incident_id=incident_id, kind=kind, happened_at=happened_at)
            return accident.marks.get()  # without the remark, which could name the victim
        at = records.time_in_life(incident, happened_at)
        mark = Ics209Mark(
            incident=incident, kind=Mark(kind).value, remark=remark, happened_at=at, entered_by=by
        )
        save(mark, by=by)
        records.store(incident, by=by)
        records.log(incident, f"{mark}{': ' if remark else '.'}{remark}", by=by, happened_at=at)
    return mark


def withdraw_mark(*, by: User | None, mark_id: int) -> Ics209Mark:
    with write():
        mark = Ics209Mark.objects.get(pk=mark_id)
        incident = reportable(mark.incident_id, by, action_for(mark.kind))
        if mark.withdrawn_at:
            raise ValidationError("This is taken back already.")
        if mark.accident_id:
            withdraw_accident(by=by, accident_id=mark.accident_id)
            return Ics209Mark.objects.get(pk=mark_id)
        mark.withdrawn_at = timezone.now()
        save(mark, by=by, reason="Taken back")
        records.store(incident, by=by)
        records.log(incident, f"Taken back: {mark}.", by=by)
    return mark
