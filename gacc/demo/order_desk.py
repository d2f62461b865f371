"""How the demo orders and sends resources. Times are hours ago."""

from datetime import datetime, timedelta
from typing import Any

from dispatch.models import Assignment, Resource, ResourceRequest, ResourceType
from dispatch.services import placing
from dispatch.services.filling import fill_request
from dispatch.services.ordering import order_resources
from dispatch.services.travel import record_step
from gacc.demo.resources import list_resources
from incidents.models import Incident
from office.models import Center, User


class OrderDesk:
    """Each step is taken by the person whose step it is."""

    def __init__(self, people: dict[str, User], now: datetime) -> None:
        self.people, self.now, self.gacc = people, now, people["coordinator"]
        self.resources = list_resources(now)
        self.fires = {
            fire.name: fire for fire in Incident.objects.filter(voided_at=None).select_related("center")
        }
        self.types = ResourceType.objects.in_bulk()

    def ago(self, hours: float) -> datetime:
        return (self.now - timedelta(hours=hours)).replace(second=0, microsecond=0)

    def at(self, center: Center) -> User:
        return center.people.first() or self.gacc

    def free(self, code: str, center: str) -> Resource:
        return Resource.objects.filter(type=code, center__code=center, assignment=None).earliest("pk")

    def order(self, fire: str, code: str, hours: float, **need: Any) -> list[ResourceRequest]:
        incident = self.fires[fire]
        at = max(self.ago(hours), incident.discovered_at or self.ago(hours))
        done = order_resources(
            by=self.at(incident.center),
            incident_id=incident.pk,
            type=self.types[code],
            happened_at=at,
            **need,
        )
        return done.requests

    def send(
        self, fire: str, code: str, center: str, hours: float, *, trip: float = 2, **need: Any
    ) -> Assignment:
        """By the shortest channel. It has arrived if its trip is over by now."""
        incident = self.fires[fire]
        in_command = self.resources.get(incident.commander) if self.types[code].organization else None
        resource = in_command or self.free(code, center)
        is_direct = (
            resource.center == incident.center or incident.center.neighbors.filter(code=center).exists()
        )
        way: dict[str, Any] = {"place_with": center if is_direct else "GACC"}
        [request] = self.order(fire, code, hours, **way, **need)
        return self.fill(
            request, self.at(resource.center) if is_direct else self.gacc, trip, resource_id=resource.pk
        )

    def fill(self, request: ResourceRequest, by: User, trip: float, **what: Any) -> Assignment:
        at = request.stands_since
        eta = at + timedelta(hours=trip)
        assignment = (
            fill_request(by=by, request_id=request.pk, eta=eta, happened_at=at, **what).requests[0].assignment
        )
        record_step(by=by, assignment_id=assignment.pk, status="en_route", happened_at=at)
        if eta < self.ago(1):
            record_step(
                by=self.at(request.ordering_center),
                assignment_id=assignment.pk,
                status="on_scene",
                happened_at=eta,
            )
        return assignment

    def to_nicc(self, fire: str, code: str, hours: float) -> ResourceRequest:
        [request] = self.order(fire, code, hours, place_with="GACC", needed_at=self.ago(hours - 48))
        done = placing.place_request(
            by=self.gacc, request_id=request.pk, to="NICC", happened_at=self.ago(hours - 0.5)
        )
        return done.requests[0]
