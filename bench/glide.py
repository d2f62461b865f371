"""The glide path, for 20 assignments and for 2,000."""

from functools import partial

from django.test import Client

from bench.orders import ASSIGNED_ONE_IN, invent_orders
from bench.timing import PAGE_ROUNDS, time_pages
from dispatch.selectors.glide import assigned_now
from office.rules.roles import Role
from office.services.people import add_user

SIZES = (20, 2000)


def measure_glide_path() -> bool:
    """Whether the number of queries is the same at both sizes."""
    client, counts = Client(), []
    client.force_login(
        add_user(by=None, username="gacc", role=Role.GACC_COORDINATOR, password=None, centers=[])
    )
    for size in SIZES:
        resources = (size - assigned_now().count()) * ASSIGNED_ONE_IN
        invent_orders(resources, 2 * resources)
        print(f"\nGlide path: {assigned_now().count():,} assignments, medians of {PAGE_ROUNDS}")
        pages = {
            "The area's": partial(client.get, "/assignments/"),
            "A center's": partial(client.get, "/assignments/?center=UT-NUC"),
            "The area's, by API": partial(client.get, "/api/v1/glide-path/"),
            "The area's board": partial(client.get, "/"),
        }
        counts.append(time_pages(pages))
    print(f"  Target: as many queries at both sizes. {'Met' if counts[0] == counts[1] else 'MISSED'}.")
    return counts[0] == counts[1]
