"""Extensions, and whose turn it is."""

from itertools import takewhile

from django.db.models import Prefetch, QuerySet

from dispatch.models import Approval, Assignment, Catalog, DispatchSettings, Extension
from dispatch.rules.extensions import Desk, Step, steps_of
from dispatch.selectors.hands import keepers_of, may_keep_days, receivers_of
from office.data.reading import sharing
from office.models import Center, User
from office.selectors.area import gacc_center

LEADERS = "^(CRWB|ENGB|HEQB|HMGB|IHCS|superintendent)$"
_OF_ITS_ASSIGNMENT = (
    "request__incident__center",
    "request__ordering_center",
    "request__holder",
    "resource__type",
    "resource__center",
    "resource__home_center",
    "resource__home_unit",
    "sending_center",
)


def all_extensions() -> QuerySet[Extension]:
    """Newest first."""
    approvals = Prefetch("approvals", sharing(Approval.objects, "entered_by"))
    related = ("tour", "entered_by", *(f"assignment__{name}" for name in _OF_ITS_ASSIGNMENT))
    return sharing(Extension.objects, *related).prefetch_related(approvals).order_by("-pk")


def centers_at(desk: Desk, assignment: Assignment, gacc: Center | None = None) -> list[Center]:
    """The first is the one on whose board a step waits. A visitor's home is reached by the center that took it in."""
    if desk == Desk.INCIDENT:
        return [assignment.host, *receivers_of(assignment)]
    if desk == Desk.HOME:
        return [assignment.resource.home_center, assignment.sending_center, *keepers_of(assignment.resource)]
    return [gacc or gacc_center()]


def sits_at(user: User | None, desk: Desk | None, assignment: Assignment) -> bool:
    if desk is None:
        return False
    return may_keep_days(user, assignment if desk == Desk.INCIDENT else None, *centers_at(desk, assignment))


def may_answer(user: User | None, step: Step, assignment: Assignment) -> bool:
    return sits_at(user, step.waits_on, assignment) or sits_at(user, step.phoned_to, assignment)


def is_directed(assignment: Assignment) -> bool:
    """Whether NICC, for a team, or else the MAC group has asked for a say."""
    settings = DispatchSettings.current()
    return settings.nicc_agrees if assignment.resource.type.organization else settings.mac_concurs


def steps_to_sign(user: User, assignment: Assignment, *, after: Step | None = None) -> list[Step]:
    """Those that this person may record in one go, from the first or `after` one."""
    steps = steps_of(is_team=bool(assignment.resource.type.organization), is_directed=is_directed(assignment))
    if after:
        steps = steps[steps.index(after) + 1 :] if after in steps else []
    return list(takewhile(lambda step: may_answer(user, step, assignment), steps))


def name_on_record(step: Step, assignment: Assignment) -> str:
    """Who gives that answer, where the records know."""
    resource = assignment.resource
    if step.key == "commander":
        return assignment.request.incident.commander
    if step.key != "resource":
        return ""
    if leader := resource.roster.filter(left_at=None, position__iregex=LEADERS).first():
        return leader.name
    return resource.name if resource.type.catalog == Catalog.OVERHEAD else ""
