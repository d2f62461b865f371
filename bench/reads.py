"""Every read that is timed, with the floor's read that it is held to."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Group:
    title: str
    floor_path: str
    at_most: float  # times the floor
    paths: list[str]


# An admin reads them, who sees the whole area and every button. A dispatcher at UT-NUC reads those marked so.
AS_A_DISPATCHER = "dispatcher:"

LISTS = Group(
    "HTML lists",
    "/fires/",
    1.5,
    [
        "/incidents/",
        "/incidents/?status=active",
        "/incidents/?q=cedar",
        "/incidents/?ordering=-acres",
        "/incidents/?ordering=name",
        "/incidents/?center=UT-NUC&page=5",
        "/incidents/{fire}/history/",
        "/review/",
        "/review/differences/",
        "/charge-codes/",
        "/imports/",
        "/alerts/",
        "/units/",
        "/orders/",
        "dispatcher:/orders/",
        "/requests/",
        "/notices/",
        "/neighborhood/",
        "/lend-lease/",
        "/surge-packages/",
        "/resources/",
        "dispatcher:/resources/?center=UT-NUC",
        "/resources/catalog/",
        "/resources/check/",
        "/drawdown/",
        "/run-cards/",
        "/assignments/",
        "dispatcher:/assignments/?center=UT-NUC",
        "/assignments/days-off/",
        "/extensions/",
        "/teams/",
        "/shifts/",
        "/209/",
        "/incidents/{fire}/209/series/",
        "/sit/fires/?year={year}&until={today}",
        "/priorities/",
        "/briefings/",
        "/preparedness/events/",
        "/preparedness/season/",
        "/level/",
        "/outlooks/",
        "/activations/",
    ],
)
DETAILS = Group(
    "Detail pages",
    "/fires/50000/",
    4,
    ["/incidents/{fire}/", "/requests/{request}/", "/resources/{resource}/"],
)
WORK = Group(
    "Board, search, 209 form, SIT and worksheet",
    "/fires/",
    2.5,
    [
        "/",
        "dispatcher:/",
        "/search/?q=cedar",
        "/search/?q=E-12",
        "/search/?q=1099",
        "/incidents/{fire}/209/",
        "/sit/",
        "dispatcher:/sit/UT-NUC/",
        "/preparedness/",
    ],
)


def api_lists(paths: list[str]) -> Group:
    """All that the API's own index names."""
    return Group("API lists", "/api/fires/", 1.5, paths)
