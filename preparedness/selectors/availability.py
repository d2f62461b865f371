"""Section 5, from resource status and the national level."""

from collections.abc import Collection
from datetime import datetime, tzinfo

from django.db.models import Count, F

from dispatch.models import Resource
from dispatch.models.resources import free_at
from office.models import LevelChange
from office.rules.times import show_time
from office.selectors.levels import level_in_force
from office.web.links import reverse
from preparedness.models import WorksheetSettings
from preparedness.rules.grid_counts import Found
from preparedness.rules.teams import CIMT, TYPE_3_TEAM
from preparedness.rules.worksheet import Counted, Record


def count_available(settings: WorksheetSettings, now: datetime, zone: tzinfo) -> dict[str, Found]:
    listed = Resource.objects.filter(is_active=True)
    by_type = list(
        listed.filter(type__in=[*settings.crew_types, *settings.aircraft_types])
        .order_by("type__position")
        .values_list("type", "type__name")
        .annotate(free=Count("pk", filter=free_at(now)), listed=Count("pk"))
    )

    def of_types(types: Collection[str], what: str) -> Found:
        if not (rows := [row for row in by_type if row[0] in types]):
            return Counted(source=f"No {what} are listed"), []
        records = [
            Record(
                name, f"{free} of {total} available", f"{reverse('resources')}?type={code}&status=available"
            )
            for code, name, free, total in rows
        ]
        return Counted(sum(row[2] for row in rows), source="From the status board"), records

    own = listed.filter(type__organization__in=(CIMT, TYPE_3_TEAM), outside_home="")
    found = list(own.annotate(organization=F("type__organization")).order_by("organization", "name"))
    cimts = [each for each in found if each.organization == CIMT]
    # The manager weighs the Type 3 teams too, though the worksheet asks only about CIMTs.
    teams = [
        Record(
            each.name,
            each.get_status_display() + ("" if each in cimts else ". Type 3, and not counted"),
            each.get_absolute_url(),
        )
        for each in found
    ]
    free = Counted(sum(each.is_free for each in cimts), source="From the status board")
    national = level_in_force(LevelChange.Scope.NATIONAL, now)
    return {
        "crews_available": of_types(settings.crew_types, "crews"),
        "aircraft_available": of_types(settings.aircraft_types, "aircraft"),
        "cimts_available": (free if cimts else Counted(source="No CIMTs are listed"), teams),
        "national_level": (
            Counted(national.level, source="The national level on record"),
            [
                Record(
                    f"Level {national.level}",
                    f"Since {show_time(national.effective_at, zone)}",
                    reverse("levels"),
                )
            ],
        )
        if national
        else (Counted(source="No national level is on record"), []),
    }
