"""The inbox and the search for available resources, in a small office and in one a hundred times as busy."""

import random
from datetime import timedelta
from functools import partial

from django.db.models import OuterRef, Subquery
from django.test import Client
from django.utils import timezone

from bench.timing import PAGE_ROUNDS, time_pages
from dispatch.models import Assignment, Resource, ResourceRequest, Tour
from incidents.models import Incident
from office.models import Center
from office.rules.roles import Role
from office.services.people import add_user

SIZES = ((50, 500), (5000, 50_000))
REQUESTS_A_FIRE = 50
OPEN_ONE_IN, ASSIGNED_ONE_IN = 25, 5
_TYPES = ("ENG3", "ENG4", "ENG6", "CR1", "CR2IA", "DOZR", "HEL2", "SEAT", "DIVS", "WTDS")


def measure_orders() -> bool:
    """Whether the number of queries is the same at both sizes."""
    center = Center.objects.get(code="UT-NUC")
    desks = {"nuc": (Role.DISPATCHER, [center]), "gacc": (Role.GACC_COORDINATOR, [])}
    nuc, gacc = clients = [Client() for _ in desks]
    for client, (name, (role, centers)) in zip(clients, desks.items(), strict=True):
        client.force_login(add_user(by=None, username=name, role=role, password=None, centers=centers))
    counts = []
    for resources, requests in SIZES:
        invent_orders(resources - Resource.objects.count(), requests - ResourceRequest.objects.count())
        fire = Incident.objects.filter(center=center).earliest("pk")
        held = f"{Resource.objects.count():,} resources, {ResourceRequest.objects.count():,} requests"
        print(f"\nOrders: {held}, medians of {PAGE_ROUNDS}")
        pages = {
            "A center's inbox": partial(nuc.get, "/orders/"),
            "The GACC's inbox": partial(gacc.get, "/orders/"),
            "Search for available": partial(nuc.get, f"/incidents/{fire.pk}/order/available/?type=ENG3"),
            "Status board": partial(nuc.get, "/resources/"),
            "A center's board": partial(nuc.get, "/"),
        }
        counts.append(time_pages(pages))
    few, many = ({label: n for label, n in each.items() if "board" not in label} for each in counts)
    print(
        f"  Target: the inbox and the search take as many queries at both sizes. {'Met' if few == many else 'MISSED'}."
    )
    return few == many


def invent_orders(resource_count: int, request_count: int) -> None:
    """Written straight into the tables. Most requests are of fires that are out, as after some seasons."""
    chance, now, first = random.Random(resource_count), timezone.now(), Resource.objects.count()
    long_ago, gacc = now - timedelta(days=30), Center.objects.get(kind=Center.Kind.GACC)
    centers = sorted(
        Center.objects.filter(kind=Center.Kind.LOCAL), key=lambda center: center.code != "UT-NUC"
    )
    resources = Resource.objects.bulk_create(
        Resource(
            name=f"Resource {first + n}",
            type_id=_TYPES[n % len(_TYPES)],
            home_center=(home := chance.choice(centers)),
            center=home,
            latitude=chance.uniform(36, 45),
            longitude=chance.uniform(-119, -110),
        )
        for n in range(resource_count)
    )
    fire_count = request_count // REQUESTS_A_FIRE
    burning = max(fire_count // 10, 1)
    fires = Incident.objects.bulk_create(
        Incident(
            unique_fire_id=f"2026-UTUWF-{first + n:06}",
            name=f"Bench {first + n}",
            category_id="WF",
            center=centers[n % len(centers)],
            fire_code="B3NC",
            latitude=40,
            longitude=-112,
            discovered_at=long_ago,
            out_at=None if n < burning else long_ago,
        )
        for n in range(fire_count)
    )
    open_count, out = (
        request_count // OPEN_ONE_IN,
        chance.sample(resources, resource_count // ASSIGNED_ONE_IN),
    )
    requests, sent = [], []
    for n in range(request_count):
        is_open, is_out = n < open_count, open_count <= n < open_count + len(out)
        fire = fires[n % burning] if is_open or is_out else fires[n % fire_count]
        resource = out[n - open_count] if is_out else chance.choice(resources)
        request = ResourceRequest(
            incident=fire,
            number=f"E-{n + 1}",
            type_id=resource.type_id,
            state="open" if is_open else "filled" if is_out else "released",
            ordering_center=fire.center,
            holder=(fire.center, gacc, resource.center)[n % 3] if is_open else resource.center,
            needed_at=now + timedelta(minutes=n % 1440),
            happened_at=long_ago,
            stands_since=long_ago,
        )
        requests.append(request)
        if not is_open:
            times = dict.fromkeys(["mobilized_at", "committed_at", "departed_at"], long_ago)
            times |= {} if is_out and n % 4 == 0 else {"arrived_at": long_ago}
            times |= {} if is_out else {"released_at": long_ago, "ended_at": long_ago}
            first_day = now.date() - timedelta(days=n % 14 if is_out else 29)
            tour = Tour(
                resource=resource, began_at=long_ago, ended_at=times.get("ended_at"), employer="federal"
            )
            tour.time_zone, tour.first_day, tour.limit_day = (
                fire.center.time_zone,
                first_day,
                first_day + timedelta(days=13),
            )
            sent.append(
                Assignment(
                    request=request, resource=resource, tour=tour, sending_center=resource.center, **times
                )
            )
    ResourceRequest.objects.bulk_create(requests, batch_size=500)
    Tour.objects.bulk_create([each.tour for each in sent], batch_size=500)
    Assignment.objects.bulk_create(sent, batch_size=500)
    standing = Assignment.objects.filter(ended_at=None)
    for status, its in (
        ("en_route", standing.filter(arrived_at=None)),
        ("on_scene", standing.exclude(arrived_at=None)),
    ):
        Resource.objects.filter(pk__in=its.values("resource")).update(
            status=status, assignment=Subquery(its.filter(resource=OuterRef("pk")).values("pk"))
        )
