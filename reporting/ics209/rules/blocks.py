"""The ICS-209's 53 blocks, in the order of the national program. Page, API, hand-over and PDF all read this."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

from dispatch.rules.ics209_types import RESOURCE_TYPES
from incidents.rules.life import MAX_ACRES, MAX_COST
from reporting.ics209.rules import lists
from reporting.ics209.rules.items import Item, Kind, Values, revived

MOST_PEOPLE = 99_999
LONGEST_NARRATIVE = 20_000


@dataclass(frozen=True)
class Block:
    number: str
    title: str
    items: tuple[Item, ...]
    # A grid's items run row by row.
    row_labels: tuple[str, ...] = ()
    column_labels: tuple[str, ...] = ()

    @property
    def key(self) -> str:
        return self.number.partition("-")[0]

    @property
    def grid(self) -> list[tuple[str, tuple[Item, ...]]]:
        width = len(self.column_labels)
        return [(label, self.items[n * width : (n + 1) * width]) for n, label in enumerate(self.row_labels)]

    @property
    def is_new_each_time(self) -> bool:
        """Such as the report's number and period."""
        return not (self.row_labels or any(item.carries for item in self.items))

    @property
    def loose_items(self) -> tuple[Item, ...]:
        return self.items[len(self.row_labels) * len(self.column_labels) :]


@dataclass(frozen=True)
class Section:
    title: str
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Shape:
    """What about an incident changes its form."""

    is_fire: bool = True
    is_complex: bool = False
    has_members: bool = False
    is_merged: bool = False


_narrative = partial(Item, kind=Kind.NARRATIVE, most=LONGEST_NARRATIVE)
_count = partial(Item, kind=Kind.COUNT, most=MOST_PEOPLE)
_percent = partial(Item, kind=Kind.COUNT, most=100)
_acres = partial(Item, kind=Kind.AMOUNT, most=int(MAX_ACRES), places=4)
_dollars = partial(Item, kind=Kind.AMOUNT, most=int(MAX_COST), places=2)
_choice = partial(Item, kind=Kind.CHOICE)
_derived = partial(Item, is_derived=True)
_fuel = partial(Item, kind=Kind.CHOICE, choices=lists.FUEL_MODELS, is_fire_only=True)


def _block(number: str, title: str, *items: Item) -> Block:
    return Block(number, title, tuple(replace(item, label=item.label or title) for item in items))


def _by_horizon(number: str, title: str, name: str) -> Block:
    return _block(
        number, title, *(_narrative(f"{name}_{key}", label) for key, label in lists.HORIZONS.items())
    )


def _structures(harms: Mapping[str, str]) -> Block:
    cells = [
        _count(f"{kind}_{harm}", f"{label}, {words.lower()}")
        for kind, label in lists.STRUCTURES.items()
        for harm, words in harms.items()
    ]
    totals = [_count(f"structures_{h}", f"Total {harms[h].lower()}", is_derived=True) for h in harms]
    rows = (*lists.STRUCTURES.values(), "Total")
    return Block("30", "Damage assessment", (*cells, *totals), rows, tuple(harms.values()))


def _statuses(number: str, title: str, group: str) -> Block:
    cell = partial(Item, kind=Kind.COUNT, most=9_999_999, carries=False)
    cells = (
        item
        for status, label in lists.STATUSES.items()
        for item in (
            cell(f"{group}_{status}", f"{label}, this period", least=-9_999_999),
            cell(f"{group}_{status}_before", f"{label}, previous total", is_derived=True),
            cell(f"{group}_{status}_total", f"{label}, total to date", is_derived=True),
        )
    )
    columns = ("This period", "Previous total", "Total to date")
    return Block(number, title, tuple(cells), tuple(lists.STATUSES.values()), columns)


_SHARES = (
    Item("protecting_unit", "Protected by", Kind.UNIT, is_needed=True),
    _choice("ownership", "Ownership", choices=lists.OWNERSHIPS, is_needed=True),
    _acres("acres", "Acres", is_needed=True),
)
_MEMBERS = (
    Item("incident", "", Kind.COUNT, most=10**18, is_needed=True, is_derived=True),
    _derived("name", "Fire"),
    _derived("number", "Number"),
    Item("adds_its_acres", "", Kind.YES, is_derived=True),  # a merged one's may be in its parent's
    _acres("acres", "Acres"),
    _percent("percent_contained", "% contained"),
    _dollars("cost", "Cost ($)"),
    _count("structures_destroyed", "Structures destroyed"),
)
_RESOURCES = (
    Item("agency", "Agency", most=40, is_needed=True),
    _choice("type", "Resource", choices=RESOURCE_TYPES, is_needed=True),
    _count("count", "How many"),
    _count("personnel", "Personnel"),
)

