"""Incidents under today's WFIGS column names. Importing an export gives the same export."""

import json
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any
from uuid import UUID

from django.db.models import F, QuerySet

from incidents.models import Incident
from incidents.models.choices import Cause, FuelGroup, Organization, Ownership, ReportStatus
from incidents.rules.identifiers import parse_fire_id
from incidents.rules.life import STAGES
from incidents.wfigs import columns
from office.rules.unit_ids import compact
from office.selectors.area import current_area
from office.tables.writing import TABLE_WRITERS, Value

FORMATS = ("csv", "xlsx", "geojson")
COLUMNS = [
    "UniqueFireIdentifier", "IrwinID", "LocalIncidentIdentifier", "IncidentName", "IncidentTypeKind",
    "IncidentTypeCategory", "GACC", "DispatchCenterID", "POOProtectingUnit", "POOLandownerCategory",
    "IncidentShortDescription", "FireDiscoveryDateTime", "ContainmentDateTime", "ControlDateTime",
    "FireOutDateTime", "IncidentSize", "PercentContained", "FireCause", "PredominantFuelGroup",
    "PrimaryFuelModel", "IncidentManagementOrganization", "FireStrategyFullSuppPercent",
    "TotalIncidentPersonnel", "FireCode", "ABCDMisc", "ICS209ReportStatus", "ICS209ReportDateTime",
    "ICS209ReportForTimePeriodFrom", "ICS209ReportForTimePeriodTo", "IsCpxChild", "CpxName", "CpxID",
    "EstimatedCostToDate", "MergedParent", "MergedParentID", "MergedDateTime", "FinalAcres",
    "ModifiedOnDateTime_dt", "x", "y",
]  # fmt: skip

# Plain values: whole records, each with its complex and its parent, take several times as long to load.
_FIELDS = [
    "unique_fire_id", "irwin_id", "name", "category__kind", "category_id", "in_area", "other_gacc",
    "center_is_assumed", "center__code", "protecting_unit__code", "ownership", "place", *STAGES, "acres",
    "percent_contained", "cause", "fuel_group", "fuel_model", "organization", "full_suppression_percent",
    "personnel", "fire_code", "is_abcd_misc", "ics209_status", "ics209_filed_at", "ics209_period_from",
    "ics209_period_to", "is_complex_member", "complex_id", "complex__name", "complex__irwin_id", "complex_name",
    "complex_irwin_id", "cost", "merged_into_id", "merged_into__unique_fire_id", "merged_into__irwin_id",
    "merged_at", "source_modified_at", "edited_at", "longitude", "latitude",
]  # fmt: skip
_SPELLINGS: dict[str, dict[str, str]] = {
    "ownership": dict(Ownership.choices) | columns.OWNERSHIPS,
    "cause": dict(Cause.choices) | columns.CAUSES,
    "fuel_group": dict(FuelGroup.choices),
    "organization": dict(Organization.choices) | columns.ORGANIZATIONS,
    "ics209_status": dict(ReportStatus.choices) | columns.REPORT_STATUSES,
}


def export_chunks(incidents: QuerySet[Incident], file_format: str) -> Iterator[bytes]:
    listed = (
        incidents.filter(voided_at=None)
        .prefetch_related(None)
        .order_by("unique_fire_id", F("irwin_id").asc(nulls_last=True), "discovered_at", "latitude")
        .values_list(*_FIELDS, named=True)
    )
    our_gacc = current_area().gacc_code
    rows = (_row(incident, our_gacc) for incident in listed.iterator(chunk_size=2000))
    return _geojson(rows) if file_format == "geojson" else TABLE_WRITERS[file_format](COLUMNS, rows)


def _iso(instant: datetime | None) -> str | None:
    return f"{instant.astimezone(UTC).isoformat()[:19]}Z" if instant else None


def _braced(irwin_id: UUID | None) -> str | None:
    return f"{{{str(irwin_id).upper()}}}" if irwin_id else None


def _spelled(incident: Any, field: str) -> str:
    value: str = getattr(incident, field)
    return _SPELLINGS[field].get(value, value)


def _row(incident: Any, our_gacc: str) -> list[Value]:
    fire_id = parse_fire_id(incident.unique_fire_id)
    is_merged, parent_irwin_id = incident.merged_into_id is not None, incident.merged_into__irwin_id
    if incident.complex_id:
        its_complex, its_complex_id = incident.complex__name, incident.complex__irwin_id
    else:
        its_complex = incident.complex_name if incident.is_complex_member else ""
        its_complex_id = incident.complex_irwin_id
    return [
        incident.unique_fire_id,
        _braced(incident.irwin_id),
        fire_id.number if fire_id else None,
        incident.name,
        incident.category__kind,
        incident.category_id,
        our_gacc if incident.in_area else incident.other_gacc,
        None if incident.center_is_assumed else compact(incident.center__code),
        compact(incident.protecting_unit__code) if incident.protecting_unit__code else None,
        _spelled(incident, "ownership"),
        " ".join(incident.place.split()),
        *(_iso(getattr(incident, stage)) for stage in STAGES),
        None if is_merged else incident.acres,  # the parent's size holds them, so a sum counts them once
        incident.percent_contained,
        _spelled(incident, "cause"),
        _spelled(incident, "fuel_group"),
        incident.fuel_model,
        _spelled(incident, "organization"),
        incident.full_suppression_percent,
        incident.personnel,
        incident.fire_code,
        incident.fire_code if incident.is_abcd_misc else None,
        _spelled(incident, "ics209_status"),
        _iso(incident.ics209_filed_at),
        _iso(incident.ics209_period_from),
        _iso(incident.ics209_period_to),
        int(incident.is_complex_member),
        its_complex,
        _braced(its_complex_id if incident.is_complex_member else None),
        incident.cost,
        (incident.merged_into__unique_fire_id or str(parent_irwin_id)) if is_merged else None,
        _braced(parent_irwin_id),
        _iso(incident.merged_at),
        incident.acres if is_merged else None,
        _iso(max(filter(None, (incident.source_modified_at, incident.edited_at)), default=None)),
        incident.longitude,
        incident.latitude,
    ]


def _geojson(rows: Iterator[list[Value]]) -> Iterator[bytes]:
    yield b'{"type": "FeatureCollection", "features": ['
    for index, row in enumerate(rows):
        properties = {
            column: None if value == "" else value for column, value in zip(COLUMNS, row, strict=True)
        }
        geometry = None if row[-1] is None else {"type": "Point", "coordinates": row[-2:]}
        feature = {"type": "Feature", "geometry": geometry, "properties": properties}
        yield (b",\n" if index else b"\n") + json.dumps(feature, ensure_ascii=False, default=float).encode()
    yield b"\n]}\n"
