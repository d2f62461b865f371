"""The demo's long assignments: crews near their last day, extensions, days off, and shifts. Times are days ago."""

from datetime import datetime, time, timedelta

from dispatch.models import Assignment, Resource
from dispatch.services import approvals, extensions
from dispatch.services.reassigning import reassign
from dispatch.services.releasing import release_resources
from dispatch.services.resources import add_member
from dispatch.services.shifts import Hours, record_shift
from dispatch.services.tours import order_replacement
from dispatch.services.travel import record_step
from gacc.demo.order_desk import OrderDesk
from incidents.models import Category
from incidents.services.entry import create_incident
from office.rules.times import at_wall_time, local_day
from office.selectors.area import current_area, gacc_center

PREPOSITION, AWAY = "Utah Preposition", "Aspen Mesa"
_PERMISSIONS = dict.fromkeys(("home_center", "sending_gacc"), "The duty officer")


class _Days:
    def __init__(self, desk: OrderDesk) -> None:
        self.desk, self.gacc, self.zone = desk, desk.gacc, current_area().zone

    def on(self, days_ago: int, hour: int) -> datetime:
        return at_wall_time(
            local_day(self.desk.now, self.zone) - timedelta(days=days_ago), time(hour), self.zone
        )

    def send(self, fire: str, resource: Resource, *, day: int) -> Assignment:
        """So that today would be that day of its count."""
        hours = (self.desk.now - self.on(day, 9)) / timedelta(hours=1)
        way = {} if resource.center == self.desk.fires[fire].center else {"place_with": "GACC"}
        [request] = self.desk.order(fire, resource.type_id, hours, is_initial_attack=False, **way)
        return self.desk.fill(request, self.gacc, 7, resource_id=resource.pk)

    def staged(self, resource: Resource, *, day: int, then: str, days_ago: int) -> Assignment:
        staged, fire = self.send(PREPOSITION, resource, day=day), self.desk.fires[then]
        done = reassign(
            by=self.gacc,
            assignment_id=staged.pk,
            incident_id=fire.pk,
            permissions=_PERMISSIONS,
            happened_at=self.on(days_ago, 8),
        )
        sent = done.requests[0].assignment
        record_step(by=self.gacc, assignment_id=sent.pk, status="on_scene", happened_at=self.on(days_ago, 13))
        return sent

    def home(self, resource: Resource, *, days_ago: int) -> None:
        """After its 14 days."""
        out = self.send(AWAY, resource, day=days_ago + 15)
        release_resources(by=self.gacc, assignment_ids=[out.pk], happened_at=self.on(days_ago, 7))
        record_step(
            by=self.gacc, assignment_id=out.pk, status="in_quarters", happened_at=self.on(days_ago, 17)
        )


def count_the_days(desk: OrderDesk) -> None:
    days, named, people = _Days(desk), desk.resources, desk.people
    _earlier_incidents(days)
    days.home(named["Great Basin Team 1"], days_ago=3)
    days.home(named["Cinder IHC"], days_ago=1)
    days.send(PREPOSITION, desk.free("ENG3", "UT-UBC"), day=6)

    crew = days.staged(desk.free("CR2IA", "UT-MFC"), day=12, then="Cedar Saddle", days_ago=2)
    for name, position, joined in (("Crew boss", "CRWB", 13), ("Fill-in sawyer", "FAL2", 5)):
        add_member(
            by=None, resource_id=crew.resource_id, name=name, position=position, joined_at=days.on(joined, 15)
        )
    record_shift(
        by=people["nuc"], resource_id=crew.resource_id, began_at=days.on(1, 5), ended_at=days.on(1, 22)
    )

    replaced = days.staged(desk.free("ENG4", "UT-CDC"), day=11, then="Sawmill Bench", days_ago=6)
    order_replacement(by=days.gacc, assignment_id=replaced.pk)

    under_way = days.staged(named["Tintic IHC"], day=11, then="Sawmill Bench", days_ago=6)
    _extend(days, under_way, 21, "objectives", {"resource": "Crew superintendent"})
    long = days.staged(named["Bristlecone IHC"], day=16, then="Sawmill Bench", days_ago=6)
    answers = {"resource": "Crew superintendent", "home_supervisor": "District fire manager"}
    _extend(days, long, 30, "no_replacement", answers | {"commander": "Great Basin Team 3"}, days_ago=4)

    at_home = Resource.objects.filter(center__code="UT-NUC", type="DIVS").get()
    worked = 11 if at_home.its_agency == "USFS" else 18
    hours: Hours = {"began_at": days.on(worked, 9), "ended_at": days.on(worked, 20)}
    record_shift(by=people["nuc"], resource_id=at_home.pk, days=worked, **hours)


def _earlier_incidents(days: _Days) -> None:
    desk, long_ago = days.desk, days.on(19, 8)
    desk.fires[PREPOSITION] = create_incident(
        by=desk.people["admin"],
        name=PREPOSITION,
        category=Category.objects.get(pk="PP"),
        center=desk.fires["Sawmill Bench"].center,
        protecting_unit="UT-FIF",
        discovered_at=long_ago,
    ).incident
    desk.fires[AWAY] = create_incident(
        by=desk.gacc,
        name=AWAY,
        center=gacc_center(),
        other_gacc="SWCC",
        protecting_unit="NM-GNF",
        add_unit=True,
        fire_code="R7AM",
        discovered_at=long_ago,
    ).incident


def _extend(
    days: _Days, out: Assignment, length: int, reason: str, answers: dict[str, str], days_ago: int = 1
) -> None:
    team, today = days.desk.people["team"], local_day(days.desk.now, days.zone)
    extension, _ = extensions.ask_extension(
        by=team,
        assignment_id=out.pk,
        length=length,
        reason=reason,
        justification="Two more shifts of burning tie in the north flank, and mop-up follows.",
        asked_by="Operations section chief",
        days_off=[today + timedelta(days=n) for n in (1, 2)] if length > 21 else [],
        happened_at=days.on(days_ago, 7),
    )
    for hour, (step, name) in enumerate(answers.items(), 8):
        way = "phone" if step == "home_supervisor" else "in_person"
        approvals.answer_step(
            by=team,
            extension_id=extension.pk,
            step=step,
            name=name,
            way=way,
            happened_at=days.on(days_ago, hour),
        )
