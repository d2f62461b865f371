"""The facts that a person can set on an incident, and the checks on each. Only what changes is checked."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any, TypedDict

from django.core.exceptions import ValidationError
from django.utils import timezone

from incidents.models import Category, ChargeCode, Incident
from incidents.models.choices import ChargeMethod, Gacc
from incidents.rules import identifiers, life, locations, names
from incidents.selectors.names import check_name
from office.models import Area, Center, Unit, User
from office.rules.text import Unreadable, listed, printable
from office.rules.times import CLOCK_SLACK, local_day, show_time
from office.rules.unit_ids import parse_unit_id
from office.selectors.area import current_area
from office.selectors.units import NotListed, find_by_code
from office.services.units import add_provisional_units

FURTHEST_DISCOVERY = timedelta(days=366)


class Facts(TypedDict, total=False):
    name: str
    name_is_unsuitable: bool
    category: Category
    center: Center | None
    protecting_unit: str  # a unit ID in any spelling
    unprotected_reason: str
    other_gacc: str
    latitude: float | None
    longitude: float | None
    place: str
    ownership: str
    discovered_at: datetime | None
    contained_at: datetime | None
    controlled_at: datetime | None
    out_at: datetime | None
    acres: Decimal | None
    percent_contained: int | None
    cause: str
    fuel_group: str
    commander: str
    organization: str
    full_suppression_percent: int | None
    personnel: int | None
    cost: Decimal | None
    fatalities: int | None
    injuries: int | None
    structures_destroyed: int | None
    structures_threatened: int | None
    charge_method: str
    charge_reason: str
    fire_code: str
    is_abcd_misc: bool
    remarks: str


@dataclass(frozen=True)
class Saved:
    incident: Incident
    warnings: list[str]


@dataclass
class Findings:
    errors: dict[str, list[str]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def refuse(self, name: str, *messages: str) -> None:
        if messages:
            self.errors.setdefault(name, []).extend(messages)


def find_unit(text: str, *, by: User | None, add_if_missing: bool, center: Center | None) -> Unit:
    try:
        return find_by_code(Unit, text)
    except NotListed as error:
        if not add_if_missing:
            how = "Check the ID, or add it as a provisional unit (add_unit in the API)."
            raise ValidationError({"protecting_unit": f"{error} {how}"}) from error
    except Unreadable as error:
        raise ValidationError({"protecting_unit": str(error)}) from error
    code = parse_unit_id(text)
    add_provisional_units({code: center.pk if center else None}, by=by, reason="Added with an incident")
    return Unit.objects.get(code=code)


def mended(facts: Mapping[str, Any]) -> dict[str, Any]:
    """The facts as they would be stored, so that retyping a value is no change."""
    values: dict[str, Any] = {
        name: printable(value).strip() if isinstance(value, str) else value for name, value in facts.items()
    }
    if "name" in values:
        values["name"] = names.mend(facts["name"])
    if "remarks" in values:
        values["remarks"] = values["remarks"].replace("\r\n", "\n")
    for name in {"fire_code", "other_gacc"} & set(values):
        values[name] = values[name].upper()
    if values.get("other_gacc") and values["other_gacc"] in current_area().gacc_codes:
        values["other_gacc"] = ""
    if values.get("acres") is not None and abs(values["acres"]) <= life.MAX_ACRES:
        values["acres"] = Decimal(values["acres"]).quantize(life.ACRE_STEP)
    if values.get("cost") is not None and abs(values["cost"]) <= life.MAX_COST:
        values["cost"] = Decimal(values["cost"]).quantize(life.CENT)
    return values


def unprotected_line(incident: Incident) -> str:
    if not incident.unprotected_reason:
        return "On protected land."
    reason = incident.get_unprotected_reason_display()
    return f"On unprotected land, so {incident.protecting_unit} responds as its protecting unit. {reason}."


def uncoded_members(its_complex: Incident) -> list[str]:
    if its_complex.charge_method in ("", ChargeMethod.OTHER) or not its_complex.pk:
        return []
    coded = ChargeCode.objects.filter(withdrawn_at=None).values("incident")
    uncoded = (
        its_complex.members.filter(fire_code="", merged_into=None).exclude(pk__in=coded).order_by("name")
    )
    names = listed(fire.name for fire in uncoded)
    return [f"This charge method needs a code for each fire, and there is none for {names}."] if names else []


def check(incident: Incident, changed: Collection[str]) -> list[str]:
    """Refuse what a standard forbids, and return warnings of what it advises against."""
    findings, area = Findings(), current_area()
    if {"name", "category"} & set(changed):
        _check_name(incident, changed, findings)
    if {"protecting_unit", "center", "other_gacc"} & set(changed):
        _check_unit(incident, changed, findings)
    if {"latitude", "longitude"} & set(changed):
        _check_point(incident, area, findings)
    if {"fire_code", "is_abcd_misc"} & set(changed):
        _check_fire_code(incident, findings)
    if incident.is_abcd_misc and {"is_abcd_misc", "protecting_unit", "acres"} & set(changed):
        _check_abcd_misc(incident, findings)
    if incident.is_complex and {"charge_method", "charge_reason", "fire_code"} & set(changed):
        _check_charge_method(incident, changed, findings)
    _check_stages(incident, changed, findings)
    _check_figures(incident, changed, findings)
    if findings.errors:
        raise ValidationError(dict(findings.errors))
    return findings.warnings


def _check_name(incident: Incident, changed: Collection[str], findings: Findings) -> None:
    now = timezone.now()
    if "category" in changed and not incident.category.is_active:
        findings.refuse("category", f"{incident.category} is no longer in use.")
    result = check_name(
        incident.name,
        category=incident.category,
        now=now,
        unit=incident.protecting_unit,
        year=local_day(incident.discovered_at or now, incident.center.zone).year,
        incident=incident,
    )
    findings.refuse("name", *result.errors)
    findings.warnings += result.warnings


def _check_unit(incident: Incident, changed: Collection[str], findings: Findings) -> None:
    unit = incident.protecting_unit
    if incident.other_gacc and "other_gacc" in changed and incident.other_gacc not in Gacc.values:
        findings.refuse("other_gacc", f"The areas are {', '.join(Gacc.values)}.")
    if unit is None:
        return
    if "protecting_unit" in changed and not unit.is_active:
        findings.refuse(
            "protecting_unit", f"{unit} is deactivated. Choose the unit that protects the land now."
        )
    if unit.is_provisional:
        findings.warnings.append(f"{unit} is a provisional unit. The data custodian will check it.")
    elif incident.in_area and incident.center not in (serving := list(unit.centers.all())):
        elsewhere = f"served by {', '.join(map(str, serving))}" if serving else "not listed for any center"
        findings.warnings.append(f"{unit} is {elsewhere}. The incident is recorded for {incident.center}.")


def _check_point(incident: Incident, area: Area, findings: Findings) -> None:
    if incident.latitude is None and incident.longitude is None:
        return
    if incident.latitude is None or incident.longitude is None:
        findings.refuse("longitude" if incident.latitude else "latitude", "Give both latitude and longitude.")
        return
    if incident.is_complex:
        findings.refuse("latitude", "A complex has no location of its own: its fires do.")
    try:
        point = locations.checked_point(incident.latitude, incident.longitude)
    except Unreadable as error:
        findings.refuse("longitude" if "A longitude" in str(error) else "latitude", str(error))
        return
    incident.latitude, incident.longitude = point.latitude, point.longitude
    if incident.in_area and not locations.is_inside(point, area.outline):
        findings.warnings.append(f"The point {point} lies outside the {area.name} area.")


def _check_abcd_misc(incident: Incident, findings: Findings) -> None:
    unit = incident.protecting_unit
    if unit and unit.agency.upper() not in ("", "USFS", "FS"):
        findings.warnings.append(f"ABCD Misc is for Forest Service fires, and {unit} is {unit.agency}.")
    if incident.size_class > "D":
        findings.warnings.append(
            f"ABCD Misc is for classes A to D, and this fire is class {incident.size_class}. Check its FireCode."
        )


def _check_fire_code(incident: Incident, findings: Findings) -> None:
    try:
        code = identifiers.typed_fire_code(incident.fire_code)
    except Unreadable as error:
        findings.refuse("fire_code", str(error))
        return
    findings.warnings += identifiers.fire_code_advice(code)
    if not code:
        return
    holders = Incident.objects.filter(fire_code=code, voided_at=None).exclude(pk=incident.pk)
    if holder := (holders.filter(is_abcd_misc=False) if incident.is_abcd_misc else holders).first():
        findings.refuse(
            "fire_code", f"{code} belongs to {holder}. Only Forest Service ABCD Misc fires share a FireCode."
        )


def _check_charge_method(incident: Incident, changed: Collection[str], findings: Findings) -> None:
    method, code = incident.charge_method, incident.fire_code
    has_codes = bool(code or (incident.pk and incident.charge_codes.filter(withdrawn_at=None).exists()))
    if "charge_method" in changed and not method:
        findings.refuse("charge_method", "Choose how the complex's costs are charged.")
    elif method == ChargeMethod.MEMBERS and has_codes:
        findings.refuse(
            "fire_code",
            "With a code for each fire, the complex has none. Remove its codes, or choose another charge method.",
        )
    elif method == ChargeMethod.MEMBERS_AND_COMPLEX and not code:
        findings.refuse("fire_code", "This method needs a new FireCode for the complex.")
    elif method == ChargeMethod.OTHER and not incident.charge_reason:
        findings.refuse("charge_reason", "Write down the method, and why it was chosen.")
    if code and method != ChargeMethod.OTHER and "fire_code" not in findings.errors:
        own = [incident.pk, *incident.duplicates.values_list("pk", flat=True)] if incident.pk else []
        if earlier := Incident.history.filter(fire_code=code).exclude(id__in=own).first():
            findings.refuse(
                "fire_code", f"{earlier.instance} has had {code}. Get the complex a code never used."
            )
    findings.warnings += uncoded_members(incident)


def _check_stages(incident: Incident, changed: Collection[str], findings: Findings) -> None:
    now = timezone.now()
    if "discovered_at" in changed and incident.discovered_at is None:
        findings.refuse("discovered_at", "An incident needs its time of discovery.")
    # Typed times have no seconds, so a fire found and put out in one minute is in order.
    minutes = {
        stage: at and at.replace(second=0, microsecond=0) for stage, at in incident.stage_times.items()
    }
    for stage, fault in life.order_faults(minutes, changed).items():
        findings.refuse(stage, fault)
    for stage, at in incident.stage_times.items():
        if stage in changed and at and at > now + CLOCK_SLACK:
            ahead = f"{show_time(at, incident.center.zone)} is in the future."
            if stage == "discovered_at" and at < now + FURTHEST_DISCOVERY:
                findings.warnings.append(f"{ahead} No clock runs for the incident until then.")
            else:
                findings.refuse(stage, f"{ahead} Check the day: last night is like “yesterday 2130”.")


def _check_figures(incident: Incident, changed: Collection[str], findings: Findings) -> None:
    limits = {
        "acres": life.MAX_ACRES,
        "percent_contained": 100,
        "full_suppression_percent": 100,
        "personnel": 99_999,
        "cost": life.MAX_COST,
        **dict.fromkeys(("fatalities", "injuries", "structures_destroyed", "structures_threatened"), 99_999),
    }
    for name, limit in limits.items():
        if name in changed and (value := getattr(incident, name)) is not None and not 0 <= value <= limit:
            findings.refuse(name, f"Give a number from 0 to {limit:,}.")
    others = [f.name for f in Incident._meta.fields if f.name not in changed or f.name in findings.errors]
    try:
        incident.clean_fields(exclude=[*others, "category", "center", "protecting_unit"])
    except ValidationError as error:
        for name, messages in error.message_dict.items():
            findings.refuse(name, *messages)
