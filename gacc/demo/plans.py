"""The demo's run cards, loans and surge package. Times are hours ago."""

from dispatch.models import Assignment, RunCardLine
from dispatch.services.loans import lend, validate_loan
from dispatch.services.run_cards import save_card, save_zone, send_card
from dispatch.services.surge import move_package, save_package
from dispatch.services.travel import record_step
from gacc.demo.order_desk import OrderDesk
from office.models import Center

_ZONES = [
    ("UT-NUC", "West Desert", 40.6, -112.9),
    ("UT-NUC", "Wasatch Front", 40.7, -111.5),
    ("ID-BDC", "Snake River Plain", 43.1, -116.2),
    ("NV-EIC", "Ruby Mountains", 40.6, -115.4),
]
_CARDS = {
    1: {"ENG6": 1},
    3: {"ENG4": 1, "ENG6": 1, "WTDS": 1},
    5: {"ENG4": 2, "ENG6": 2, "WTDS": 1, "DOZR": 1, "SEAT": 1},
}


def plan_for_the_day(desk: OrderDesk) -> None:
    _run_cards(desk)
    _loans(desk)
    _surge_package(desk)


def _run_cards(desk: OrderDesk) -> None:
    centers, zones = Center.objects.in_bulk(field_name="code"), {}
    for code, name, latitude, longitude in _ZONES:
        zone = zones[name] = save_zone(
            by=desk.gacc, center=centers[code], name=name, latitude=latitude, longitude=longitude
        )
        for level, counts in _CARDS.items():
            lines = [RunCardLine(type=desk.types[kind], count=count) for kind, count in counts.items()]
            notify = ["Duty officer, 555-0100", "County fire warden, warden@example.org"][: min(level, 2)]
            save_card(by=desk.gacc, zone=zone, danger_level=level, lines=lines, notify="\n".join(notify))
    send_card(
        by=desk.people["nuc"],
        incident_id=desk.fires["Red Pine"].pk,
        zone_id=zones["Wasatch Front"].pk,
        danger_level=2,
    )


def _loans(desk: OrderDesk) -> None:
    crews = Assignment.objects.filter(request__incident=desk.fires["Tin Cup"], resource__type="CR1")
    loan, _ = lend(
        by=desk.gacc,
        assignment_id=crews.earliest("pk").pk,
        to_incident_id=desk.fires["Antelope Butte"].pk,
        purpose="Burnout on the east flank",
        agreed_by="Both operations chiefs",
        happened_at=desk.ago(26),
    )
    validate_loan(by=desk.gacc, loan_id=loan.pk, validated_by="Operations chief", happened_at=desk.ago(25))


def _surge_package(desk: OrderDesk) -> None:
    members = [desk.free("CR2IA", "NV-LIC"), desk.free("CR2IA", "NV-ECC"), desk.free("ENG3", "NV-LIC")]
    package, _ = save_package(
        by=desk.gacc,
        name="Basin Surge 1",
        objective="Tie in the open line, then move to the next priority",
        resources=members,
        stops=[(desk.fires["Sawmill Bench"], 3), (desk.fires["Tin Cup"], 5)],
    )
    for request in move_package(by=desk.gacc, package_id=package.pk, happened_at=desk.ago(66)).requests:
        record_step(
            by=desk.gacc, assignment_id=request.assignment.pk, status="on_scene", happened_at=desk.ago(60)
        )
