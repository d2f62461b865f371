import argparse
import os
import sys
import tempfile
from pathlib import Path

import django

from bench.sample import write_sample

SAMPLE_ROWS = 3871


def main() -> int:
    parser = argparse.ArgumentParser(prog="make bench")
    parser.add_argument("--file", type=Path, help="a WFIGS CSV with epoch dates")
    parser.add_argument("--rows", type=int, help="use an invented export of this many rows")
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="gacc-bench-") as folder:
        # A scratch SQLite office of its own, whatever the environment points at.
        os.environ.update(GACC_DATA_DIR=folder, DATABASE_URL="", DJANGO_SETTINGS_MODULE="bench.settings")
        django.setup()
        from bench.measure import measure

        real = Path(os.environ.get("GACC_REAL_DATA", folder)) / "wfigs-2026-07-22.csv"
        path = options.file or (real if real.exists() and not options.rows else None)
        if path is None:
            path = Path(folder) / "invented.csv"
            write_sample(path, options.rows or SAMPLE_ROWS)
        return 0 if measure(path, rounds=options.rounds) else 1


sys.exit(main())
