from django.db.models import QuerySet

from office.data.reading import only_row, short_list
from office.models import Area, Center, User
from office.rules.roles import Role


def current_area() -> Area:
    return only_row(Area)


def area_centers() -> QuerySet[Center]:
    return Center.objects.exclude(kind=Center.Kind.OUTSIDE)


def every_center() -> list[Center]:
    """By code. Those outside the area too."""
    return short_list(Center)


def our_centers() -> list[Center]:
    """`area_centers`, from what a page has read already."""
    return [center for center in every_center() if center.kind != Center.Kind.OUTSIDE]


def gacc_center() -> Center:
    if gacc := next((center for center in every_center() if center.kind == Center.Kind.GACC), None):
        return gacc
    raise Center.DoesNotExist("This office has no GACC.")


def watched_centers(user: User) -> list[Center]:
    """The centers whose work is this person's own. Empty means the whole area."""
    return [] if user.works_at_gacc or user.role == Role.ADMIN else user.home_centers
