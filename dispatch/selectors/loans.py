"""Loans as they stand. Who lends, who borrows and whether it has ended all follow from other records."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from django.db.models import Exists, OuterRef, Prefetch, Q, QuerySet

from dispatch.models import Assignment, DispatchSettings, Loan, LoanValidation, Resource
from dispatch.rules.loans import TEAMS, Side, too_long, validation_deadline
from dispatch.selectors.requests import out_now
from dispatch.selectors.successors import successor_of, with_successors
from incidents.models import Incident
from incidents.selectors.incidents import area_incidents, is_active
from office.data.history import Change, FieldChange, changes
from office.data.loading import rows_with
from office.data.reading import sharing
from office.data.shared import shared
from office.models import User
from office.rules.obligations import Deadline
from office.rules.roles import Action, Role
from office.rules.times import local_day, show_day, show_time, start_of
from office.tables.writing import Value

SHEET_COLUMNS = [
    "Day", "Resource", "Type", "People", "Home", "Request", "Lent by", "Lender's identifier", "Lender's center",
    "Lender's code", "Lent to", "Borrower's identifier", "Borrower's center", "Borrower's code", "Purpose",
    "Agreed by", "Lent", "Ended", "How it ended", "Hours that day", "Hours in all", "Validated by", "Warning",
]  # fmt: skip


@dataclass(frozen=True)
class Lending:
    """A loan at one time."""

    loan: Loan
    assignment: Assignment  # the loan's own, or the one that a merge carried it to
    borrower: Incident
    ended_at: datetime | None
    how_ended: str
    at: datetime
    most_hours: int

    @property
    def lender(self) -> Incident:
        return self.assignment.request.incident

    @property
    def zone(self) -> ZoneInfo:
        return self.lender.center.zone

    @property
    def length(self) -> timedelta:
        return max(min(self.ended_at or self.at, self.at) - self.loan.lent_at, timedelta())

    @property
    def warning(self) -> str:
        return "" if self.ended_at else too_long(self.length, self.most_hours)

    @property
    def last_validation(self) -> LoanValidation | None:
        return max(self.loan.validations.all(), key=lambda each: each.day, default=None)

    @property
    def validation_due(self) -> Deadline | None:
        last = self.last_validation
        last_day = last.day if last else local_day(self.loan.lent_at, self.zone)
        return None if self.ended_at else validation_deadline(last_day, self.zone, self.at)


def all_loans() -> QuerySet[Loan]:
    validations = Prefetch("validations", sharing(LoanValidation.objects, "entered_by"))
    related = ("resource__type", "resource__home_center", *with_successors("to_incident"))
    return sharing(Loan.objects, *related).prefetch_related(validations)


def lendings(loans: Iterable[Loan], at: datetime) -> list[Lending]:
    if not (loans := list(loans)):
        return []
    later = Assignment.objects.filter(
        resource__in={loan.resource_id for loan in loans}, pk__gte=min(loan.assignment_id for loan in loans)
    )
    assignments = sharing(later, "request__incident__center").in_bulk()
    following = {each.follows_id: each for each in assignments.values()}
    hours = DispatchSettings.current().loan_hours
    return [_lending(loan, assignments[loan.assignment_id], following, at, hours) for loan in loans]


def _lending(
    loan: Loan, assignment: Assignment, following: dict[int | None, Assignment], at: datetime, hours: int
) -> Lending:
    borrower = successor_of(loan.to_incident)
    ends = [(loan.ended_at, loan.how_ended), (borrower.voided_at, "The borrower's record is void")]
    # A merge carries a resource to a request that replaces its own. That is no reassignment.
    while (later := following.get(assignment.pk)) and later.request.replaces_id == assignment.request_id:
        if loan.ended_at and loan.ended_at <= later.committed_at:
            break
        if later.request.incident_id == borrower.pk:
            ends.append((later.committed_at, "The two fires became one"))
            break
        assignment = later
    lender = assignment.request.incident
    if lender == borrower:
        joined_at = loan.to_incident.merged_at or loan.to_incident.voided_at or assignment.request.happened_at
        ends.append((joined_at, "The two fires became one"))
        borrower = loan.to_incident
    was_reassigned = assignment.request.state == assignment.request.State.REASSIGNED
    ends.append((assignment.released_at, "Reassigned" if was_reassigned else "Released"))
    come = [(max(end, loan.lent_at), how) for end, how in ends if end]
    ended_at, how_ended = min(come, key=lambda end: end[0]) if come else (None, "")
    return Lending(loan, assignment, borrower, ended_at, how_ended, at, hours)


def lending_of(loan_id: int, at: datetime) -> Lending:
    return lendings([all_loans().get(pk=loan_id)], at)[0]


def _may_run_after(start: datetime) -> QuerySet[Loan]:
    """Leaves out those whose resource had been released from that trip by then."""
    trip = Assignment.objects.filter(resource=OuterRef("resource"), mobilized_at__lte=OuterRef("lent_at"))
    still_out = Exists(trip.filter(Q(released_at=None) | Q(released_at__gte=start)))
    return all_loans().filter(Q(still_out, ended_at=None) | Q(ended_at__gte=start))


def running_loans(at: datetime, only: Resource | None = None) -> list[Lending]:
    if only and not rows_with(Loan, "resource_id", [only.pk]):
        return []
    its = Q(resource=only) if only else Q()
    found = lendings(_may_run_after(at).filter(its, ended_at=None, lent_at__lte=at), at)
    return [each for each in found if not each.ended_at]


def loans_of(incidents: Iterable[Incident]) -> list[Lending]:
    """Those that run now, from or to any of these. Only incidents under a team have any."""
    ids = {each.pk for each in incidents if each.organization in TEAMS or each.complex_id}
    return [each for each in shared(running_loans) if ids & {each.lender.pk, each.borrower.pk}] if ids else []


def loans_on(day: date, zone: ZoneInfo, at: datetime) -> list[Lending]:
    """Those that ran for any part of that day, on the lender's clock. `zone` only narrows the search."""
    start, margin = start_of(day, zone), timedelta(days=1)
    near = _may_run_after(start - margin).filter(lent_at__lt=start + 2 * margin)
    return [
        each
        for each in lendings(near, at)
        if local_day(each.loan.lent_at, each.zone) <= day <= local_day(each.ended_at or at, each.zone)
    ]


