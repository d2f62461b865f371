"""An invented export, for when no real one is at hand."""

import csv
import random
import uuid
from datetime import UTC, datetime
from pathlib import Path

_DAY_MS = 86_400_000
_PLACES = [("GBCC", "UTNUC", "UTWDD"), ("GBCC", "NVEIC", "NVEKD"), ("GBCC", "IDBDC", "IDBOD")]
# A real export has about a hundred columns, and most are read past.
_UNUSED = {f"Unused{number}": "0" for number in range(75)}


def write_sample(path: Path, rows: int) -> None:
    chance = random.Random(1)
    newest = int(datetime(2026, 7, 22, 23, tzinfo=UTC).timestamp() * 1000)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = None
        for number in range(rows):
            elsewhere = ("SACC", f"TX{chance.randrange(150):03}", f"GA{chance.randrange(600):03}")
            gacc, center, unit = chance.choice(_PLACES) if chance.random() < 0.05 else elsewhere
            age = chance.randrange(2, 200)
            found = newest - age * _DAY_MS
            row = {
                "IrwinID": f"{{{uuid.UUID(int=chance.getrandbits(128))}}}",
                "UniqueFireIdentifier": f"2026-{unit}-{number:06}",
                "IncidentName": f"Sample {number}",
                "IncidentTypeCategory": "WF",
                "GACC": gacc,
                "DispatchCenterID": center,
                "POOProtectingUnit": unit,
                "FireCause": chance.choice(["Human", "Natural", "Undetermined"]),
                "PrimaryFuelModel": chance.choice(["", "Short Grass (1 foot)", "Closed Timber Litter"]),
                "FireCode": "",
                "ICS209ReportStatus": "",
                "FireDiscoveryDateTime": found,
                "ContainmentDateTime": found + _DAY_MS if age > 10 else "",
                "ControlDateTime": found + 2 * _DAY_MS if age > 20 else "",
                "FireOutDateTime": found + 5 * _DAY_MS if age > 30 else "",
                "ModifiedOnDateTime_dt": min(newest, found + 6 * _DAY_MS),
                "IncidentSize": round(10 * chance.paretovariate(0.8) % 200_000, 2),
                "x": round(chance.uniform(-119, -110), 6),
                "y": round(chance.uniform(37, 44), 6),
                **_UNUSED,
            }
            if writer is None:
                writer = csv.DictWriter(file, list(row))
                writer.writeheader()
            writer.writerow(row)
