"""What an approved report tells the incident's record, so that nobody types it there again."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Max

from incidents.models import Incident
from incidents.services import records
from incidents.services.editing import apply_changes
from incidents.services.guards import OF_ITS_FIRES
from incidents.services.shares import add_share
from incidents.wfigs.columns import fuel_of_model
from office.models import Unit, User
from office.rules.times import CLOCK_SLACK
from reporting.ics209.rules.filling import MEMBER_FIGURES, casualties, filled, other_measure, point_of
from reporting.ics209.rules.items import Values
from reporting.ics209.rules.lists import FUEL_MODELS
from reporting.ics209.selectors.drafts import Draft
from reporting.ics209.selectors.known import CASUALTY_FIELDS, COMMAND_FIELDS, SAME_FIELDS, to_the_minute

_NOT_OF_A_COMPLEX = (*OF_ITS_FIRES, "discovered_at", "latitude", "longitude")
_NEVER_BLANK = ("acres", "discovered_at")
# Where an error that the incident raises is shown on the form.
_ITEM_OF = {"discovered_at": "started_at", "latitude": "position", "longitude": "position"}


def tell_incident(draft: Draft, *, by: User | None) -> None:
    if draft.incident.merged_at:  # frozen
        return
    before = filled(draft.start, {})
    if not draft.report.corrects:  # a total that its resources have moved is news to the record too
        before["personnel"] = draft.incident.personnel
    at = draft.dated_at
    try:
        for was, row in zip(before.get("members", ()), draft.values.get("members", ()), strict=True):
            if was != row:
                _tell_member(draft, was, row, by=by)
        incident = records.fresh(draft.incident.pk)  # its members have changed its sums
        is_shared = _tell_shares(
            incident, before.get("shares", []), draft.values.get("shares", []), at=at, by=by
        )
        changes = _changes(draft, incident, _facts(before), _facts(draft.values))
        if incident.is_complex:
            # A team that is ordered to one of its fires stays on that record, and leaves it on release.
            left = (*_NOT_OF_A_COMPLEX, *(name for name in COMMAND_FIELDS if name not in draft.typed))
            changes = {name: value for name, value in changes.items() if name not in left}
        if changes or is_shared:
            _apply(draft, incident, changes, by=by)
    except ValidationError as error:
        faults = error.message_dict if hasattr(error, "error_dict") else {"members": error.messages}
        raise ValidationError({_ITEM_OF.get(name, name): texts for name, texts in faults.items()}) from error


def _facts(values: Values) -> dict[str, Any]:
    point, model = point_of(values), FUEL_MODELS.get(values.get("fuel_model", ""), "")
    facts = {name: values[name] for name in SAME_FIELDS if name in values} | {
        "discovered_at": values["started_at"],
        "latitude": point and point.latitude,
        "longitude": point and point.longitude,
        "structures_threatened": values["structures_threatened"],
        "structures_destroyed": values["structures_destroyed"],
        **{field: casualties(values, status) for status, field in CASUALTY_FIELDS.items()},
    }
    if "full_suppression_percent" in facts:  # the other strategies have it all
        facts["full_suppression_percent"] = facts["full_suppression_percent"] or 0
    if model:
        facts |= {"fuel_model": model, "fuel_group": str(fuel_of_model(model))}
    if other_measure(values):
        del facts["acres"]
    return facts


def _changes(draft: Draft, incident: Incident, was: dict[str, Any], now: dict[str, Any]) -> dict[str, Any]:
    """What the filer changed, and what the record lacks. A correction leaves alone what has moved on since."""

    changes = {}
    for name, value in now.items():
        held = to_the_minute(incident.discovered_at) if name == "discovered_at" else getattr(incident, name)
        if value == held or (value is None and name in _NEVER_BLANK):
            continue
        is_lacking = held in (None, "") and value not in (None, "")
        has_moved_on = (
            held != was.get(name) if draft.report.corrects else _is_newer(incident, name, draft.now)
        )
        if is_lacking or (value != was.get(name) and not has_moved_on):
            changes[name] = value
    return changes


def _is_newer(incident: Incident, name: str, approved_at: datetime) -> bool:
    """For a report entered afterwards. A size is a dated series, where an older one does no harm."""
    mark = incident.local_fields.get(name)
    return bool(
        mark
        and name != "acres"
        and datetime.fromisoformat(mark.get("as_of", mark["at"])) > approved_at + CLOCK_SLACK
    )


def _apply(draft: Draft, incident: Incident, changes: dict[str, Any], *, by: User | None) -> None:
    at = max(draft.dated_at, changes.get("discovered_at") or incident.discovered_at or draft.dated_at)
    since = incident.percent_contained_since
    is_outdated = (
        since and since > at and (changes.get("percent_contained") or 0) < (incident.percent_contained or 0)
    )
    if is_outdated and not draft.report.corrects:
        changes.pop("percent_contained", None)
    if "acres" in changes and not draft.keeps_its_size(incident, changes["acres"]):
        last_read = incident.readings.filter(happened_at__lte=draft.now).aggregate(at=Max("happened_at"))[
            "at"
        ]
        # A correction takes the place of the reading that it mends.
        at = (last_read or at) if draft.report.corrects else max(at, last_read or at)
    apply_changes(incident, changes, by=by, happened_at=at, reason="From its 209")


def _tell_member(draft: Draft, was: Values, row: Values, *, by: User | None) -> None:
    fire = records.fresh(row["incident"])
    if changes := _changes(draft, fire, was, {name: row[name] for name in MEMBER_FIGURES}):
        try:
            _apply(draft, fire, changes, by=by)
        except ValidationError as error:
            raise ValidationError(f"{fire.name}: {' '.join(error.messages)}") from error


def _tell_shares(
    incident: Incident, was: list[Values], now: list[Values], *, at: datetime, by: User | None
) -> bool:
    old, new = ({(r["protecting_unit"], r["ownership"]): r["acres"] for r in rows} for rows in (was, now))
    changed = {
        land: acres
        for land, acres in (dict.fromkeys(old, Decimal(0)) | new).items()
        if acres != old.get(land)
    }
    for (code, ownership), acres in changed.items():
        if unit := Unit.objects.filter(code=code).first():  # a correction may name one by its old ID
            latest = incident.shares.aggregate(at=Max("happened_at"))["at"]
            add_share(incident, unit, ownership, acres, at=max(at, latest or at), by=by)
    return bool(changed)
