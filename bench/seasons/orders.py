"""A season's resources and requests, with their trails, assignments and days."""

from collections import Counter
from datetime import datetime, time, timedelta
from itertools import cycle

from bench.seasons.season import DAY, HOUR, Season
from bench.seasons.tables import Row
from dispatch import models
from incidents.models import LogEntry

RESOURCES, REQUESTS = 5000, 20_000
ASSIGNED, OPEN = RESOURCES // 5, REQUESTS // 25  # on the active day
_TYPES = ("ENG3", "ENG4", "ENG6", "CR1", "CR2IA", "DOZR", "HEL2", "SEAT", "DIVS", "WTDS")
_SERIES = {"CR1": "C-", "CR2IA": "C-", "HEL2": "A-", "SEAT": "A-", "DIVS": "O-"}


def add_orders(season: Season, fires: list[Row]) -> None:
    """An earlier season's resources are no longer listed. Of the requests that are over, half were for large fires."""
    desk, chance = _Desk(season), season.chance
    resources = [desk.list_resource(number) for number in range(RESOURCES)]
    large = [fire for fire in fires if "ics209_status" in fire]
    burning = [fire for fire in large if "out_at" not in fire]
    small = [fire for fire in fires if "out_at" in fire and "ics209_status" not in fire]
    over = [
        chance.choice(large if n % 2 else small) for n in range(REQUESTS - (ASSIGNED + OPEN) * bool(burning))
    ]
    for fire in sorted(over, key=lambda fire: fire["id"]):
        at = fire["discovered_at"] + HOUR
        desk.send(
            fire,
            chance.choice(resources),
            at,
            home_at=at + (7 * DAY if "ics209_status" in fire else 6 * HOUR),
        )
    # Their days run evenly from 1 to 14, some having begun on another fire.
    for n, (resource, fire) in enumerate(
        zip(chance.sample(resources, ASSIGNED), cycle(burning), strict=False)
    ):
        desk.send(fire, resource, season.ends_at - (n % 14) * DAY - 6 * HOUR, home_at=None)
    for n, fire in zip(range(OPEN), cycle(burning), strict=False):
        request = desk.order(fire, chance.choice(_TYPES), season.ago(from_days=0, to_days=1))
        request["holder_id"] = (fire["center_id"], season.gacc.pk, chance.choice(season.centers).pk)[n % 3]
    for (incident_id, series), last in desk.numbers.items():
        season.add(models.RequestCounter, incident_id=incident_id, series=series, last_issued=last)


