import csv
from datetime import UTC, datetime
from decimal import Decimal
from pathlib import Path

from django.db import transaction

from bench.floor.models import Code, Fire


def _instant(text: str) -> datetime | None:
    return datetime.fromtimestamp(int(text) / 1000, UTC) if text else None


def bare_upsert(path: Path) -> int:
    """Read a clean export with epoch dates and upsert it: no checks, no matching, no history."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        fires = [
            Fire(
                irwin_id=row["IrwinID"],
                fire_id=row["UniqueFireIdentifier"],
                name=row["IncidentName"],
                category=row["IncidentTypeCategory"],
                gacc=row["GACC"],
                unit_id=row["POOProtectingUnit"],
                center_id=row["DispatchCenterID"],
                cause=row["FireCause"],
                fuel=row["PrimaryFuelModel"],
                fire_code=row["FireCode"],
                report_status=row["ICS209ReportStatus"],
                discovered_at=_instant(row["FireDiscoveryDateTime"]),
                contained_at=_instant(row["ContainmentDateTime"]),
                controlled_at=_instant(row["ControlDateTime"]),
                out_at=_instant(row["FireOutDateTime"]),
                modified_at=_instant(row["ModifiedOnDateTime_dt"]),
                acres=Decimal(row["IncidentSize"]) if row["IncidentSize"] else None,
                latitude=float(row["y"]) if row["y"] else None,
                longitude=float(row["x"]) if row["x"] else None,
            )
            for row in csv.DictReader(file)
        ]
    codes = {getattr(fire, key) for fire in fires for key in ("unit_id", "center_id")}
    columns = [field.name for field in Fire._meta.fields if not field.unique]
    with transaction.atomic():
        Code.objects.bulk_create([Code(code) for code in codes], ignore_conflicts=True)
        Fire.objects.bulk_create(
            fires, update_conflicts=True, unique_fields=["irwin_id"], update_fields=columns
        )
    return len(fires)
