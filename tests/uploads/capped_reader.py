"""A program: under a memory cap, reads each file named on standard input as its importer does."""

import json
import os
import resource
import sys
from pathlib import Path

import django

CAP_MEGABYTES = 500


def readers():
    from dispatch.spreadsheets.layout import read_sheet
    from gacc.setup import load_area
    from incidents import perimeter_files
    from incidents.wfigs.columns import LAYOUT
    from office.services import unit_import
    from office.tables.reading import read_table
    from preparedness.boundary_files import BoundaryFile, read_boundary_file

    def read_perimeter(path):
        with path.open("rb") as file:
            return perimeter_files.read_perimeter(file.read(perimeter_files.MAX_BYTES + 1))

    def read_boundaries(path):
        file = BoundaryFile(read_boundary_file(path))
        return [file.polygons_of(feature) for feature in file.features]

    return {
        "incidents": lambda path: read_table(path, LAYOUT).rows,
        "units": lambda path: read_table(path, unit_import.LAYOUT).rows,
        "resources": lambda path: read_sheet(path).rows,
        "perimeter": read_perimeter,
        "boundaries": read_boundaries,
        "area": lambda path: [load_area(str(path))],
    }


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    read = readers()
    resource.setrlimit(resource.RLIMIT_AS, (CAP_MEGABYTES * 1_000_000,) * 2)
    for line in sys.stdin:
        kind, path = json.loads(line)
        try:
            outcome = f"Read {len(read[kind](Path(path)))}"
        except Exception as error:
            outcome = f"{type(error).__name__}: {error}"
        print(json.dumps(outcome), flush=True)


if __name__ == "__main__":
    main()
