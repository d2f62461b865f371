"""The columns that we read, under every name that exports have given them, and their code lists."""

import re
from typing import Any

from incidents.models.choices import Cause, FuelGroup, Gacc, Organization, Ownership, ReportStatus
from office.tables.layout import Layout

# Today's name first. Perimeter exports shorten some, and older layers used others.
_NAMES = [
    ("IrwinID",),
    ("UniqueFireIdentifier", "UniqueFireID"),
    ("LocalIncidentIdentifier", "LocalIncidentID"),
    ("IncidentName",),
    ("IncidentTypeCategory",),
    ("GACC",),
    ("DispatchCenterID",),
    ("POODispatchCenterID",),
    ("POOProtectingUnit",),
    ("POOLandownerCategory",),
    ("IncidentShortDescription",),
    ("FireDiscoveryDateTime",),
    ("ContainmentDateTime",),
    ("ControlDateTime",),
    ("FireOutDateTime",),
    ("ModifiedOnDateTime_dt", "ModifiedOnDateTime", "ModifiedOn"),
    ("IncidentSize",),
    ("DailyAcres",),
    ("FinalAcres",),
    ("EstimatedCostToDate",),
    ("PercentContained",),
    ("FireCause",),
    ("PredominantFuelGroup",),
    ("PrimaryFuelModel",),
    ("IncidentManagementOrganization", "IncidentManagementOrg"),
    ("FireStrategyFullSuppPercent", "FireStrategyFullSuppPrcnt", "FSFullSuppPercent"),
    ("TotalIncidentPersonnel",),
    ("FireCode",),
    ("ABCDMisc",),
    ("ICS209ReportStatus", "ICS209RptStatus"),
    ("ICS209ReportDateTime", "ICS209RptDateTime"),
    ("ICS209ReportForTimePeriodFrom", "ICS209RptForTimePeriodFrom", "ICS209RForTimePeriodFrom"),
    ("ICS209ReportForTimePeriodTo", "ICS209RptForTimePeriodTo", "ICS209RForTimePeriodTo"),
    ("IsCpxChild",),
    ("CpxName",),
    ("CpxID",),
    ("MergedParent",),  # ours: WFIGS does not show merges
    ("MergedParentID",),
    ("MergedDateTime",),
    ("IsValid",),
    ("x", "POOLongitude", "Longitude", "POINT_X"),
    ("y", "POOLatitude", "Latitude", "POINT_Y"),
    ("InitialLongitude",),
    ("InitialLatitude",),
]
_SHORTEST_CUT_NAME = 10

DATE_COLUMNS = [names[0] for names in _NAMES if "Time" in names[0]]
NUMBER_COLUMNS = [
    "IncidentSize",
    "DailyAcres",
    "EstimatedCostToDate",
    "x",
    "y",
    "InitialLongitude",
    "InitialLatitude",
]


def folded(text: str) -> str:
    return re.sub(r"[^a-z0-9]", "", text.lower())


_COLUMNS = {folded(name): (names[0], rank) for names in _NAMES for rank, name in enumerate(names)}


def _column_for(heading: str) -> tuple[str, int] | None:
    if heading in ("polyirwinid", "polyincidentname"):  # the perimeter's own, for want of the incident's
        return _COLUMNS[heading.removeprefix("poly")][0], 20
    name = heading if heading in _COLUMNS else re.sub(r"^(attr|irwin)", "", heading)
    if name in _COLUMNS:
        return _COLUMNS[name]
    if len(name) >= _SHORTEST_CUT_NAME:
        whole = {column for known, (column, _) in _COLUMNS.items() if known.startswith(name)}
        if len(whole) == 1:
            return whole.pop(), 10
    return None


def _lacks(columns: set[str]) -> list[str]:
    parts = {"POOProtectingUnit", "LocalIncidentIdentifier", "FireDiscoveryDateTime"}
    lacking = []
    if not columns & {"IrwinID", "UniqueFireIdentifier"} and not parts <= columns:
        lacking.append("an IrwinID or UniqueFireIdentifier column")
    if "IncidentName" not in columns:
        lacking.append("an IncidentName column")
    return lacking


LAYOUT = Layout("an incident export", _column_for, _lacks)

# How WFIGS spells our choices, where that differs from their labels.
CAUSES = {Cause.LIGHTNING: "Natural"}
ORGANIZATIONS = {Organization.CIMT: "Complex Incident Management Team"}
OWNERSHIPS = {
    Ownership.OTHER_FEDERAL: "OthFed",
    Ownership.OTHER_LOCAL: "OthLoc",
    Ownership.ALASKA_NATIVE: "ANCSA",
}
REPORT_STATUSES = {ReportStatus.INITIAL: "I", ReportStatus.UPDATE: "U", ReportStatus.FINAL: "F"}

Choices = type[Cause | FuelGroup | Gacc | Organization | Ownership | ReportStatus]


def _readings(choices: Choices, spellings: dict[Any, str], **others: str) -> dict[str, str]:
    labels = {folded(str(label)): str(value) for value, label in choices.choices}
    return labels | {folded(text): str(value) for value, text in spellings.items()} | others


CAUSE_BY_TEXT = _readings(Cause, CAUSES, unknown="undetermined", lightningnatural="lightning")
GACC_BY_TEXT = _readings(Gacc, {code: code for code in Gacc.values}, ebcc="GBCC", wbcc="GBCC", akcc="AICC")
ORGANIZATION_BY_TEXT = _readings(Organization, ORGANIZATIONS)
OWNERSHIP_BY_TEXT = _readings(
    Ownership, OWNERSHIPS, othloca="other_local", anc="alaska_native", fws="usfws", fs="usfs", dow="dod"
)
REPORT_STATUS_BY_TEXT = _readings(ReportStatus, REPORT_STATUSES)
FUEL_BY_TEXT = _readings(
    FuelGroup, {}, grassshrub="brush", shrub="brush", timberunderstory="timber", timberlitter="timber",
    slashblowdown="slash",
)  # fmt: skip


# The 13 models by number, and the 40 later ones by their letters.
_FUEL_BY_CODE: dict[str | int, str] = {
    **dict.fromkeys((1, 3, "gr"), "grass"),
    **dict.fromkeys((4, 5, 6, 7, "gs", "sh"), "brush"),
    **dict.fromkeys((2, 8, 9, 10, "tu", "tl"), "timber"),
    **dict.fromkeys((11, 12, 13, "sb"), "slash"),
}


def fuel_of_model(model: str) -> str:
    """The group of a fuel model. Dormant brush is a shrub model, though its name ends in slash."""
    text = model.lower()
    if text in ("unknown", "undetermined"):
        return ""
    if coded := re.fullmatch(r"(gr|gs|sh|tu|tl|sb) ?\d|(?:fm ?)?(\d{1,2})", text):
        return _FUEL_BY_CODE.get(coded[1] or int(coded[2]), "")
    if "timber" in text or "litter" in text:
        return FuelGroup.TIMBER.value
    if "slash" in text and "brush" not in text:
        return FuelGroup.SLASH.value
    return FuelGroup.GRASS.value if "grass" in text else FuelGroup.BRUSH.value
