"""Incidents under today's WFIGS column names. Importing an export gives the same export."""

import json
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any
from uuid import UUID

from django.db.models import F, QuerySet

from incidents.models import Incident
from incidents.rules.identifiers import parse_fire_id
from incidents.wfigs import columns
from office.rules.unit_ids import compact
from office.selectors import current_area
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


def export_chunks(incidents: QuerySet[Incident], file_format: str) -> Iterator[bytes]:
    listed = (
        incidents.filter(voided_at=None)
        .select_related("category", "center", "protecting_unit", "complex", "merged_into")
        .order_by("unique_fire_id", F("irwin_id").asc(nulls_last=True), "discovered_at", "latitude")
    )
    our_gacc = current_area().gacc_code
    rows = (_row(incident, our_gacc) for incident in listed.iterator(chunk_size=2000))
    return _geojson(rows) if file_format == "geojson" else TABLE_WRITERS[file_format](COLUMNS, rows)


def _iso(instant: datetime | None) -> str | None:
    return f"{instant.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}" if instant else None


def _braced(irwin_id: UUID | None) -> str | None:
    return f"{{{str(irwin_id).upper()}}}" if irwin_id else None


def _spelled(incident: Incident, field: str, spellings: dict[Any, str]) -> str:
    return spellings.get(getattr(incident, field)) or str(getattr(incident, f"get_{field}_display")())


def _row(incident: Incident, our_gacc: str) -> list[Value]:
    fire_id = parse_fire_id(incident.unique_fire_id)
    parent = incident.merged_into
    its_complex_id = incident.complex.irwin_id if incident.complex else incident.complex_irwin_id
    return [
        incident.unique_fire_id,
        _braced(incident.irwin_id),
        fire_id.number if fire_id else None,
        incident.name,
        incident.category.kind,
        incident.category.code,
        our_gacc if incident.in_area else incident.other_gacc,
        None if incident.center_is_assumed else compact(incident.center.code),
        compact(incident.protecting_unit.code) if incident.protecting_unit else None,
        _spelled(incident, "ownership", columns.OWNERSHIPS),
        " ".join(incident.place.split()),
        *map(_iso, incident.stage_times.values()),
        None if parent else incident.acres,  # the parent's size holds them, so a sum counts them once
        incident.percent_contained,
        _spelled(incident, "cause", columns.CAUSES),
        incident.get_fuel_group_display(),
        incident.fuel_model,
        _spelled(incident, "organization", columns.ORGANIZATIONS),
        incident.full_suppression_percent,
        incident.personnel,
        incident.fire_code,
        incident.fire_code if incident.is_abcd_misc else None,
        _spelled(incident, "ics209_status", columns.REPORT_STATUSES),
        _iso(incident.ics209_filed_at),
        _iso(incident.ics209_period_from),
        _iso(incident.ics209_period_to),
        int(incident.is_complex_member),
        incident.its_complex,
        _braced(its_complex_id if incident.is_complex_member else None),
        incident.cost,
        (parent.unique_fire_id or parent.short_id) if parent else None,
        _braced(parent.irwin_id) if parent else None,
        _iso(incident.merged_at),
        incident.acres if parent else None,
        _iso(incident.changed_at),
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