class _Desk:
    def __init__(self, season: Season) -> None:
        self.season, self.add = season, season.add
        self.numbers: Counter[tuple[int, str]] = Counter()

    def list_resource(self, number: int) -> Row:
        season, code = self.season, _TYPES[number % len(_TYPES)]
        center, at = season.chance.choice(season.centers), season.ago(from_days=170)
        return self.add(
            models.Resource,
            name=f"{center.town} {code} {season.years_ago * RESOURCES + number}",
            type_id=code,
            home_unit_id=season.chance.choice(season.units[center]).pk,
            home_center_id=center.pk,
            center_id=center.pk,
            head_count=20 if code.startswith("CR") else 3,
            is_initial_attack=code in ("ENG4", "ENG6"),
            start_time=time(9).isoformat(),
            latitude=(center.latitude or 0) + season.chance.uniform(-0.5, 0.5),
            longitude=(center.longitude or 0) + season.chance.uniform(-0.5, 0.5),
            is_active=season.is_current,
            listed_at=at,
            status_since=at,
            confirmed_at=season.ends_at - DAY,
        )

    def order(self, fire: Row, code: str, at: datetime) -> Row:
        series = fire["id"], _SERIES.get(code, "E-")
        self.numbers[series] += 1
        request = self.add(
            models.ResourceRequest,
            incident_id=fire["id"],
            number=f"{series[1]}{self.numbers[series]}",
            type_id=code,
            needed_at=at + DAY,
            ordering_center_id=fire["center_id"],
            holder_id=fire["center_id"],
            stands_since=at,
            **self.season.entered(at),
        )
        self.step(request, "ordered", f"Ordered: {code}.", at)
        self.add(
            LogEntry, incident_id=fire["id"], text=f"Ordered {request['number']}.", **self.season.entered(at)
        )
        return request

    def step(self, request: Row, kind: str, text: str, at: datetime) -> None:
        self.add(
            models.RequestStep, request_id=request["id"], kind=kind, text=text, **self.season.entered(at)
        )

    def send(self, fire: Row, resource: Row, at: datetime, *, home_at: datetime | None) -> None:
        season, arrived_at = self.season, at + 2 * HOUR
        zone, request = season.by_id[fire["center_id"]].zone, self.order(fire, resource["type_id"], at)
        request |= {"state": "released" if home_at else "filled", "holder_id": resource["center_id"]}
        request["filled_with"] = resource["name"]
        first_day = arrived_at.astimezone(zone).date()
        tour = self.add(
            models.Tour,
            resource_id=resource["id"],
            began_at=at,
            ended_at=home_at,
            employer="federal",
            time_zone=zone.key,
            first_day=first_day,
            limit_day=first_day + 13 * DAY,
            **dict.fromkeys(("worked_through", "return_travel"), home_at and home_at.astimezone(zone).date()),
        )
        assignment = self.add(
            models.Assignment,
            request_id=request["id"],
            resource_id=resource["id"],
            sending_center_id=resource["center_id"],
            tour_id=tour["id"],
            arrived_at=arrived_at,
            commander_told=fire.get("commander", ""),
            **dict.fromkeys(("mobilized_at", "committed_at", "departed_at"), at),
            **dict.fromkeys(("released_at", "ended_at"), home_at),
        )
        zones = dict.fromkeys(("etd_time_zone", "eta_time_zone"), zone.key)
        self.add(models.TravelLeg, assignment_id=assignment["id"], etd=at, eta=arrived_at, **zones)
        trail = [
            ("filled", "en_route", at),
            ("moved", "on_scene", arrived_at),
            ("released", "available", home_at),
        ]
        for kind, status, when in trail:
            if when:
                self.step(request, kind, f"{resource['name']} is {status.replace('_', ' ')}.", when)
                its = {"resource_id": resource["id"], "assignment_id": assignment["id"]}
                self.add(models.StatusChange, status=status, **its, **season.entered(when))
        if not home_at:
            resource |= {"status": "on_scene", "status_since": arrived_at, "assignment_id": assignment["id"]}
        else:
            self.keep_papers(request, assignment, at)

    def keep_papers(self, request: Row, assignment: Row, at: datetime) -> None:
        """Crews leave a notice and a shift, and one assignment in 50 an extension that was withdrawn."""
        entered, resource_id = self.season.entered(at), assignment["resource_id"]
        if request["number"].startswith("C-"):
            self.add(
                models.Notice,
                kind="national",
                center_id=assignment["sending_center_id"],
                resource_id=resource_id,
                request_id=request["id"],
                text=f"{request['filled_with']} is committed",
                due_at=at + timedelta(minutes=15),
                answered_at=at,
                answered_by_id=self.season.by,
                **entered,
            )
            began_at = at + timedelta(
                microseconds=assignment["id"]
            )  # a resource's shifts never begin together
            self.add(models.Shift, resource_id=resource_id, began_at=began_at, ended_at=at + 5 * HOUR)
        if assignment["id"] % 50 == 0:
            self.add(
                models.Extension,
                tour_id=assignment["tour_id"],
                assignment_id=assignment["id"],
                is_team=False,
                length=21,
                length_before=14,
                reason="no_replacement",
                justification="No replacement can come in time.",
                state="withdrawn",
                closed_at=at,
                **entered,
            )
