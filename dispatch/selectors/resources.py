from collections import defaultdict
from collections.abc import Collection
from datetime import datetime, timedelta
from typing import Any

from django.db.models import Case, Count, Q, QuerySet, When

from dispatch.models import DispatchSettings, Resource, ResourceType, RosterMember, Shift
from dispatch.models.resources import free_at
from dispatch.rules.clocks import status_deadline, status_hour
from dispatch.rules.names import name_key
from dispatch.rules.travel import Manifest
from dispatch.rules.type_names import TypeNames
from office.data.history import Change, changes
from office.data.narrowing import among
from office.data.reading import by_keys, share, sharing
from office.models import Center
from office.rules.obligations import Deadline
from office.rules.times import show_day, show_time
from office.selectors.area import every_center


def all_resources() -> QuerySet[Resource]:
    return sharing(
        Resource.objects,
        "type",
        "center",
        "home_center",
        "home_unit",
        "assignment__request__incident__center",
        "assignment__tour",
    ).order_by("center__code", "type__position", "name", "pk")


def resources_matching(text: str) -> Q:
    """E3421 finds E-3421."""
    typed = " ".join(text.split())
    letters = typed.rstrip("0123456789")
    spellings = {typed, *(f"{letters.rstrip(' -')}{gap}{typed[len(letters) :]}" for gap in ("", "-", " "))}
    found = Q(type=typed.upper())
    for spelling in filter(None, map(str.strip, spellings if letters != typed and letters else [typed])):
        found |= Q(name__icontains=spelling)
    return found


def resources_found(text: str, *, most: int) -> list[Resource]:
    matching = among(Resource.objects.filter(resources_matching(text), is_active=True))
    keys = all_resources().filter(matching).values_list("pk", flat=True)[:most]
    return share(by_keys(Resource, list(keys)), "type", "center")


def spelled_like(name: str, among: QuerySet[Resource]) -> Resource | None:
    key = name_key(name)
    alike = (pk for pk, listed in among.values_list("pk", "name") if name_key(listed) == key)
    return all_resources().get(pk=pk) if (pk := next(alike, None)) else None


def type_names() -> TypeNames:
    return TypeNames({each.code: each.names for each in ResourceType.objects.filter(is_active=True)})


def whereabouts(resource: Resource) -> str:
    """Finishes a sentence that begins with its name."""
    since = show_time(resource.status_since, resource.center.zone)
    status = resource.get_status_display().lower()
    if assignment := resource.assignment:
        request = assignment.request
        return f"is {status} since {since}, on {request} for {request.incident}, ordered by {request.ordering_center}"
    if not resource.is_active:
        return "is no longer on the list"
    if resource.available_on:
        why = f" ({resource.status_note})" if resource.status_note else ""
        return f"is unavailable{why}, and is free again on {show_day(resource.available_on)}"
    return f"is {status} since {since}" + (f" ({resource.status_note})" if resource.status_note else "")


def eve_of(rested_at: datetime) -> datetime:
    """A rest stands for the morning status on its own days, and not on the day that it ends."""
    return rested_at - timedelta(seconds=1)


def status_deadlines(
    settings: DispatchSettings, at: datetime, only: Center | None = None
) -> dict[Center, list[Deadline]]:
    """For each center, those of its available initial attack resources that it has yet to confirm, earliest first."""
    standing = Resource.objects.filter(free_at(at), is_active=True, is_initial_attack=True)
    standing = standing.filter(
        Q(confirmed_at=None) | Q(confirmed_at__lte=at), Q(center=only) if only else Q()
    )
    # Those that were confirmed together are alike, and are read as one row.
    alike = standing.annotate(listed=Case(When(confirmed_at=None, then="listed_at"), default="confirmed_at"))
    rows = alike.values_list("center", "start_time", "confirmed_at", "listed", "rests_until").annotate(
        Count("pk")
    )
    centers = {center.pk: center for center in every_center()}
    grace, found = timedelta(minutes=settings.start_grace_minutes), defaultdict[Center, list[Deadline]](list)
    for center_id, start_time, confirmed_at, listed_at, rested_at, how_many in rows:
        if rested_at:
            confirmed_at = max(confirmed_at or listed_at, eve_of(rested_at))
        center, hour = centers[center_id], status_hour(start_time, usual=settings.status_time, grace=grace)
        if deadline := status_deadline(
            hour, center.zone, confirmed_at=confirmed_at, listed_at=listed_at, now=at
        ):
            found[center] += [deadline] * how_many
    return {center: sorted(its, key=lambda d: (-d.missed_days, d.due_at)) for center, its in found.items()}


def commander_of(team: Resource) -> str:
    """The IC on its roster, or else its own name."""
    return next((each.name for each in team.roster.filter(left_at=None) if each.is_commander), team.name)


def manifest_of(resource: Resource, roster: Collection[RosterMember] | None = None) -> Manifest:
    members = resource.roster.filter(left_at=None) if roster is None else roster
    return Manifest(
        [member.passenger for member in members],
        equipment=resource.equipment_pounds,
        is_crew=resource.type.catalog == "C",
        is_team=bool(resource.type.organization),
        is_cimt=resource.type.organization == "cimt",
        is_exempt=resource.type.is_weight_exempt,
    )


def resource_history(resource: Resource) -> list[Change]:
    """Its own changes, its roster's and its shifts', newest first."""
    zone, related = resource.center.zone, ("type", "home_unit", "home_center", "center", "history_user")
    own = resource.history.select_related(*related).order_by("history_id")
    found = list(changes(own, zone=zone, hidden=("id", "is_visitor")))
    for kept in (RosterMember.history.all(), Shift.history.select_related("member")):
        by_record: dict[int, list[Any]] = defaultdict(list)
        for version in (
            kept.filter(resource_id=resource.pk).select_related("history_user").order_by("history_id")
        ):
            by_record[version.id].append(version)
        for versions in by_record.values():
            found += changes(versions, zone=zone, hidden=("id", "resource", "assignment"))
    return sorted(found, key=lambda change: change.at)[::-1]