def sheet_rows(day: date, zone: ZoneInfo, at: datetime) -> Iterator[list[Value]]:
    def hours(span: timedelta) -> float:
        return round(span / timedelta(hours=1), 1)

    for each in reversed(loans_on(day, zone, at)):
        loan, resource, request = each.loan, each.loan.resource, each.assignment.request
        until = min(each.ended_at or at, start_of(day + timedelta(days=1), each.zone))
        ended_at = each.ended_at if each.ended_at == until else None
        validated = next((one.validated_by for one in loan.validations.all() if one.day == day), "")
        is_first_day = local_day(loan.lent_at, each.zone) == day
        is_long = too_long(until - loan.lent_at, each.most_hours)
        yield [
            day.isoformat(), resource.name, resource.type.name, resource.head_count, resource.home, str(request),
            *_named(each.lender), request.charged_to, *_named(each.borrower), each.borrower.fire_code,
            loan.purpose, loan.agreed_by, show_time(loan.lent_at, each.zone),
            show_time(ended_at, each.zone) if ended_at else "", each.how_ended if ended_at else "",
            hours(until - max(loan.lent_at, start_of(day, each.zone))), hours(until - loan.lent_at),
            validated or ("Lent that day" if is_first_day else ""),
            f"Past {each.most_hours} hours" if is_long else "",
        ]  # fmt: skip


def _named(incident: Incident) -> list[str]:
    return [incident.public_name, incident.unique_fire_id, incident.center.code]


def side_of(incident: Incident) -> Side:
    with_team = (each for each in (incident, incident.complex) if each and each.organization in TEAMS)
    team_of = next((each.pk for each in with_team), None)
    return Side(incident.name, incident.center.code, team_of, incident.in_area)


def team_incidents(at: datetime) -> QuerySet[Incident]:
    """The active ones that have a team."""
    has_team = Q(organization__in=TEAMS) | Q(complex__organization__in=TEAMS)
    return sharing(area_incidents().filter(has_team, is_active(at), merged_into=None), "complex")


def lendable(at: datetime) -> QuerySet[Assignment]:
    on_them = out_now().filter(request__incident__in=team_incidents(at).values("pk"), released_at=None)
    return on_them.filter(resource__type__organization="").order_by(
        "request__incident__name", "resource__name"
    )


class Lender:
    """Whether one person may record loans for an incident. A complex's team may for its members."""

    def __init__(self, user: User) -> None:
        is_team = user.role == Role.INCIDENT_TEAM
        self.user, self.own = user, set(user.team_incidents.values_list("pk", flat=True) if is_team else ())

    def may(self, *incidents: Incident) -> bool:
        """For any one of these."""
        return any(
            self.user.may(
                Action.LEND_RESOURCES, each.center, own_incident=bool(self.own & {each.pk, each.complex_id})
            )
            for each in incidents
        )


def loan_history(lending: Lending) -> list[Change]:
    """Its changes and validations, newest first."""
    loan, zone = lending.loan, lending.zone
    versions = loan.history.select_related("history_user", "to_incident").order_by("history_id")
    found = list(changes(versions, zone=zone, hidden=("id", "assignment", "resource")))
    for each in loan.validations.all():
        validated = FieldChange("validated_by", "Validated by", "", each.validated_by)
        reason = f"Validated for {show_day(each.day)}"
        found.append(Change(each.entered_at, str(each.entered_by or ""), reason, False, [validated]))
    return sorted(found, key=lambda change: change.at)[::-1]