# fmt: off
SECTIONS = (
    Section("Incident", (
        _block("1", "Incident name", _derived("incident_name", "")),
        _block("2", "Incident number", _derived("incident_number", "")),
        _block(
            "3", "Report version",
            _choice("report", "Version", choices=lists.REPORTS, is_needed=True, carries=False),
            _count("number", "Report number", least=1, is_needed=True, carries=False),
        ),
        _block("4", "Incident commanders and agency", Item("commander", "", most=120)),
        _block(
            "5", "Management organization",
            _choice("organization", "", choices=lists.ORGANIZATIONS),
            Item("is_unified_command", "Unified command", Kind.YES),
        ),
        _block("6", "Start date and time", Item("started_at", "", Kind.TIME)),
        _block(
            "7", "Current size",
            _acres("acres", "Acres", is_needed=True),
            _choice("size_unit", "Measured in", choices=lists.SIZE_UNITS),
            _acres("origin_acres", "On the land of origin", is_derived=True, is_fire_only=True),
            Item("shares", "On other land", Kind.ROWS, most=50, columns=_SHARES, is_fire_only=True),
        ),
        _block("8a", "Percent contained or completed", _percent("percent_contained", "")),
        _block("8b", "Percent of the perimeter to be contained", _percent("percent_to_contain", "", is_fire_only=True)),
        _block(
            "9", "Incident definition and strategy",
            _derived("incident_type", "Incident type"),
            _choice("cause", "Cause", choices=lists.CAUSES, is_needed=True, is_fire_only=True),
            *(_percent(name, f"{label} %", is_fire_only=True) for name, label in lists.STRATEGIES.items()),
        ),
        _block(
            "10", "Single incident or complex",
            _derived("complexity", ""),
            Item("members", "Its fires", Kind.ROWS, most=500, columns=_MEMBERS, carries=False),
        ),
        _block(
            "11", "Period",
            Item("period_from", "From", Kind.TIME, is_needed=True, carries=False),
            Item("period_to", "To", Kind.TIME, is_needed=True, carries=False),
        ),
    )),
    Section("Approval", (
        _block("12", "Prepared by", Item("prepared_by", "", carries=False)),
        _block("13", "Approved by", Item("approved_by", "", carries=False, hint="Whoever approves it")),
        _block("14", "Time submitted", _derived("submitted_at", "", Kind.TIME, carries=False, hint="On approval")),
        _block("15", "Sent to", Item("sent_to", "")),
    )),
    Section("Location", (
        _block("16", "State", Item("state", "", most=60)),
        _block("17", "County", Item("county", "")),
        _block("18", "City", Item("city", "")),
        _block("19", "Unit", _derived("unit", "")),
        _block("20", "Jurisdiction", Item("jurisdiction", "")),
        _block("21", "Ownership at origin", _choice("ownership", "", choices=lists.OWNERSHIPS, is_fire_only=True)),
        _block("22", "Latitude and longitude", Item("position", "", Kind.POSITION)),
        _block("23", "US National Grid", _derived("national_grid", "")),
        _block("24", "Legal description", Item("legal_description", "", hint="Meridian, township, range, section")),
        _block("25", "Short location", Item("place", "", hint="Like: 11 miles SW of Marysvale, UT")),
        _block("26", "UTM", _derived("utm", "")),
        _block("27", "Geospatial data", Item("geospatial_data", "", most=1000)),
    )),
    Section("Summary", (
        _block(
            "28", "Fire behavior and significant events",
            _choice("behavior", "Fire behavior", choices=lists.BEHAVIORS, is_needed=True, is_fire_only=True),
            Item("descriptors", "Descriptors", Kind.CHOICES, 3, choices=lists.DESCRIPTORS, is_fire_only=True),
            _narrative("significant_events", "Significant events"),
        ),
        _block(
            "29", "Primary fuels, materials or hazards",
            _fuel("fuel_model", "Primary"),
            _fuel("second_fuel_model", "Secondary"),
            _fuel("third_fuel_model", "Additional"),
            _narrative("fuel_narrative", "Narrative"),
        ),
        _structures(lists.HARMS),
    )),
    Section("Life and safety", (
        _statuses("31", "Public status", "public"),
        _statuses("32", "Responder status", "responders"),
        _block("33", "Life, safety and health remarks", _narrative("safety_remarks", "", hint="Never name a victim")),
        _block(
            "34", "Threat management",
            Item("threat_management", "In effect", Kind.CHOICES, choices=lists.THREAT_MANAGEMENT),
            Item("closures", "Closures", Kind.CHOICES, choices=lists.CLOSURES),
        ),
        _block("35", "Weather concerns", _narrative("weather", "")),
    )),
    Section("Outlook", (
        _by_horizon("36", "Projected activity", "activity"),
        _block("37", "Strategic objectives", _narrative("objectives", "")),
        _by_horizon("38", "Threats and risks", "threats"),
        _by_horizon("39", "Critical resource needs", "needs"),
        _block("40", "Strategic discussion", _narrative("discussion", "")),
        _block("41", "Planned actions", _narrative("planned_actions", "")),
    )),
    Section("Dates and costs", (
        _block("42", "Projected final size", _acres("projected_acres", "")),
        _block("43", "Expected containment or completion", Item("completion_date", "", Kind.DAY)),
        _block("44", "Start of demobilization", Item("demobilization_date", "", Kind.DAY)),
        _block("45", "Cost to date ($)", _dollars("cost", "")),
        _block("46", "Projected final cost ($)", _dollars("projected_cost", "")),
        _block("47", "Remarks", _narrative("remarks", "")),
    )),
    Section("Resources", (
        _block("48-49", "Agencies and their resources", Item("resources", "", Kind.ROWS, 200, columns=_RESOURCES)),
        _block("50", "Additional personnel", _count("additional_personnel", "")),
        _block("51", "Total personnel", _count("personnel", "")),
        _block("52", "Total resources", _derived("total_resources", "")),
        _block("53", "Cooperating and assisting organizations", _narrative("cooperators", "")),
    )),
)
# fmt: on

