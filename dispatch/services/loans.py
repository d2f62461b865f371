"""Lend/lease: an assigned resource works another team's incident for a while. It makes no order."""

from datetime import datetime

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone

from dispatch.models import Assignment, DispatchSettings, Loan, LoanValidation
from dispatch.rules.loans import loan_cautions, loan_refusal
from dispatch.selectors.cautions import days_left
from dispatch.selectors.loans import Lender, Lending, all_loans, lending_of, lendings, side_of
from dispatch.selectors.neighborhood import neighborhood
from dispatch.services.guards import check_fields, fresh_assignments, time_after
from dispatch.services.journal import Journal, Kind, journal
from incidents.models import Incident
from incidents.services import records
from office.data.writing import require, save
from office.models import User
from office.rules.roles import Action, Role
from office.rules.times import CLOCK_SLACK, local_day, show_time
from office.selectors.area import gacc_center


def require_lender(by: User | None, *incidents: Incident) -> None:
    """For any one of these."""
    if by is None or Lender(by).may(*incidents):
        return
    if by.role == Role.INCIDENT_TEAM:
        raise PermissionDenied(
            f"You may not record lend/lease for {incidents[0].name}: it is not your team's."
        )
    require(by, Action.LEND_RESOURCES, incidents[0].center)


def lend(
    *,
    by: User | None,
    assignment_id: int,
    to_incident_id: int,
    purpose: str = "",
    agreed_by: str = "",
    happened_at: datetime | None = None,
) -> tuple[Loan, Journal]:
    """It is the lender's to give, so the borrower's people cannot record it."""
    with journal(by) as done:
        [assignment] = fresh_assignments([assignment_id])
        lender, borrower = assignment.request.incident, records.fresh(to_incident_id)
        require_lender(by, lender)
        _check_loan(done, assignment, borrower)
        resource, zone = assignment.resource, lender.center.zone
        at = time_after(happened_at, assignment.committed_at, zone, what=f"{resource} was committed")
        if last_ended_at := _close_last_loan(assignment):
            at = time_after(
                happened_at and at,
                max(last_ended_at, assignment.committed_at),
                zone,
                what="its last loan ended",
            )
        loan = Loan(assignment=assignment, resource=resource, to_incident=borrower, lent_at=at)
        loan.purpose, loan.agreed_by = purpose.strip(), agreed_by.strip()
        check_fields(loan)
        save(loan, by=by)
        lending = lending_of(loan.pk, timezone.now())
        _announce(done, lending, f"{resource} is lent by {lender.public_name} to {borrower.public_name}", at)
        done.warn(lending.warning and f"{lending.warning}.")
        if (
            count := assignment.tour.count
        ) and count.day >= count.length - DispatchSettings.current().loan_hours / 24:
            done.warn(days_left(assignment))
    return loan, done


def _check_loan(done: Journal, assignment: Assignment, borrower: Incident) -> None:
    resource, lender = assignment.resource, assignment.request.incident
    if assignment.released_at:
        raise ValidationError({"assignment": f"{resource} has left {lender.name}."})
    if resource.type.organization:
        raise ValidationError(
            {"assignment": "Lend/lease: a team lends its resources, and is not itself lent."}
        )
    if borrower == lender:
        raise ValidationError({"to_incident": f"{resource} is on {lender.name} already."})
    if borrower.out_at:
        raise ValidationError({"to_incident": f"{borrower.name} is out."})
    area, sides = neighborhood(timezone.now()), (side_of(lender), side_of(borrower))
    if refusal := loan_refusal(area, *sides):
        raise ValidationError({"to_incident": refusal})
    done.warn(*loan_cautions(area, *sides))
    if not assignment.arrived_at:
        done.warn(f"{resource} has not yet arrived at {lender.name}.")


def _close_last_loan(assignment: Assignment) -> datetime | None:
    """When it ended. An end that came by itself is written down now, to make room for the next loan."""
    its = all_loans().filter(resource=assignment.resource_id).order_by("-pk")
    for last in lendings(its[:1], timezone.now()):
        if not last.ended_at:
            raise ValidationError(
                {"assignment": f"{assignment.resource} is lent to {last.borrower.name}. End that loan first."}
            )
        if not last.loan.ended_at:
            last.loan.ended_at, last.loan.how_ended = last.ended_at, last.how_ended
            save(last.loan, by=None, reason="It had ended by itself")
        return last.ended_at
    return None


def _announce(done: Journal, lending: Lending, text: str, at: datetime) -> None:
    """In both logs, and to both centers and the GACC."""
    done.record(lending.assignment.request, Kind.NOTED, f"{text}.", at)
    records.log(lending.borrower, f"Lend/lease: {text}.", by=done.by, happened_at=at)
    for center in {lending.lender.center, lending.borrower.center, gacc_center()}:
        done.tell(center, f"Lend/lease: {text}", lending.loan.get_absolute_url())


def _mine(by: User | None, loan_id: int) -> Lending:
    lending = lending_of(loan_id, timezone.now())
    require_lender(by, lending.lender, lending.borrower)
    return lending


def _running(by: User | None, loan_id: int) -> Lending:
    lending = _mine(by, loan_id)
    if lending.ended_at:
        ended = show_time(lending.ended_at, lending.zone)
        raise ValidationError(f"This loan ended {ended}. {lending.how_ended}.")
    return lending


def update_loan(
    *, by: User | None, loan_id: int, purpose: str | None = None, agreed_by: str | None = None
) -> Loan:
    with journal(by):
        loan = _mine(by, loan_id).loan
        loan.purpose = loan.purpose if purpose is None else purpose.strip()
        loan.agreed_by = loan.agreed_by if agreed_by is None else agreed_by.strip()
        check_fields(loan)
        save(loan, by=by)
    return loan


def validate_loan(
    *, by: User | None, loan_id: int, validated_by: str, happened_at: datetime | None = None
) -> Journal:
    """For the day of `happened_at`. The first word of a day stands, so a repeat is safe."""
    with journal(by) as done:
        lending = _running(by, loan_id)
        loan, zone = lending.loan, lending.zone
        at = time_after(happened_at, loan.lent_at, zone, what="it was lent")
        validation = LoanValidation(
            loan=loan,
            day=local_day(at, zone),
            validated_by=validated_by.strip(),
            happened_at=at,
            entered_by=by,
        )
        check_fields(validation)
        if earlier := loan.validations.filter(day=validation.day).first():
            done.warn(f"{earlier.validated_by} had validated it for that day already.")
        else:
            validation.save()
        done.warn(lending.warning and f"{lending.warning}.")
    return done


def end_loan(*, by: User | None, loan_id: int, happened_at: datetime | None = None) -> Journal:
    with journal(by) as done:
        lending = _running(by, loan_id)
        loan = lending.loan
        loan.ended_at = time_after(happened_at, loan.lent_at, lending.zone, what="it was lent")
        loan.how_ended = "Given back"
        if (last := lending.last_validation) and last.happened_at > loan.ended_at + CLOCK_SLACK:
            done.warn(f"It was validated after that, {show_time(last.happened_at, lending.zone)}.")
        save(loan, by=by)
        back = (
            f"{loan.resource} is back with {lending.lender.public_name} from {lending.borrower.public_name}"
        )
        _announce(done, lending, back, loan.ended_at)
    return done
