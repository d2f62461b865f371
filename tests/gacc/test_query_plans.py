"""SQLite plans without statistics, so a small office shows the plans of a large one."""

import re

import pytest
from django.db import connection
from django.test import Client

from incidents.models import Incident
from office.data.shared import forget_shared
from office.models import User

GROW_WITH_THE_SEASONS = (
    "incidents_incident", "incidents_logentry", "incidents_acresreading", "dispatch_resourcerequest",
    "dispatch_assignment", "dispatch_tour", "dispatch_travelleg", "dispatch_resource", "reporting_sitline",
    "reporting_sitreport",
)  # fmt: skip
OF_TODAYS_WORK = [
    "/", "/orders/", "/assignments/", "/drawdown/", "/sit/", "/sit/UT-NUC/", "/preparedness/", "/priorities/",
    "/level/", "/incidents/{}/", "/incidents/{}/209/",
]  # fmt: skip


def test_the_pages_of_todays_work_read_no_table_from_end_to_end(full_office):
    if connection.vendor != "sqlite":
        pytest.skip("PostgreSQL's plans follow the size of its tables")
    client, asked, whole = Client(), {}, []
    incident = Incident.objects.get(name="Cedar Saddle")
    client.force_login(User.objects.get(username="admin"))

    def note(execute, sql, values, many, context):
        asked[sql] = values
        return execute(sql, values, many, context)

    with connection.execute_wrapper(note):
        for address in OF_TODAYS_WORK:
            forget_shared()
            page = client.get(address.format(incident.pk))
            assert page.status_code == 200, address
    with connection.cursor() as cursor:
        partial = {
            name for (name,) in cursor.execute("SELECT name FROM sqlite_master WHERE sql LIKE '% WHERE %'")
        }
        for sql, values in asked.items():
            for *_, step in cursor.execute(f"EXPLAIN QUERY PLAN {sql}", values).fetchall():
                scan = re.fullmatch(r"SCAN (\w+)(?: USING (?:COVERING )?INDEX (\w+))?", step)
                named = scan and (re.findall(rf'"(\w+)" {scan[1]}\b', sql) or [scan[1]])  # an alias may recur
                is_any_row = re.fullmatch(r'SELECT %s AS "a" FROM "\w+" LIMIT 1', sql)
                if (
                    named
                    and not is_any_row
                    and set(named) <= set(GROW_WITH_THE_SEASONS)
                    and scan[2] not in partial
                ):
                    whole.append((step, sql[sql.index(" FROM ") :][:300]))
    assert len(asked) > 100
    assert whole == []
