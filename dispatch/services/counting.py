"""A tour's dates follow from the travel and status that dispatchers record. Each such step calls `recount`."""

from datetime import date, datetime
from zoneinfo import ZoneInfo

from dispatch.models import Assignment, Catalog, DispatchSettings, Extension, TravelLeg
from dispatch.rules.lengths import Count, Employer, employer_of, first_full_day, last_full_day
from dispatch.services.journal import Journal, Kind
from office.rules.times import local_day, show_day


def recount(assignment: Assignment) -> None:
    """Of the tour's latest assignment, which need not be saved yet."""
    tour, resource, incident = assignment.tour, assignment.resource, assignment.request.incident
    settings = DispatchSettings.current()
    legs = list(assignment.legs.order_by("eta")) if assignment.pk else []
    outward = [leg for leg in legs if not leg.is_homeward]
    homeward = [leg for leg in legs if leg.is_homeward]

    employer = employer_of(resource.provider, resource.its_agency)
    tour.employer, tour.usual_days_off = employer.value, settings.days_off_for(employer, resource.its_agency)
    is_contracted_aircraft = employer == Employer.CONTRACT and resource.type.catalog == Catalog.AIRCRAFT
    tour.has_limit = not is_contracted_aircraft and resource.type.head_count > 0
    tour.is_cimt = resource.type.organization == "cimt"
    # Of a fire in another area, only the travel tells the time zone.
    tour.time_zone = (
        outward[-1].eta_time_zone if outward and not incident.in_area else incident.center.time_zone
    )
    tour.ended_at = assignment.ended_at

    if "first_day" not in tour.fixed:
        there_at = _there_at(assignment, outward)
        tour.first_day = there_at and first_full_day(
            there_at, tour.zone, shift_start=settings.shift_start, is_cimt=tour.is_cimt
        )
    tour.is_expected = not ("first_day" in tour.fixed or assignment.arrived_at or assignment.released_at)
    tour.limit_day = Count(tour.first_day, tour.length).limit_day if tour.first_day else None

    def through(at: datetime | None) -> date | None:
        return at and last_full_day(at, tour.zone, worked_from=settings.worked_from)

    leaves_at = assignment.release_planned_at or (min(leg.etd for leg in homeward) if homeward else None)
    tour.planned_last_day = through(leaves_at)
    if "worked_through" not in tour.fixed:
        tour.worked_through = through(assignment.released_at)
    if "return_travel" not in tour.fixed:
        home_at = assignment.ended_at or (homeward[-1].eta if homeward else None)
        home_zone = ZoneInfo(homeward[-1].eta_time_zone) if homeward else resource.center.zone
        tour.return_travel = home_at and local_day(home_at, home_zone)
    if tour.return_travel and tour.worked_through:
        tour.return_travel = max(tour.return_travel, tour.worked_through)
    tour.save()


def _there_at(assignment: Assignment, outward: list[TravelLeg]) -> datetime | None:
    """When it arrived, or is expected to: a count must not wait for a status that someone forgot."""
    if assignment.is_initial_attack_at_home:
        return None
    if assignment.arrived_at:
        return assignment.arrived_at
    if assignment.released_at:  # it was turned back
        return None
    if outward:
        return outward[-1].eta
    return max(assignment.departed_at or assignment.committed_at, assignment.request.needed_at)


def presume_arrival(done: Journal, assignment: Assignment, at: datetime) -> None:
    """Before a step that would restart or end the count of one that has long been expected: keep its day 1."""
    tour, count = assignment.tour, assignment.tour.count_at(at)
    if not (tour.is_expected and count and count.is_presumed_there):
        return
    tour.fixed, tour.is_expected = sorted({*tour.fixed, "first_day"}), False
    done.warn(
        f"{assignment.resource} was expected days ago, so its day 1 stays {show_day(count.first_day)}. "
        "If it was not there then, correct its dates."
    )


def carry_count(done: Journal, assignment: Assignment, at: datetime) -> None:
    """Before a reassignment or a merge: a count that has begun goes on, and the trip home is off."""
    tour = assignment.tour
    presume_arrival(done, assignment, at)
    has_begun = "first_day" in tour.fixed or (tour.first_day and assignment.arrived_at)
    tour.fixed = ["first_day"] if has_begun else []


def follow_its_incident(assignment: Assignment) -> str:
    """Another center or unit may make the fire its home, or no longer so. Days that are counted stay counted."""
    tour, before = assignment.tour, assignment.tour.count
    if before and before.day and assignment.is_initial_attack_at_home:
        tour.fixed = sorted({*tour.fixed, "first_day"})
    recount(assignment)
    if before or not (tour.count and tour.count.day):
        return ""
    return f"{assignment.resource} is no longer on its home unit, so its days count: {tour.count.in_words}."


def drop_waiting_extension(done: Journal, assignment: Assignment, at: datetime, *, because: str) -> None:
    waiting = assignment.tour.extensions.filter(state=Extension.State.WAITING)
    if waiting.update(state=Extension.State.WITHDRAWN, closed_at=at, closing_note=because):
        done.record(assignment.request, Kind.COUNTED, "The extension that was waiting is withdrawn.", at)
