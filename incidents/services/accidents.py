"""Entrapments, fatalities and serious injuries, and the record of who was told."""

from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone

from incidents.models import Accident, Incident
from incidents.rules.accidents import CALL_GACC, NOTICES, Kind, Notice, notices_for
from incidents.selectors.incidents import is_on_team
from incidents.services import records
from incidents.signals import accident_recorded, accident_withdrawn
from office.data.writing import require, save, write
from office.models import User
from office.rules.roles import Action
from office.rules.times import show_time
from office.selectors.area import gacc_center

MAX_PEOPLE = 999
COUNTED_IN: dict[str, str] = {Kind.FATALITY: "fatalities", Kind.SERIOUS_INJURY: "injuries"}


def record_accident(
    *,
    by: User | None,
    incident_id: int,
    kind: str,
    people: int = 1,
    care: str = "",
    happened_at: datetime | None = None,
    **notices: datetime | None,
) -> Accident:
    """`notices` are the times of those given already, like `gacc_called_at`."""
    with write():
        incident = records.fresh(incident_id)
        _require_reporter(by, incident)
        accident = Accident(incident=incident, kind=Kind(kind).value, people=people, care=care, entered_by=by)
        accident.happened_at = records.time_in_life(incident, happened_at)
        _check(accident)
        records.log(incident, f"{accident}.", by=by, happened_at=accident.happened_at)
        _note_notices(accident, notices, by=by)
        save(accident, by=by)
        count_casualties(incident, accident, +1, by=by)
        records.store(incident, by=by, reason=accident.get_kind_display())
        accident_recorded.send(Accident, accident=accident, by=by)
    return accident


def update_accident(*, by: User | None, accident_id: int, **changes: Any) -> Accident:
    """Record a notice by its time, clear one with None, or correct `people`, `care` or `happened_at`."""
    with write():
        accident, incident = _standing(accident_id)
        changes = {name: value for name, value in changes.items() if value != getattr(accident, name)}
        facts: dict[str, Any] = {
            name: changes.pop(name) for name in ("people", "care", "happened_at") if name in changes
        }
        if facts or not changes:
            _require_reporter(by, incident)
        if facts:
            count_casualties(incident, accident, -1, by=by)
            vars(accident).update(facts)
            accident.happened_at = records.time_in_life(incident, accident.happened_at)
            _check(accident)
            count_casualties(incident, accident, +1, by=by)
            when = show_time(accident.happened_at, incident.center.zone)
            records.log(incident, f"Corrected: {str(accident).lower()}, at {when}.", by=by)
        if facts or changes:
            _note_notices(accident, changes, by=by)
            if any(
                at and at + records.MINUTE < accident.happened_at for at in accident.notices_given.values()
            ):
                raise ValidationError(
                    {"happened_at": "That is after a notice of it was given. Correct that first."}
                )
            save(accident, by=by)
            records.store(incident, by=by)
            accident_recorded.send(Accident, accident=accident, by=by)
    return accident


def withdraw_accident(*, by: User | None, accident_id: int) -> Accident:
    """Take back one recorded in error. Its clocks stop."""
    with write():
        accident, incident = _standing(accident_id)
        _require_reporter(by, incident)
        accident.withdrawn_at = timezone.now()
        save(accident, by=by, reason="Taken back")
        count_casualties(incident, accident, -1, by=by)
        records.store(incident, by=by, reason=f"{accident.get_kind_display()} taken back")
        records.log(incident, f"Taken back: {str(accident).lower()}.", by=by)
        accident_withdrawn.send(Accident, accident=accident, by=by)
    return accident


def count_casualties(incident: Incident, accident: Accident, sign: int, *, by: User | None = None) -> None:
    """The incident's own figure follows, so that nobody enters it twice."""
    if name := COUNTED_IN.get(accident.kind):
        setattr(incident, name, max((getattr(incident, name) or 0) + sign * accident.people, 0))
        records.mark_local(incident, [name], by=by or accident.entered_by)


def _standing(accident_id: int) -> tuple[Accident, Incident]:
    accident = Accident.objects.get(pk=accident_id)
    if accident.withdrawn_at:
        raise ValidationError("This was taken back. Record it again if it did happen.")
    accident.incident = records.fresh(accident.incident_id, merged_too=True)  # a merge stops no clock
    return accident, accident.incident


def _require_reporter(by: User | None, incident: Incident) -> None:
    require(by, Action.REPORT_ACCIDENTS, incident.center, own_incident=is_on_team(by, incident))


def _check(accident: Accident) -> None:
    if not 1 <= accident.people <= MAX_PEOPLE:
        raise ValidationError({"people": f"Give a number from 1 to {MAX_PEOPLE}."})


def _note_notices(accident: Accident, times: dict[str, datetime | None], *, by: User | None) -> None:
    for notice in NOTICES:
        if notice.field in times and times[notice.field] != getattr(accident, notice.field):
            _note_notice(accident, notice, times[notice.field], by=by)


def _note_notice(accident: Accident, notice: Notice, at: datetime | None, *, by: User | None) -> None:
    incident = accident.incident
    if notice.is_the_gaccs:
        require(by, Action.NOTIFY_FOR_GACC, gacc_center())
    else:
        _require_reporter(by, incident)
    if notice not in notices_for(accident.kind):
        raise ValidationError(
            {notice.field: "That is owed for an entrapment or a fatality, not for an injury."}
        )
    if at:
        at = records.time_in_life(incident, at, field=notice.field)
        if at + records.MINUTE < accident.happened_at:
            when = show_time(accident.happened_at, incident.center.zone)
            raise ValidationError({notice.field: f"That is before it happened, {when}."})
        if notice.is_the_gaccs and not accident.gacc_called_at:  # it could not pass on what it had not heard
            setattr(accident, CALL_GACC.field, at)
    setattr(accident, notice.field, at)
    text = f"{accident.get_kind_display()}: {notice.done}{'' if at else ', taken back'}."
    records.log(incident, text, by=by, happened_at=at)
