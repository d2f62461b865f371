"""The product beside a floor. It ends with the targets missed, and fails if there are any."""

import argparse
import os
import platform
import sqlite3
import sys

from bench.browser import measure_browser
from bench.files import measure_files
from bench.level5 import measure_level_5
from bench.offices import filled_floor, one_season_and_ten
from bench.pages import measure_pages
from bench.sites import EMBEDDED, KINDS
from bench.targets import missed

PARTS = ("pages", "level5", "browser", "files")


def main() -> int:
    parser = argparse.ArgumentParser(prog="make bench", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--on", nargs="+", choices=KINDS, default=KINDS)
    options = parser.parse_args()
    print(f"{os.cpu_count()} cores, Python {platform.python_version()}, SQLite {sqlite3.sqlite_version}")
    for kind in options.on:
        parts = set(options.only) - (set() if kind == EMBEDDED else {"browser"})
        if parts - {"files"}:
            _measure_serving(kind, parts)
        if "files" in parts:
            measure_files(kind)
    print("", f"Targets missed: {len(missed)}", *missed, sep="\n")
    return bool(missed)


def _measure_serving(kind: str, parts: set[str]) -> None:
    print(f"\nMaking the offices on {kind}", flush=True)
    with one_season_and_ten(kind) as (one, ten):
        if "pages" in parts:
            with filled_floor(kind) as floor:
                measure_pages(kind, floor, one, ten)
        if "level5" in parts:
            measure_level_5(kind, ten)
        if "browser" in parts:
            measure_browser(ten)


sys.exit(main())
