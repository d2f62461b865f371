"""The GACC's surge packages: planning one, and moving it as a whole."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone

from dispatch.models import Resource, ResourceRequest, SurgeMember, SurgePackage, SurgeStop
from dispatch.rules.statuses import PERMISSIONS
from dispatch.rules.surge import MOST_DAYS, MOST_MEMBERS, MOST_STOPS, USUAL_DAYS, stay_warning
from dispatch.selectors.neighborhood import may_order, ordering_center_for
from dispatch.selectors.resources import whereabouts
from dispatch.selectors.surge import Progress, all_packages, assigned_on, package_version
from dispatch.services.filling import fill
from dispatch.services.guards import check_fields, fresh_assignments, fresh_resource, time_after
from dispatch.services.journal import Journal, journal
from dispatch.services.placing import place
from dispatch.services.reassigning import permissions_to_ask, send_on
from dispatch.services.releasing import release
from dispatch.services.requests import Need, make_requests
from dispatch.services.travel import add_trip, moment_of
from incidents.models import Incident
from incidents.services import records
from office.data.writing import time_gone_by
from office.models import User
from office.rules.text import counted, listed
from office.selectors.area import gacc_center

Stay = tuple[Incident, int]  # and its days


def require_gacc(by: User | None) -> None:
    if not may_order(by, gacc_center()):
        raise PermissionDenied("Only those who order for the GACC may make or move a surge package.")


def _unreleased(by: User | None, package_id: int) -> Progress:
    require_gacc(by)
    package = all_packages().get(pk=package_id)
    if package.released_at:
        raise ValidationError(f"{package} is released. Make a new package.")
    return Progress(package)


def _record(done: Journal, package: SurgePackage, text: str, at: datetime) -> None:
    package.steps.create(text=text, happened_at=at, entered_by=done.by)


def save_package(
    *,
    by: User | None,
    package_id: int | None = None,
    name: str | None = None,
    objective: str | None = None,
    resources: Sequence[Resource] | None = None,
    stops: Sequence[Stay] | None = None,
    version: int | None = None,
) -> tuple[SurgePackage, Journal]:
    """It orders nothing. `stops` is the whole list, those begun too. `version` is the one that the person saw."""
    with journal(by) as done:
        require_gacc(by)
        package = _unreleased(by, package_id).package if package_id else SurgePackage()
        if package_id and version is not None and version != package_version(package):
            raise ValidationError(
                f"Someone changed {package} while you were typing: {package.steps.last()} "
                "Save again to put yours in its place.",
                code="changed",
            )
        before = _in_words(package) if package_id else {}
        package.name = package.name if name is None else " ".join(name.split())
        package.objective = package.objective if objective is None else objective.strip()
        check_fields(package)
        others = SurgePackage.objects.filter(released_at=None).exclude(pk=package_id or 0)
        if any(other.name.lower() == package.name.lower() for other in others):
            raise ValidationError({"name": "Another package has that name."})
        package.save()
        if resources is not None or not package_id:
            _set_members(package, resources or ())
        if stops is not None or not package_id:
            _set_stops(done, package, stops or ())
        package = all_packages().get(pk=package.pk)
        said = [
            f"{label}: {before[label] or 'blank'} → {now or 'blank'}." if before else f"{label}: {now}."
            for label, now in _in_words(package).items()
            if now != before.get(label, "")
        ]
        if said:
            _record(done, package, " ".join(said if before else ["Made.", *said]), timezone.now())
    return package, done


def _in_words(package: SurgePackage) -> dict[str, str]:
    return {
        "Name": package.name,
        "Objective": package.objective.rstrip("."),
        "Resources": listed(package.members.all()),
        "Incidents": ", then ".join(map(str, package.stops.all())),
    }


def _set_members(package: SurgePackage, resources: Sequence[Resource]) -> None:
    if not 1 <= len(set(resources)) <= MOST_MEMBERS:
        raise ValidationError({"resources": f"Choose 1 to {MOST_MEMBERS} resources."})
    taken = SurgeMember.objects.filter(resource__in=resources, is_released=False).exclude(package=package)
    if member := taken.first():
        raise ValidationError({"resources": f"{member} is in the package {member.package}."})
    package.members.exclude(resource__in=resources).delete()
    kept = set(package.members.values_list("resource", flat=True))
    for resource in (each for each in dict.fromkeys(resources) if each.pk not in kept):
        if not resource.is_active:
            raise ValidationError({"resources": f"{resource} is no longer on the list."})
        package.members.create(resource=resource)


def _set_stops(done: Journal, package: SurgePackage, stays: Sequence[Stay]) -> None:
    if not 1 <= len(stays) <= MOST_STOPS:
        raise ValidationError({"stops": f"Choose 1 to {MOST_STOPS} incidents."})
    if not all(1 <= days <= MOST_DAYS for _, days in stays):
        raise ValidationError({"stops": f"Give each incident 1 to {MOST_DAYS} days."})
    begun = list(package.stops.exclude(began_at=None))
    if [stop.incident for stop in begun] != [incident for incident, _ in stays[: len(begun)]]:
        been = listed(stop.incident.name for stop in begun)
        raise ValidationError({"stops": f"It has been sent to {been}, so the list must begin that way."})
    planned = set(package.stops.values_list("incident", flat=True))
    package.stops.filter(began_at=None).delete()
    for position, (incident, days) in enumerate(stays):
        stop = begun[position] if position < len(begun) else SurgeStop(package=package, position=position)
        if stop.ended_at:
            continue
        if incident.pk not in planned:
            records.fresh(incident.pk)
            if not incident.in_area:
                raise ValidationError({"stops": f"{incident.name} is another area's incident."})
        if position and incident == stays[position - 1][0]:
            raise ValidationError({"stops": f"{incident.name} follows itself. Give it more days instead."})
        stop.incident, stop.days = incident, days
        stop.save()
        done.warn(stay_warning(incident.name, days))


def permissions_for_move(
    by: User | None, progress: Progress, resources: Collection[Resource]
) -> dict[str, list[Resource]]:
    """Whose permission it takes to bring these to the next incident, and for which of them."""
    ids = [
        each.assignment_id
        for each in resources
        if each.assignment_id and not assigned_on(each, progress.next_incident)
    ]
    asked = {each.resource: permissions_to_ask(by, each) for each in (fresh_assignments(ids) if ids else ())}
    needed = {whose: [resource for resource, its in asked.items() if whose in its] for whose in PERMISSIONS}
    return {whose: its for whose, its in needed.items() if its}


def move_package(
    *,
    by: User | None,
    package_id: int,
    incident_id: int | None = None,
    permissions: Mapping[str, str] | None = None,
    gathers: bool = False,
    charge_code: str = "",
    eta: datetime | None = None,
    happened_at: datetime | None = None,
) -> Journal:
    """To its first incident, or its next. All go, or none. Those split off stay, unless it `gathers` them.

    `incident_id` is where the person means it to go, so that two people's clicks do not move it twice.
    """
    with journal(by) as done:
        progress = _unreleased(by, package_id)
        package, last, stop = progress.package, progress.stop, progress.next_stop
        if not (stop and progress.next_incident):
            raise ValidationError(f"{package} has no further incident. Add one, or release it.")
        incident = records.fresh(progress.next_incident.pk)
        if incident_id and incident_id not in (incident.pk, stop.incident_id):
            raise ValidationError(
                f"{package} has moved or been changed. Its next incident is {incident.name}."
            )
        going = progress.resources if gathers else progress.together
        if not going:
            raise ValidationError(f"Every member of {package} is split off. Gather them, or release it.")
        _require_permissions(permissions_for_move(by, progress, going), permissions or {})
        at = max(_moment(progress, happened_at), records.time_in_life(incident, happened_at))
        for resource in (fresh_resource(each.pk) for each in going if not assigned_on(each, incident)):
            if not (resource.is_free or resource.assignment_id):
                raise ValidationError(f"{resource} {whereabouts(resource)}. Nothing is sent without it.")
            request = _order(done, package, resource, incident, charge_code, at)
            if resource.assignment_id:
                [old] = fresh_assignments([resource.assignment_id])
                left_at = max(at, moment_of(old, happened_at))
                sent = send_on(done, old, request, left_at, permissions=permissions or {})
            else:
                if resource.center != request.holder:
                    place(done, request, resource.center.code, at)
                sent = fill(done, request, resource, at)
            add_trip(done, sent, etd=None, eta=eta, at=sent.committed_at)
        if last:
            last.ended_at = at
            last.save()
            done.warn(_short_stay(last, at))
        stop.began_at = at
        stop.save()
        left = [each for each in progress.resources if each not in going and not assigned_on(each, incident)]
        without = f" It went without {listed(left)}, split off earlier." if left else ""
        done.warn(without.strip())
        _record(done, package, f"{'Moved' if last else 'Sent'} to {incident.public_name}.{without}", at)
    return done


def _require_permissions(needed: Mapping[str, list[Resource]], given: Mapping[str, str]) -> None:
    lacking = {
        f"{whose}_permission": f"Reassigning {listed(its)} needs, for each, the permission of "
        f"{PERMISSIONS[whose]}. Say who gave it."
        for whose, its in needed.items()
        if not given.get(whose, "").strip()
    }
    if lacking:
        raise ValidationError(lacking)


def _moment(progress: Progress, typed: datetime | None) -> datetime:
    zone, stop = gacc_center().zone, progress.stop
    if stop and stop.began_at:
        return time_after(typed, stop.began_at, zone, what=f"it was sent to {stop.incident.name}")
    return time_gone_by(typed, zone, field="happened_at")


def _short_stay(stop: SurgeStop, at: datetime) -> str:
    """Counted in calendar days, the first and the last included."""
    assert stop.began_at
    zone = stop.incident.center.zone
    days = (at.astimezone(zone).date() - stop.began_at.astimezone(zone).date()).days + 1
    return f"It left {stop.incident.name} after only {counted(days, 'day')}." if days < USUAL_DAYS[0] else ""


def _order(
    done: Journal,
    package: SurgePackage,
    resource: Resource,
    incident: Incident,
    charge_code: str,
    at: datetime,
) -> ResourceRequest:
    """A formal request of the incident's own center, placed with the GACC."""
    gacc = gacc_center()
    center = ordering_center_for(None, incident) or gacc
    need: Need = {
        "type": resource.type,
        "is_initial_attack": False,
        "special_needs": f"Surge package: {package}.",
    }
    if charge_code:
        need["charge_code"] = charge_code
    [request] = make_requests(done, incident, center, happened_at=at, **need)
    if center != gacc:
        place(done, request, gacc.code, at)
    return request


def release_package(
    *, by: User | None, package_id: int, eta: datetime | None = None, happened_at: datetime | None = None
) -> Journal:
    """Those split off stay where they are. One that was never sent is only closed."""
    with journal(by) as done:
        progress = _unreleased(by, package_id)
        package, stop, at = progress.package, progress.stop, _moment(progress, happened_at)
        ids = [each.assignment_id for each in progress.together if each.assignment_id] if stop else []
        for assignment in fresh_assignments(ids) if ids else ():
            release(done, assignment, eta=eta, happened_at=happened_at)
        without = (
            f" This leaves out {listed(progress.split_off)}, split off earlier." if progress.split_off else ""
        )
        done.warn(without.strip())
        if stop:
            stop.ended_at = at
            stop.save()
        package.released_at = at
        package.save()
        package.members.update(is_released=True)
        _record(done, package, f"Released.{without}" if stop else "Closed before it was sent.", at)
    return done
