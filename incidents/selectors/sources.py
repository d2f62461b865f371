"""Where each of an incident's values came from, and how it has changed."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from django.utils.text import capfirst

from incidents.models import Incident
from incidents.rules.families import Figures
from office.data.history import Change, changes, in_words

SHOWN_FIELDS = (
    "name", "category", "center", "protecting_unit", "unprotected_reason", "other_gacc", "discovered_at",
    "contained_at", "controlled_at", "out_at", "acres", "percent_contained", "latitude", "longitude", "place",
    "ownership", "cause", "fuel_group", "fuel_model", "commander", "organization", "full_suppression_percent",
    "personnel", "cost", "fatalities", "injuries", "structures_destroyed", "structures_threatened", "fire_code",
    "is_abcd_misc", "charge_method", "charge_reason", "complex", "name_is_unsuitable", "remarks",
)  # fmt: skip

_BOOKKEEPING = (
    "id", "uuid", "former_fire_ids", "former_names", "center_is_assumed", "in_area", "percent_contained_since",
    "organization_since", "complex_irwin_id", "ics209_acres", "origin", "local_fields", "source_name",
    "source_modified_at", "entered_at", "edited_at", "active_until", "has_open_orders", "version",
    "joined_complex_at", "source_acres",
    "on_its_own_at",
)  # fmt: skip

_LABELS = {"position": "Point of origin", "origin": "Record"}

_REVIEWED_TOGETHER = {
    "latitude": "position", "longitude": "position", "in_area": "other_gacc", "center_is_assumed": "center",
    "is_abcd_misc": "fire_code", "is_complex_member": "complex", "complex_name": "complex",
    "complex_irwin_id": "complex",
}  # fmt: skip


@dataclass(frozen=True)
class SourcedValue:
    field: str
    label: str
    value: str
    came_from: str  # entered, imported, assumed, or derived from other records
    by: str  # a person, or the file
    at: datetime | None
    imported_value: str | None  # what the source says instead
    difference_id: int | None


def reviewed_as(column: str) -> str:
    """Columns that only make sense together are one question in the review queue."""
    return _REVIEWED_TOGETHER.get(column, column.removesuffix("_id"))


def label_of(field: str) -> str:
    if field in _LABELS:
        return _LABELS[field]
    return str(capfirst(getattr(Incident._meta.get_field(field), "verbose_name", field)))


def ours_in_words(incident: Incident, field: str) -> str:
    if field == "position":
        return str(incident.point or "")
    return incident.its_complex if field == "complex" else in_words(incident, field, incident.center.zone)


def sourced_values(incident: Incident, fields: Iterable[str] = SHOWN_FIELDS) -> list[SourcedValue]:
    differences = {difference.field: difference for difference in incident.differences.all()}
    found = []
    for field in fields:
        value = "" if getattr(incident, field) is False else ours_in_words(incident, field)
        difference = differences.pop(reviewed_as(field), None)
        if value or difference:
            told = (difference.imported_value, difference.pk) if difference else (None, None)
            found.append(SourcedValue(field, label_of(field), value, *_source(incident, field), *told))
    return found


def _source(incident: Incident, field: str) -> tuple[str, str, datetime | None]:
    is_entered = incident.origin == Incident.Origin.ENTERED
    if incident.is_complex and field in Figures.__annotations__ and (is_entered or incident.members.exists()):
        return "derived", "", None
    if local := incident.local_fields.get(field):
        return "entered", local["by"], datetime.fromisoformat(local["at"])
    if field == "center" and incident.center_is_assumed:
        return "assumed", "", incident.entered_at
    if (field == "out_at" and incident.merged_at) or not incident.source_name:
        return "derived", "", None
    return "imported", incident.source_name, incident.source_modified_at or incident.entered_at


def incident_history(incident: Incident) -> list[Change]:
    """Newest first."""
    related = ("category", "center", "protecting_unit", "complex", "merged_into", "duplicate_of")
    versions = incident.history.select_related("history_user", *related)
    return list(changes(versions.order_by("history_id"), zone=incident.center.zone, hidden=_BOOKKEEPING))[
        ::-1
    ]


def as_it_was(incident: Incident, version: int) -> Incident | None:
    past = incident.history.filter(version=version).first()
    return past.instance if past else None
