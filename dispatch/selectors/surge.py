"""Where a surge package is, and which of its members are with it."""

from dataclasses import dataclass
from zoneinfo import ZoneInfo

from django.db.models import Prefetch, QuerySet

from dispatch.models import Assignment, Resource, SurgeMember, SurgePackage, SurgeStop
from dispatch.selectors.successors import successor_of, with_successors
from incidents.models import Incident
from office.data.reading import sharing


def all_packages() -> QuerySet[SurgePackage]:
    stops = sharing(SurgeStop.objects, *with_successors("incident"))
    members = sharing(
        SurgeMember.objects,
        "resource__type",
        "resource__center",
        "resource__home_center",
        "resource__assignment__request__incident__center",
    )
    return SurgePackage.objects.prefetch_related(Prefetch("stops", stops), Prefetch("members", members))


def assigned_on(resource: Resource, incident: Incident | None) -> Assignment | None:
    assignment = resource.assignment
    is_there = assignment and not assignment.released_at and assignment.request.incident == incident
    return assignment if is_there else None


@dataclass(frozen=True)
class Progress:
    """Of a package from `all_packages`, at no further query."""

    package: SurgePackage

    @property
    def stops(self) -> list[SurgeStop]:
        return list(self.package.stops.all())

    @property
    def resources(self) -> list[Resource]:
        return [member.resource for member in self.package.members.all()]

    @property
    def stop(self) -> SurgeStop | None:
        return next((each for each in self.stops if each.began_at and not each.ended_at), None)

    @property
    def next_stop(self) -> SurgeStop | None:
        return (
            None
            if self.package.released_at
            else next((each for each in self.stops if not each.began_at), None)
        )

    @property
    def incident(self) -> Incident | None:
        return successor_of(self.stop.incident) if self.stop else None

    @property
    def next_incident(self) -> Incident | None:
        return successor_of(self.next_stop.incident) if self.next_stop else None

    @property
    def zone(self) -> ZoneInfo:
        """The clock on which a move's times are typed: that of the incident where it is to arrive."""
        return (self.next_incident or self.stops[-1].incident).center.zone

    @property
    def split_off(self) -> list[Resource]:
        """Those that are not assigned to its incident."""
        here = self.incident
        return [each for each in self.resources if not assigned_on(each, here)] if here else []

    @property
    def together(self) -> list[Resource]:
        split_off = self.split_off
        return [each for each in self.resources if each not in split_off]

    @property
    def state(self) -> str:
        return "released" if self.package.released_at else "assigned" if self.stop else "planned"


def package_version(package: SurgePackage) -> int:
    return package.steps.count()
