"""The demo's working day of orders. Times are hours ago."""

from datetime import date, datetime, time, timedelta

from dispatch.models import Notice
from dispatch.services import neighborhood, placing
from dispatch.services.amending import hand_over
from dispatch.services.filling import Visitor
from dispatch.services.notices import answer_notices
from dispatch.services.releasing import plan_release, release_resources
from dispatch.services.resources import update_resource
from dispatch.services.statuses import confirm_status, set_availability
from gacc.demo.assignments import count_the_days
from gacc.demo.order_desk import OrderDesk
from office.models import Center, User
from office.rules.times import at_wall_time, local_day


def order_for_the_day(people: dict[str, User], now: datetime) -> OrderDesk:
    desk = OrderDesk(people, now)
    count_the_days(desk)
    _large_fires(desk)
    _initial_attack(desk)
    _waiting(desk)
    _terms(desk)
    earlier = Notice.objects.filter(answered_at=None, happened_at__lt=desk.ago(1))
    for notice in earlier:
        answer_notices(
            by=desk.gacc, notice_ids=[notice.pk], happened_at=notice.happened_at + timedelta(minutes=6)
        )
    for center in Center.objects.filter(kind=Center.Kind.LOCAL).exclude(code="UT-NUC"):
        in_time = at_wall_time(local_day(now, center.zone), time(9, 20), center.zone)
        confirm_status(by=desk.at(center), center=center, happened_at=in_time if in_time < now else None)
    return desk


def _large_fires(desk: OrderDesk) -> None:
    flying = {
        "frequencies": "Air to ground 168.550, air to air 122.925",
        "contacts": "Air attack",
        "hazards": "Power line along the canyon",
    }
    desk.send("Sawmill Bench", "CIMT", "UT-GBC", 150, trip=10)
    for code, center, hours in [
        ("CR1", "UT-CDC", 165),
        ("CR1", "ID-EIC", 140),
        ("CR2IA", "UT-RFC", 166),
        ("ENG3", "UT-RFC", 146),
        ("ENG4", "UT-MFC", 140),
    ]:
        desk.send("Sawmill Bench", code, center, hours, trip=5, is_initial_attack=False)
    desk.send(
        "Sawmill Bench", "HEL1", "UT-RFC", 145, trip=1, flight_restriction="5 miles, to 14,000 feet", **flying
    )
    visitor = Visitor("Ponderosa IHC", "NM-SFC", "SWCC", agency="USFS")
    leaving = desk.fill(desk.to_nicc("Sawmill Bench", "CR1", 120), desk.gacc, 14, visitor=visitor)
    hand_over(by=desk.gacc, request_id=leaving.request_id, iroc_number="C-14")
    plan_release(
        by=desk.at(leaving.request.ordering_center), assignment_ids=[leaving.pk], planned_at=desk.ago(-30)
    )
    desk.send("Tin Cup", "CIMT", "UT-GBC", 40, trip=8)
    for code, center in [("CR1", "ID-PAC"), ("CR1", "ID-BDC"), ("CR2IA", "ID-CIC"), ("SMKJ", "ID-PAC")]:
        desk.send("Tin Cup", code, center, 38, trip=3, is_initial_attack=False)
    desk.send("Antelope Butte", "IMT3", "ID-BDC", 30)
    desk.send("Antelope Butte", "ENG4", "ID-BDC", 30, is_initial_attack=False)
    going_home = desk.send("Antelope Butte", "ENG3", "NV-EIC", 30, trip=4, is_initial_attack=False)
    release_resources(
        by=desk.people["boise"], assignment_ids=[going_home.pk], happened_at=desk.ago(1), eta=desk.ago(-3)
    )


def _initial_attack(desk: OrderDesk) -> None:
    for code, center, hours in [("ENG3", "UT-NUC", 22), ("ENG6", "UT-NUC", 22), ("ENG4", "NV-EIC", 21)]:
        desk.send("Cedar Saddle", code, center, hours, is_initial_attack=True)
    desk.send("Cedar Saddle", "CR2IA", "UT-UBC", 4, trip=3.2, is_initial_attack=False)  # late
    desk.send(
        "Cedar Saddle", "CR1", "UT-NUC", 0.1, trip=1.5, is_initial_attack=False
    )  # the GACC has yet to answer
    desk.send("Faust Siding", "ENG4", "UT-NUC", 0.7, trip=1, is_initial_attack=True)  # with no FireCode
    desk.send("Willow Spur", "ENG6", "NV-EIC", 6, trip=1)
    desk.send("Willow Spur", "SEAT", "NV-EIC", 5, trip=0.5, frequencies="Air to ground 167.950")


def _waiting(desk: OrderDesk) -> None:
    soon, tomorrow = desk.ago(-6), desk.ago(-18)
    desk.order(
        "Cedar Saddle",
        "ENG3",
        0.3,
        resource_ids=[desk.free("ENG3", "ID-EIC").pk],
        needed_at=soon,
        is_initial_attack=False,
    )
    desk.order("Willow Spur", "DOZR", 0.5, resource_ids=[desk.free("DOZR", "UT-NUC").pk], needed_at=soon)
    [leader] = desk.order("Sawmill Bench", "STEN", 2, needed_at=tomorrow)
    desk.order("Sawmill Bench", "ENG6", 2, count=2, parent_id=leader.pk, needed_at=tomorrow)
    placing.place_request(by=desk.at(leader.holder), request_id=leader.pk, to="GACC")
    desk.order(
        "Sawmill Bench",
        "SUPPLY",
        3,
        nfes_number="001239",
        description="Hose, 1.5 inch, 100 feet",
        quantity=60,
        place_with="GACC",
        needed_at=tomorrow,
    )
    desk.to_nicc("Tin Cup", "HEL1", 20)
    [unfilled] = desk.order(
        "Cedar Saddle", "DIVS", 3, place_with="UT-RFC", needed_at=tomorrow, is_initial_attack=False
    )
    placing.send_back(
        by=desk.at(unfilled.holder), request_id=unfilled.pk, is_unable=True, reason="Ours is on leave"
    )


def _terms(desk: OrderDesk) -> None:
    centers = Center.objects.in_bulk(field_name="code")
    neighborhood.save_agreement(
        by=desk.people["boise"],
        center=centers["ID-BDC"],
        outside_center="OR-VAC",
        other_gacc="NWCC",
        document="Snake River initial attack agreement (invented)",
        first_date=date(desk.now.year - 1, 5, 1),
    )
    neighborhood.withdraw(
        by=desk.gacc, center=centers["UT-CDC"], ends_at=desk.ago(-40), reason="Dry lightning is forecast"
    )
    neighborhood.set_local_drawdown(
        by=desk.people["nuc"],
        center=centers["UT-NUC"],
        type=desk.types["ENG4"],
        keep=1,
        reason="Red flag warning",
    )
    update_resource(by=desk.gacc, resource_id=desk.resources["Playa IHC"].pk, in_ready_reserve=True)
    for name, note in {
        "H-102": "100-hour inspection",
        "Richfield division supervisor": "On leave",
    }.items():
        set_availability(by=desk.gacc, resource_id=desk.resources[name].pk, status="unavailable", note=note)
