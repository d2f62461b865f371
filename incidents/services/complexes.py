from collections.abc import Sequence
from datetime import datetime

from django.core.exceptions import ValidationError
from django.utils import timezone

from incidents.models import Category, Incident
from incidents.models.choices import ChargeMethod
from incidents.rules.families import FEWEST_MEMBERS
from incidents.rules.names import COMPLEX, WILDFIRE, member_faults
from incidents.selectors.families import merge_tree
from incidents.services import membership, records
from incidents.services.complex_links import link_members
from incidents.services.facts import Saved, check, find_unit, mended, uncoded_members
from incidents.services.numbering import issue_identifier
from office.data.writing import require, write
from office.models import Center, User
from office.rules.roles import Action
from office.rules.text import listed
from office.rules.times import local_day, show_time


def create_complex(
    *,
    by: User | None,
    name: str,
    fires: Sequence[int],
    center: Center | None = None,
    protecting_unit: str = "",
    local_number: str = "",
    charge_method: str = ChargeMethod.MEMBERS,
    charge_reason: str = "",
    fire_code: str = "",
    happened_at: datetime | None = None,
) -> Saved:
    """Its own record and number. The center and unit are by default those of its largest fire."""
    require(by, Action.GROUP_FIRES, center)
    with write():
        facts = mended(
            {
                "name": name,
                "charge_method": charge_method,
                "charge_reason": charge_reason,
                "fire_code": fire_code,
            }
        )
        members = _joining(fires, facts["name"], by=by)
        tree = merge_tree()
        if len({tree.last_parent(fire.pk) for fire in members}) < FEWEST_MEMBERS:
            raise ValidationError(
                {
                    "fires": "A complex starts with at least two wildfires, and merged ones are one. Choose another."
                }
            )
        largest = max(members, key=lambda fire: fire.acres or 0)
        unit = largest.protecting_unit
        if protecting_unit or unit is None:
            unit = find_unit(protecting_unit, by=by, add_if_missing=False, center=center)
        made = Incident(
            category=Category.objects.get(pk=COMPLEX),
            center=center or largest.center,
            protecting_unit=unit,
            in_area=largest.in_area,
            other_gacc=largest.other_gacc,
            **facts,
        )
        _check_area(made, members)
        given = ["name", "center", "protecting_unit", *(name for name, value in facts.items() if value)]
        warnings = check(made, given)
        at = _joining_time(members, happened_at)
        year = local_day(at, made.center.zone).year
        made.unique_fire_id = str(
            issue_identifier(center=made.center, unit=unit, year=year, typed=local_number)
        )
        records.mark_local(made, ["category", *given], by=by)
        records.store(made, by=by, reason="New complex")
        records.log(made, f"Established. Numbered {made.short_id}.", by=by, happened_at=at)
        saved = _take_in(made, members, by=by, at=at, warnings=warnings)
        link_members(by=by, reason=f"Its source names {made.name}")
        if waiting := listed(fire.name for fire in made.members.all() if fire not in members):
            membership.note_members(made.pk, f"{waiting} joined", by=by)
            saved.warnings.append(f"{waiting} joined too, since their source names this complex.")
        return Saved(records.fresh(made.pk), saved.warnings)


def add_members(
    *, by: User | None, complex_id: int, fires: Sequence[int], happened_at: datetime | None = None
) -> Saved:
    with write():
        its_complex = records.fresh(complex_id)
        require(by, Action.GROUP_FIRES, its_complex.center)
        if not its_complex.is_complex:
            raise ValidationError(
                f"{its_complex} is not a complex, and never becomes one. Make a new complex from it and the others."
            )
        if its_complex.out_at:
            raise ValidationError(
                f"{its_complex} is out. Reopen it under Stages first, or make a new complex."
            )
        if not (members := _joining(fires, its_complex.name, by=by)):
            raise ValidationError({"fires": "Choose at least one fire."})
        _check_area(its_complex, members)
        return _take_in(its_complex, members, by=by, at=_joining_time(members, happened_at), warnings=[])


def require_withdrawer(by: User | None, fire: Incident) -> None:
    """Either the fire's center or the complex's."""
    if not (by and fire.complex and by.may(Action.GROUP_FIRES, fire.complex.center)):
        require(by, Action.GROUP_FIRES, fire.center)


