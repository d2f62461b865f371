"""When one incident may lend to another, and the clocks of a loan."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo

from dispatch.rules.channels import Neighborhood
from office.rules.obligations import DailyHour, Deadline
from office.rules.times import local_day

TEAMS = frozenset({"type3_team", "type2_team", "type1_team", "cimt", "nimo", "area_command"})
VALIDATE_BY = time(18)  # the standard gives no hour


@dataclass(frozen=True)
class Side:
    """The incident that lends, or the one that borrows."""

    name: str
    center: str
    team_of: int | None  # the incident whose team has it: itself, its complex, or none
    in_area: bool = True


def loan_refusal(area: Neighborhood, lender: Side, borrower: Side) -> str:
    for side in (lender, borrower):
        if not side.in_area:
            return f"Lend/lease: {side.name} is another area's incident. Order or reassign instead."
        if side.team_of is None:
            return (
                f"Lend/lease: it is between two teams, and {side.name} has none. Order or reassign instead."
            )
    if area.has_table and borrower.center not in {lender.center, *area.neighbors.get(lender.center, ())}:
        return (
            f"Lend/lease: it stays within one dispatch area or two that adjoin, and {borrower.center} "
            f"is not a neighbor of {lender.center}. Reassign it through the GACC instead."
        )
    return ""


def loan_cautions(area: Neighborhood, lender: Side, borrower: Side) -> list[str]:
    cautions = []
    if not area.has_table and lender.center != borrower.center:
        cautions.append(
            f"This area has no neighbor table. Check that {lender.center} and {borrower.center} adjoin."
        )
    if lender.team_of == borrower.team_of:
        cautions.append(f"One team has both {lender.name} and {borrower.name}, and may need no loan.")
    return cautions


def too_long(length: timedelta, most_hours: int) -> str:
    if length <= timedelta(hours=most_hours):
        return ""
    return f"Past the {most_hours} hours that a loan should last. End it, or reassign the resource"


def validation_deadline(last_day: date, zone: tzinfo, now: datetime) -> Deadline | None:
    """`last_day` is that of its last validation, or else of the lending. None if that is today."""
    if last_day >= local_day(now, zone):
        return None
    daily = DailyHour(VALIDATE_BY, zone, zone)
    return daily.running(daily.on(last_day + timedelta(days=1)), now)
