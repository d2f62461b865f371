import json
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.utils import timezone

from dispatch.selectors.resources import all_resources
from dispatch.services.resource_import import import_resources
from dispatch.spreadsheets import writing as resource_sheets
from gacc.commands.office import require_office
from gacc.obligations import as_json, obligations_at
from incidents.models import Incident
from incidents.rules.life import time_to_view
from incidents.services.feed import set_feed, sync_now
from incidents.services.importing import import_incidents
from incidents.wfigs.export import export_chunks
from office.models import Center
from office.rules.text import counted
from office.rules.times import parse_time, show_time
from office.selectors.area import current_area
from office.selectors.units import find_by_code
from office.services.unit_import import import_units
from office.tables.report import COUNTS, ImportReport
from preparedness.boundary_files import read_boundary_file
from preparedness.services.boundaries import import_boundaries


def import_file(options: Namespace) -> None:
    require_office()
    path, its_day = Path(options.file), None
    report: ImportReport
    if options.center and options.what != "resources":
        raise CommandError("--center is for importing resources.")
    if options.what == "resources":
        center = find_by_code(Center, options.center) if options.center else None
        report = import_resources(by=None, path=path, center=center, dry_run=options.dry_run)
    elif options.what == "boundaries":
        report = import_boundaries(by=None, content=read_boundary_file(path), dry_run=options.dry_run)
    elif options.what == "units":
        report = import_units(by=None, path=path, dry_run=options.dry_run, keep_names=options.keep_names)
    else:
        report = import_incidents(by=None, path=path, dry_run=options.dry_run, all_areas=options.all_areas)
        its_day = time_to_view(report.newest_change_at, now=timezone.now())
    result = report.as_json()
    if options.json:
        print(json.dumps(result, indent=2))
        return
    _print_report(result, path.name)
    if options.dry_run:
        print("A dry run: nothing was changed.")
    elif its_day:
        print(f"The file is not current. To see it as on its day: gacc due --at {its_day:%Y-%m-%dT%H:%MZ}")


def _print_report(result: dict[str, Any], source: str) -> None:
    for problem in result["problems"]:
        where = f"row {problem['row']}, {problem['record']}".rstrip(", ") if problem["row"] else source
        print(f"{problem['level']}: {where}: {problem['message']}")
    print(", ".join(f"{result[name]:,} {name}" for name in COUNTS) + ".")


def sync(options: Namespace) -> None:
    require_office()
    if options.on or options.off:
        set_feed(by=None, is_on=options.on)
    if options.off:
        print("The feed is off.")
        return
    run = sync_now(from_start=options.from_start)
    if run.error:
        raise CommandError(f"{run.error} The next run asks for the same changes again.")
    result = run.counts | {"problems": run.problems}
    if options.json:
        print(json.dumps(result, indent=2))
    else:
        _print_report(result, "the feed")


def export(options: Namespace) -> None:
    require_office()
    if options.format == "xlsx" and sys.stdout.isatty():
        raise CommandError(
            f"Send a workbook to a file: gacc export {options.what} --format xlsx > {options.what}.xlsx"
        )
    if options.what == "incidents":
        chunks = export_chunks(Incident.objects.all(), options.format)
    elif options.format == "geojson":
        raise CommandError("Resources are exported as csv or xlsx.")
    else:
        chunks = resource_sheets.export_chunks(all_resources().filter(is_active=True), options.format)
    sys.stdout.buffer.writelines(chunks)
    sys.stdout.flush()


def due(options: Namespace) -> None:
    require_office()
    at = parse_time(options.at or "now", zone=current_area().zone, now=timezone.now())
    obligations = obligations_at(at)
    if options.json:
        print(json.dumps([as_json(obligation, at) for obligation in obligations], indent=2))
        return
    for each in obligations:
        late = "  LATE" if each.deadline.is_late(at) else ""
        missed = f", {counted(each.deadline.missed_days, 'day')} missed" if each.deadline.missed_days else ""
        print(
            f"{show_time(each.due_at, each.zone)}  {each.center}  {each.title}  {each.incident or ''}{late}{missed}"
        )
        print(f"    {'. '.join(each.reasons)}.")
    if not obligations:
        print("Nothing is due.")
