"""Imports and exports: beside the floor, at ten times the rows, and in memory."""

import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

from bench.sample import sample_rows, write_sample
from bench.sites import Site, scratch_site
from bench.targets import judge
from office.tables.writing import xlsx_chunks

REAL_FILE, REAL_ROWS = "wfigs-2026-07-22.csv", 3871
SEASON_ROWS = 10_000
REPEAT_EVERY = 100
FLOOR_ROUNDS = 5
# The short runs vary more, and cost less.
SEASONS_IN_TURN = (1, 10, 1, 1, 10, 1, 10, 1)
FORMATS = ("csv", "xlsx", "geojson")

TIMES_THE_FLOOR, TIMES_AS_LONG, MEGABYTES = 4, 12, 500


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    incidents: int
    versions: int
    pairs: int


def measure_files(kind: str) -> None:
    with tempfile.TemporaryDirectory(prefix="gacc-bench-") as name, scratch_site(kind) as empty:
        empty.run("gacc", "init", "--area=great-basin")
        _beside_the_floor(kind, empty, Path(name))
        _ten_times_the_rows(kind, empty, Path(name))
        _other_formats(kind, empty, Path(name))


def _run(site: Site, job: str, argument: object) -> Run:
    return Run(**json.loads(site.run("bench.files_job", job, str(argument))))


def _import(site: Site, path: Path, *, rows: int, pairs: int = 0) -> Run:
    run = _run(site, "import", path)
    if min(run.incidents, run.versions) < rows or run.pairs < pairs:
        raise SystemExit(f"{path.name} has {rows:,} rows and {pairs:,} pairs, but its import gave {run}.")
    return run


def _import_seasons(site: Site, path: Path, seasons: int) -> Run:
    rows = seasons * SEASON_ROWS
    return _import(site, path, rows=rows, pairs=rows // REPEAT_EVERY)


def _beside_the_floor(kind: str, empty: Site, folder: Path) -> None:
    path = Path(os.environ.get("GACC_REAL_DATA") or folder) / REAL_FILE
    if not path.exists():
        write_sample(path := folder / "invented.csv", REAL_ROWS)
    floor, ours = [], []
    with scratch_site(kind, is_floor=True) as empty_floor:
        empty_floor.run("bench.floor", "init")
        for _ in range(FLOOR_ROUNDS):
            with scratch_site(kind, like=empty_floor) as site:
                floor.append(float(site.run("bench.floor", "upsert", str(path))))
            with scratch_site(kind, like=empty) as site:
                ours.append(_import(site, path, rows=REAL_ROWS).seconds)
    ratio = median(ours) / median(floor)
    mark = judge(f"{kind}: import, times the floor", ratio, at_most=TIMES_THE_FLOOR)
    print(f"\nImport of {path.name} ({REAL_ROWS:,} rows) on {kind}, medians of {FLOOR_ROUNDS}")
    print(f"  floor {median(floor):.2f} s, ours {median(ours):.2f} s, {ratio:.1f} x{mark}", flush=True)


def _ten_times_the_rows(kind: str, empty: Site, folder: Path) -> None:
    print(f"\nOne season of {SEASON_ROWS:,} rows and ten on {kind}: medians, and the highest peak of memory")
    runs: dict[int, list[Run]] = {1: [], 10: []}
    for seasons in runs:
        path, rows = folder / f"{seasons}.csv", seasons * SEASON_ROWS
        write_sample(path, rows, ours=1, repeat_every=REPEAT_EVERY, seasons=seasons)
    with ExitStack() as stack:
        filled = {}
        for seasons in SEASONS_IN_TURN:
            filled[seasons] = stack.enter_context(scratch_site(kind, like=empty))
            runs[seasons].append(_import_seasons(filled[seasons], folder / f"{seasons}.csv", seasons))
            filled[seasons].vacuum()  # or autovacuum would do it during the next run
        _show_growth(kind, "import csv", runs)
        for file_format in FORMATS:
            runs = {1: [], 10: []}
            for seasons in SEASONS_IN_TURN:
                runs[seasons].append(_run(filled[seasons], "export", file_format))
            _show_growth(kind, f"export {file_format}", runs)


def _show_growth(kind: str, job: str, runs: dict[int, list[Run]]) -> None:
    one, ten = (median(run.seconds for run in runs[seasons]) for seasons in (1, 10))
    mark = judge(f"{kind}: {job}, times as long", ten / one, at_most=TIMES_AS_LONG)
    peak = _peak(kind, job, max(run.megabytes for run in runs[10]))
    print(f"  {job:<16}{one:6.2f} s {ten:6.2f} s {ten / one:5.1f} x{mark} {peak}", flush=True)


def _peak(kind: str, job: str, megabytes: float) -> str:
    return f"{megabytes:5.0f} MB{judge(f'{kind}: {job}, MB', megabytes, at_most=MEGABYTES)}"


def _other_formats(kind: str, empty: Site, folder: Path) -> None:
    """Once each, for their memory: past its reader, an import is the same whatever the file."""
    for file_format, chunks in (("xlsx", _workbook), ("geojson", _features)):
        path, job = folder / f"10.{file_format}", f"import {file_format}"
        with path.open("wb") as file:
            file.writelines(chunks())
        with scratch_site(kind, like=empty) as site:
            run = _import_seasons(site, path, 10)
        print(f"  {job:<16}{run.seconds:15.2f} s {'':7} {_peak(kind, job, run.megabytes)}", flush=True)


def _ten_seasons() -> Iterator[dict[str, Any]]:
    return sample_rows(10 * SEASON_ROWS, ours=1, repeat_every=REPEAT_EVERY, seasons=10)


def _workbook() -> Iterator[bytes]:
    return xlsx_chunks(list(next(_ten_seasons())), (list(row.values()) for row in _ten_seasons()))


def _features() -> Iterator[bytes]:
    yield b'{"type": "FeatureCollection", "features": ['
    for number, row in enumerate(_ten_seasons()):
        point = {"type": "Point", "coordinates": [row["x"], row["y"]]}
        feature = {"type": "Feature", "geometry": point, "properties": row}
        yield (b"," if number else b"") + json.dumps(feature, ensure_ascii=False).encode()
    yield b"]}"
