"""The busy office that is measured."""

from datetime import datetime
from itertools import cycle
from typing import Any

from django.core.management import call_command
from django.test import Client
from django.utils import timezone

from bench.seasons.days import add_days
from bench.seasons.fires import add_fires
from bench.seasons.orders import add_orders
from bench.seasons.season import Season
from bench.seasons.tables import new_rows
from dispatch.models import Assignment, Resource, ResourceRequest
from gacc.demo.day import build_demo
from gacc.tasks import every_minute
from incidents.models import Incident
from office.models import Center, Unit, User
from office.rules.roles import Role
from office.rules.times import local_day
from office.services.people import add_user, issue_token
from preparedness.services.declaring import declare_level
from reporting.models import Ics209Report

BOARDS, AREA_BOARDS = 200, 40


def open_office() -> None:
    call_command("migrate", verbosity=0, skip_checks=True)
    build_demo()
    declare_level(
        by=User.objects.get(username="manager"), level=5, concurred_by="The chair", reason="A benchmark"
    )


def add_seasons(count: int, now: datetime) -> None:
    for years_ago in reversed(range(count)):
        with new_rows() as tables:
            season = Season(tables, years_ago=years_ago, now=now)
            fires = add_fires(season)
            add_orders(season, fires)
            add_days(season, fires)
    every_minute()


def describe() -> dict[str, Any]:
    """Its size, people signed in, and the records whose pages are timed."""
    center = Center.objects.get(code="UT-NUC")
    large = Incident.objects.filter(ics209_status="update", out_at=None, commander__startswith="Team")
    fire = large.filter(center=center).earliest("pk")
    assignment = Assignment.objects.filter(request__incident=fire, ended_at=None).earliest("pk")
    today = local_day(timezone.now(), center.zone)
    local = cycle(Center.objects.filter(kind=Center.Kind.LOCAL))
    boards = [
        add_user(
            by=None,
            username=f"board{n}",
            password=None,
            role=Role.GACC_COORDINATOR if n % (BOARDS // AREA_BOARDS) == 0 else Role.DISPATCHER,
            centers=[] if n % (BOARDS // AREA_BOARDS) == 0 else [next(local)],
        )
        for n in range(BOARDS)
    ]
    return {
        "rows": {
            str(model._meta.verbose_name_plural): model._base_manager.count()
            for model in (Incident, Ics209Report, ResourceRequest, Resource)
        },
        "people": {name: _sign_in(User.objects.get(username=name)) for name in ("nuc", "manager", "admin")},
        "boards": [_sign_in(person)["session"] for person in boards],
        "ids": {
            "fire": fire.pk,
            "request": assignment.request_id,
            "resource": assignment.resource_id,
            "year": today.year,
            "today": str(today),
        },
        "large_fires": list(large.values_list("pk", flat=True)),
        "places": [
            [each.code, Unit.objects.filter(centers=each).earliest("pk").code, each.latitude, each.longitude]
            for each in Center.objects.filter(kind=Center.Kind.LOCAL)
        ],
    }


def _sign_in(person: User) -> dict[str, str]:
    client = Client()
    client.force_login(person)
    return {"session": client.cookies["sessionid"].value, "token": issue_token(by=None, user=person)}
