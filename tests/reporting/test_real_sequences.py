"""121 real reports of 2004, replayed through the API day by day, with each center's SIT."""

import csv
from collections import defaultdict
from datetime import datetime, time, timedelta
from decimal import Decimal

import pytest

from incidents.models import Incident
from reporting.models import Ics209Report, SitLine
from tests.areas import loaded_area
from tests.helpers import due, person
from tests.reporting.helpers import center

CENTERS = {
    "ID-BOF": "ID-BDC", "NV-CCD": "NV-SFC", "NV-HTF": "NV-SFC", "NV-LVD": "NV-LIC", "UT-CCD": "UT-CDC",
    "UT-DIF": "UT-CDC", "UT-MOD": "UT-MFC", "OR-ORS": "OR-72C", "OR-FRF": "OR-LFC", "WA-OWF": "WA-CWC",
}  # fmt: skip
LACKING = {
    "commander": "Not in the file", "cause": "undetermined", "full_suppression_percent": 100,
    "state": "Not in the file",
    "county": "Not in the file", "ownership": "usfs", "position": "43, -117.2", "place": "Not in the file",
    "behavior": "active", "activity_12h": "Not in the file", "cost": 0,
}  # fmt: skip
REPORTS = {"I": "initial", "U": "update", "F": "final"}


def events_of(rows, is_calendar_day):
    """Each report, and a SIT for each day on which a center's figures can move, in order of time."""
    events = {}
    for row in rows:
        row["unit"] = row["unit"].replace("3HTF", "HTF")
        zone = center(CENTERS[row["unit"]]).zone
        at = datetime.strptime(row["report_date"] + row["report_time"], "%Y-%m-%d%H%M").replace(tzinfo=zone)
        events[at, "209", row["name"]] = row
        for day in (
            at.date() - timedelta(days=is_calendar_day),
            at.date() + timedelta(days=not is_calendar_day),
        ):
            for each in {day, at.date()}:
                hour = time(0, 45) if is_calendar_day else time(16, 45)
                events[
                    datetime.combine(each + timedelta(days=is_calendar_day), hour, zone),
                    "sit",
                    CENTERS[row["unit"]],
                ] = each
    return sorted(events.items())


def succeeds(response):
    assert response.status_code in (200, 201), response.data
    return response


def file_report(client, row, at, incidents):
    start = row["start"]
    if row["name"] not in incidents:
        facts = {
            "name": row["name"],
            "protecting_unit": row["unit"],
            "center": CENTERS[row["unit"]],
            "add_unit": True,
        }
        number = row["incident_number"].rpartition("-")[2].zfill(6)
        made = succeeds(
            client.post("/api/v1/incidents/", facts | {"discovered_at": start, "local_number": number})
        )
        incidents[row["name"]] = {"id": made.data["id"], "last": None}
    its = incidents[row["name"]]
    entries = {name: row[name] for name in ("acres", "percent_contained", "personnel")}
    entries |= {"report": REPORTS[row["status"]], "started_at": start, "period_to": at.isoformat()}
    entries |= {"cost": row["cost_to_date"]} if row["cost_to_date"] else {}
    if row["status"] == "I" and its["last"]:  # a second Initial corrects the first
        begun = succeeds(client.post(f"/api/v1/ics209/{its['last']}/correct/"))
        draft = succeeds(
            client.patch(f"/api/v1/ics209/{begun.data['id']}/", entries, HTTP_IF_MATCH=begun["ETag"])
        )
    else:
        draft = succeeds(
            client.post(
                "/api/v1/ics209/", {"incident": its["id"], **({} if its["last"] else LACKING), **entries}
            )
        )
    its["last"] = draft.data["id"]
    acknowledged = [warning["warning"] for warning in draft.data["warnings"]]
    succeeds(client.post(f"/api/v1/ics209/{its['last']}/approve/", {"acknowledged": acknowledged}))


@pytest.mark.parametrize(
    ("code", "area", "reports", "fires", "acres"),
    [
        ("NW", "northwest", 45, 3, 4705 + 4232 + 778),
        pytest.param(
            "GB",
            "great-basin",
            76,
            7,
            801 + 2744 + 8723 + 8404 + 590 + 35292 + 3415,
        ),
    ],
)
def test_every_series_ends_in_a_final_and_the_year_equals_the_final_acres(
    db, real_data, api, evening, code, area, reports, fires, acres
):
    loaded_area(area)
    client, incidents, years = api(person("admin")), {}, defaultdict(list)
    rows = [
        row for row in csv.DictReader((real_data / "ics209-sequences-2004.csv").open()) if row["area"] == code
    ]
    for (at, kind, name), what in events_of(rows, is_calendar_day=code == "NW"):
        evening.move_to(at)
        if kind == "209":
            file_report(client, what, at, incidents)
            continue
        report = succeeds(client.post("/api/v1/sit/", {"center": name, "day": what})).data
        assert all(figure["fires"] >= 0 and figure["acres"] >= 0 for figure in report["daily"])
        assert report["differences"] == []
        years[name] = report["year_to_date"]

    assert Ics209Report.objects.exclude(approved_at=None).count() == reports
    assert list(Incident.objects.values_list("ics209_status", flat=True)) == ["final"] * fires
    assert due("2004-10-15 19:00-06") == []
    figures = [figure for year in years.values() for figure in year]
    assert (sum(f["fires"] for f in figures), sum(f["acres"] for f in figures)) == (fires, Decimal(acres))
    assert SitLine.objects.filter(reason="remapped", acres__lt=0).exists()
