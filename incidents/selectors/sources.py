"""Where each of an incident's values came from, and how it has changed."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from django.utils.text import capfirst

from incidents.models import Incident
from office.history import Change, changes, in_words

SHOWN_FIELDS = (
    "name", "category", "center", "protecting_unit", "unprotected_reason", "other_gacc", "discovered_at",
    "contained_at", "controlled_at", "out_at", "acres", "percent_contained", "latitude", "longitude", "place",
    "ownership", "cause", "fuel_group", "fuel_model", "commander", "organization", "full_suppression_percent",
    "personnel", "fire_code", "is_abcd_misc", "complex_name", "name_is_unsuitable", "remarks",
)  # fmt: skip

_BOOKKEEPING = (
    "id", "uuid", "former_fire_ids", "former_names", "center_is_assumed", "in_area", "percent_contained_since",
    "organization_since", "complex_irwin_id", "ics209_acres", "origin", "local_fields", "source_name",
    "source_modified_at", "entered_at", "edited_at", "active_until", "version",
)  # fmt: skip


@dataclass(frozen=True)
class SourcedValue:
    field: str
    label: str
    value: str
    came_from: str  # entered, imported or assumed
    by: str  # a person, or the file
    at: datetime | None
    imported_value: str | None  # what the source says instead


def sourced_values(incident: Incident, fields: Iterable[str] = SHOWN_FIELDS) -> list[SourcedValue]:
    differences = {difference.field: difference.imported_value for difference in incident.differences.all()}
    found = []
    for field in fields:
        is_empty = getattr(incident, field) in (None, "") or getattr(incident, field) is False
        if is_empty and field not in differences:
            continue
        if local := incident.local_fields.get(field):
            source = ("entered", local["by"], datetime.fromisoformat(local["at"]))
        elif field == "center" and incident.center_is_assumed:
            source = ("assumed", "", incident.entered_at)
        else:
            source = ("imported", incident.source_name, incident.source_modified_at or incident.entered_at)
        label = capfirst(getattr(Incident._meta.get_field(field), "verbose_name", field))
        value = in_words(incident, field, incident.center.zone)
        found.append(SourcedValue(field, label, value, *source, differences.get(field)))
    return found


def incident_history(incident: Incident) -> list[Change]:
    """Newest first."""
    versions = incident.history.select_related("history_user", "category", "center", "protecting_unit")
    return list(changes(versions.order_by("history_id"), zone=incident.center.zone, hidden=_BOOKKEEPING))[
        ::-1
    ]


def as_it_was(incident: Incident, version: int) -> Incident | None:
    past = incident.history.filter(version=version).first()
    return past.instance if past else None