ITEMS = {item.name: item for section in SECTIONS for block in section.blocks for item in block.items}
BLOCK_TITLES = {block.key: block.title for section in SECTIONS for block in section.blocks}
REQUIRED_BY_DEFAULT = (
    "1", "2", "3", "4", "6", "7", "9", "11", "12", "13", "14", "15", "16", "17", "21", "22", "25", "28", "36", "45",
)  # fmt: skip

_FROM_MEMBERS = ("started_at", "acres", "position", "cost")
_FROZEN_BY_MERGE = ("acres", "shares")
# FEMA's all-hazard form has these two the other way round.
_ALL_HAZARD_NUMBERS = {"13": "14", "14": "13"}


def revive(stored: Mapping[str, Any]) -> Values:
    return {name: revived(ITEMS[name], value) for name, value in stored.items() if name in ITEMS}


@cache
def sections_for(shape: Shape) -> tuple[Section, ...]:
    """The form as this incident sees it: hidden items are gone, and what it cannot change is derived."""
    return tuple(Section(section.title, tuple(_fitted_blocks(section, shape))) for section in SECTIONS)


def blocks_for(shape: Shape) -> list[Block]:
    return [block for section in sections_for(shape) for block in section.blocks]


@cache
def items_for(shape: Shape) -> Mapping[str, Item]:
    return {item.name: item for block in blocks_for(shape) for item in block.items}


@cache
def block_of(shape: Shape) -> Mapping[str, Block]:
    return {item.name: block for block in blocks_for(shape) for item in block.items}


def _fitted_blocks(section: Section, shape: Shape) -> list[Block]:
    blocks = []
    for block in section.blocks:
        if block.number == "30" and shape.has_members:  # what is destroyed stays with each fire
            block = _structures({harm: words for harm, words in lists.HARMS.items() if harm != "destroyed"})
            summed = replace(ITEMS["structures_destroyed"], label="Destroyed, on all its fires")
            block = replace(block, items=(*block.items, summed))
        if not shape.is_fire:
            title = "Significant events" if block.number == "28" else block.title
            block = replace(block, number=_ALL_HAZARD_NUMBERS.get(block.number, block.number), title=title)
        if items := tuple(_fitted_items(block, shape)):
            blocks.append(replace(block, items=items))
    return sorted(blocks, key=lambda block: int(block.key.rstrip("ab")))


def _fitted_items(block: Block, shape: Shape) -> Iterator[Item]:
    hidden = {
        "size_unit": shape.is_fire,
        "members": not shape.has_members,
        "shares": shape.is_complex,
        "origin_acres": shape.is_complex,
    }
    for item in block.items:
        if hidden.get(item.name) or (item.is_fire_only and not shape.is_fire):
            continue
        if shape.has_members and item.name in _FROM_MEMBERS:
            item = replace(item, is_derived=True, hint="Derived from its fires")
        elif shape.has_members and item.name == "percent_contained":
            item = replace(item, hint="Of all its fires together")
        elif shape.is_merged and item.name in _FROZEN_BY_MERGE:
            item = replace(item, is_derived=True, hint="Frozen by its merge")
        yield replace(item, label="Size") if item.name == "acres" and not shape.is_fire else item
