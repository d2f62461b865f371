import io
from datetime import date
from decimal import Decimal

from django.utils import timezone
from pypdf import PdfReader

from incidents.models import Incident
from office.models import Center, Unit
from reporting.ics209.selectors.drafts import draft_of
from reporting.ics209.services.approval import approve_report
from reporting.ics209.services.drafts import save_draft
from reporting.models import SitSettings
from reporting.sit.selectors.burns import books_by, standing_lines
from reporting.sit.selectors.tables import submitted_figures
from reporting.sit.services.submitting import submit_sit
from tests.helpers import fire, t

# What a first report needs that no incident's record holds.
FIRST = {"behavior": "active", "activity_12h": "Spreads east.", "cost": 5000, "full_suppression_percent": 100}


def large_fire(name="Juniper", **facts):
    """A fire near Provo whose record has all that a 209 takes from it."""
    known = {
        "acres": 500, "fuel_group": "grass", "cause": "lightning", "ownership": "usfs", "commander": "Division 2",
        "place": "4 miles E of Provo", "latitude": 40.25, "longitude": -111.55,
        "discovered_at": t("2026-07-20 14:00-06"),
    }  # fmt: skip
    return fire(name, **known | facts)


def draft(incident, **entries):
    if entries:
        save_draft(by=None, incident_id=incident.pk, entries=entries)
    return draft_of(Incident.objects.get(pk=incident.pk), by=None, now=timezone.now())


def approve(incident, *, by=None, **entries):
    """Type, acknowledge any warnings, and approve."""
    first = {} if incident.ics209_reports.filter(status="approved").exists() else FIRST
    shown = draft(incident)
    needed = {name: value for name, value in first.items() if shown.takes(name)}
    typed = save_draft(
        by=by, incident_id=incident.pk, entries=needed | {"prepared_by": "Night desk"} | entries
    )
    report = approve_report(
        by=by, incident_id=incident.pk, acknowledged=[w.warning for w in typed.draft.warnings]
    )
    incident.refresh_from_db()
    return report


def errors(shown):
    return {finding.item: finding.text for finding in shown.errors}


def warnings(shown):
    return {finding.warning for finding in shown.warnings}


def office_starts(day, **settings):
    SitSettings.objects.update(first_day=date.fromisoformat(day), **settings)


def center(code="UT-NUC"):
    return Center.objects.get(code=code)


def sit(code="UT-NUC", **said):
    return submit_sit(by=said.pop("by", None), center=center(code), **said)


def _cells(rows):
    return {
        (row.heading.land.ownership, row.heading.cause): (row.tally.fires, row.tally.acres) for row in rows
    }


def daily(report):
    return _cells(submitted_figures(report).daily)


def adjusted(report):
    return {each.remark: _cells(each.rows) for each in submitted_figures(report).adjustments}


def year_to_date(report):
    return _cells(submitted_figures(report).year_to_date)


def reported():
    """The whole area's submitted days and adjustments, by unit, ownership and cause."""
    codes, found = dict(Unit.objects.values_list("pk", "code")), {}
    for (_, (unit, ownership), cause), tally in books_by(standing_lines())[()].items():
        found[codes.get(unit), ownership, cause] = (tally.fires, tally.acres)
    return found


def reported_totals():
    cells = reported().values()
    return sum(fires for fires, _ in cells), sum((acres for _, acres in cells), Decimal(0))


def pdf_text(content):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages).split())