def withdraw_member(
    *, by: User | None, fire_id: int, reason: str = "", happened_at: datetime | None = None
) -> Saved:
    """The fires merged into it leave with it."""
    with write():
        fire = records.fresh(fire_id, merged_too=True)
        its_complex = fire.complex
        require_withdrawer(by, fire)
        if not fire.is_complex_member:
            raise ValidationError(f"{fire} is in no complex.")
        if its_complex and fire.merged_into and fire.merged_into.complex_id == its_complex.pk:
            raise ValidationError(
                f"{fire} is merged into {fire.merged_into}, whose size holds its acres. Withdraw that fire instead."
            )
        at = records.time_in_life(fire, happened_at)
        if fire.complex_memberships.filter(left_at=None, joined_at__gt=at + records.MINUTE).exists():
            raise ValidationError({"happened_at": "That is before it joined the complex."})
        children = Incident.objects.filter(pk__in=merge_tree().merged_into(fire.pk), complex=its_complex)
        leaving = [fire, *(children if its_complex else ())]
        for each in leaving:
            membership.leave(each, by=by, at=at, reason=reason.strip())
        names = listed(each.name for each in leaving)
        membership.note_members(its_complex.pk if its_complex else None, f"{names} withdrawn", by=by, at=at)
        warnings = []
        if its_complex and its_complex.members.count() < FEWEST_MEMBERS:
            warnings.append(
                f"{its_complex.name} now has fewer than two fires. Call it out if its work is done."
            )
    return Saved(fire, warnings)


def _joining(fire_ids: Sequence[int], complex_name: str, *, by: User | None) -> list[Incident]:
    fires = [records.fresh(pk, merged_too=True) for pk in dict.fromkeys(fire_ids)]
    faults = []
    for fire in fires:
        require(by, Action.GROUP_FIRES, fire.center)
        awaits_it = not fire.complex_id and fire.complex_name.casefold() == complex_name.casefold()
        if fire.is_complex:
            faults.append(f"{fire} is a complex, and no complex is in another. Move its fires instead.")
        elif fire.category_id != WILDFIRE:
            faults.append(f"{fire} is not a wildfire, so leave it out. Only wildfires are in a complex.")
        elif fire.is_complex_member and not awaits_it:
            faults.append(
                f"{fire} is in {fire.its_complex or 'a complex'} already, and a fire is in one complex at a time. "
                "To move it, withdraw it first."
            )
    if faults:
        raise ValidationError({"fires": faults})
    if faults := member_faults(complex_name, [fire.name for fire in fires]):
        raise ValidationError({"name": f"{faults[0]} Give the complex another name."})
    return fires


def _check_area(its_complex: Incident, fires: Sequence[Incident]) -> None:
    if stranger := next((fire for fire in fires if fire.in_area != its_complex.in_area), None):
        raise ValidationError(
            {
                "fires": f"{stranger} is reported by another area than the complex. Record it as a border fire instead."
            }
        )


def _joining_time(fires: Sequence[Incident], typed: datetime | None) -> datetime:
    at = max(records.time_in_life(fire, typed) for fire in fires) if typed else timezone.now()
    for fire in fires:
        if earlier := fire.complex_memberships.filter(left_at__gt=at + records.MINUTE).last():
            until = show_time(earlier.left_at or at, fire.center.zone)
            raise ValidationError(
                {"happened_at": f"{fire.name} was in {earlier.complex.name} until {until}."}
            )
    return at


def _take_in(
    its_complex: Incident, fires: Sequence[Incident], *, by: User | None, at: datetime, warnings: list[str]
) -> Saved:
    for fire in fires:
        membership.join(fire, its_complex, by=by, at=at)
    # It takes over their 209s, so whoever filed for them must be able to file for it.
    its_complex.team_accounts.add(*User.objects.filter(team_incidents__in=fires))
    membership.note_members(its_complex.pk, f"{listed(fire.name for fire in fires)} joined", by=by, at=at)
    return Saved(records.fresh(its_complex.pk), [*warnings, *uncoded_members(its_complex)])
