"""A large fire's paragraph and table row, after the national Incident Management Situation Report."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from dispatch.rules.ics209_types import CREWS, ENGINES, HELICOPTERS
from office.rules.text import counted, figure, listed, whole
from reporting.briefings.rules.document import Part
from reporting.ics209.rules import lists
from reporting.ics209.rules.filling import first_of, other_measure, resources_of
from reporting.ics209.rules.items import Values

UNKNOWN, NO_NEWS = "UNK", "---"
HEAD = (
    "Incident name", "Unit", "Total acres", "Chge in acres", "%", "Ctn/ Comp", "Est", "Total PPL", "Chge in PPL",
    "Crw", "Eng", "Heli", "Strc lost", "$$ CTD", "Origin own",
)  # fmt: skip
KEY = (
    "* New. Ctn: percent contained, under full suppression. Comp: percent of objectives completed. "
    "PPL: personnel. CTD: cost to date. UNK: unknown. ---: no new report to compare."
)
_OWNERS = {
    "usfs": "FS", "usfws": "FWS", "state": "ST", "county": "CNTY", "private": "PRI", "tribal": "TRIB",
    "other_federal": "OFED", "other_local": "OLOC", "alaska_native": "ANC", "foreign": "FRGN",
}  # fmt: skip
_TEAMS = ("cimt", "nimo", "area_command", "type1_team", "type2_team", "type3_team")
_LONGEST_EXCERPT = 240
_MOST_NAMED = 12


@dataclass(frozen=True)
class LargeFire:
    name: str
    unit: str
    unit_name: str  # with its agency
    report: Values  # its last 209, or as much of one as the incident's record holds
    is_fire: bool = True
    is_new: bool = False
    has_news: bool = True
    acres_before: Decimal | None = None
    personnel_before: int | None = None
    fuel_group: str = ""

    @property
    def is_full_suppression(self) -> bool:
        """Unless its report says otherwise."""
        return self.is_fire and self.report.get("full_suppression_percent") in (None, 100)

    @property
    def is_uncontained(self) -> bool:
        is_over = self.report.get("percent_contained") == 100 or self.report.get("report") == "final"
        return self.is_full_suppression and not is_over

    @property
    def starred(self) -> str:
        return f"* {self.name}" if self.is_new else self.name


def short_dollars(cost: Decimal | None) -> str:
    """950K, 4.6M."""
    if cost is None:
        return UNKNOWN
    if cost >= 999_500:
        return f"{figure((cost / 1_000_000).quantize(Decimal('0.1'), ROUND_HALF_UP))}M"
    return f"{whole(cost / 1000)}K" if cost >= 1000 else whole(cost)


def row(fire: LargeFire) -> list[str]:
    report = fire.report

    def known(name: str) -> str:
        return UNKNOWN if report.get(name) is None else whole(report[name])

    def change(name: str, before: Decimal | int | None) -> str:
        is_comparable = (
            fire.has_news and not fire.is_new and before is not None and report.get(name) is not None
        )
        return whole(report[name] - before) if is_comparable else NO_NEWS

    day, owner = report.get("completion_date"), report.get("ownership", "")
    estimate = f"{day.month}/{day.day}" if day else UNKNOWN
    groups = (CREWS, ENGINES, HELICOPTERS)
    is_whole = "resources" in report  # a report made here says what was lost, if anything was
    return [
        fire.starred,
        fire.unit or UNKNOWN,
        UNKNOWN if other_measure(report) else known("acres"),
        NO_NEWS if other_measure(report) else change("acres", fire.acres_before),
        known("percent_contained"),
        "Ctn" if fire.is_full_suppression else "Comp",
        NO_NEWS if report.get("percent_contained") == 100 else estimate,
        known("personnel"),
        change("personnel", fire.personnel_before),
        *(str(resources_of(report, types)) if report.get("resources") else UNKNOWN for types in groups),
        "0" if is_whole and not report["structures_destroyed"] else known("structures_destroyed"),
        short_dollars(report.get("cost")),
        _OWNERS.get(owner, owner.upper()) or UNKNOWN,
    ]


def paragraph(fire: LargeFire) -> Part:
    report, team = fire.report, fire.report.get("organization", "")
    commander = f" ({report['commander']})" if report.get("commander") else ""
    sentences = [
        f"{lists.ORGANIZATIONS[team]}{commander}" if team in _TEAMS else "",
        "" if fire.is_fire else report.get("incident_type", ""),
        f"A complex of {counted(len(report['members']), 'fire')}" if report.get("members") else "",
        report.get("place", ""),
        _fuels(fire),
        *(_news(fire) if fire.has_news else ["No new information", _still_in_effect(fire)]),
        "Last report unless new information is received" if report.get("report") == "final" else "",
    ]
    text = "".join(f" {sentence(each)}" for each in sentences if each)
    return Part("paragraph", f"{f', {fire.unit_name}' if fire.unit_name else ''}.{text}", lead=fire.starred)


def sentence(text: str) -> str:
    """A filer's words, cut short at a word: the 209 has the rest."""
    text = " ".join(text.split())
    if len(text) > _LONGEST_EXCERPT:
        return textwrap.wrap(text, _LONGEST_EXCERPT)[0] + "…"
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "!", "?")) else ".")


def _fuels(fire: LargeFire) -> str:
    models = (fire.report.get(name) for name in ("fuel_model", "second_fuel_model", "third_fuel_model"))
    return listed(dict.fromkeys(lists.FUELS[model][1] for model in models if model)) or fire.fuel_group


def _news(fire: LargeFire) -> list[str]:
    report = fire.report
    behavior, descriptors = (
        report.get("behavior"),
        [lists.DESCRIPTORS[d].lower() for d in report.get("descriptors", ())],
    )
    seen = (
        f"{behavior} fire behavior{f' with {listed(descriptors)}' if descriptors else ''}" if behavior else ""
    )
    structures = "Structures threatened" if report.get("structures_threatened") else ""
    has_shrunk = (
        not other_measure(report)
        and None not in (fire.acres_before, report.get("acres"))
        and report["acres"] < fire.acres_before
    )
    return [
        seen if fire.is_fire else report.get("significant_events", ""),
        first_of(report, "threats") or structures,
        _in_effect(report),
        "Its acreage is reduced" if has_shrunk else "",
    ]


def _in_effect(report: Values) -> str:
    measures = [f"{listed(report['closures'])} closures"] if report.get("closures") else []
    if "evacuation_in_progress" in report.get("threat_management", ()):
        measures.insert(0, "evacuations")
    joint = ", " if len(report.get("closures", ())) > 1 else " and "
    return f"{joint.join(measures)} in effect" if measures else ""


def _still_in_effect(fire: LargeFire) -> str:
    measures = _in_effect(fire.report)
    return measures and f"{measures} at its last report"


def critical_need(fire: LargeFire) -> Part | None:
    """A need stands until a later report drops it."""
    if not (need := first_of(fire.report, "needs")):
        return None
    return Part(
        "paragraph", f"{'' if fire.has_news else ', at its last report'}: {sentence(need)}", lead=fire.name
    )


def section(fires: Sequence[LargeFire]) -> list[Part]:
    if not fires:
        return [Part("paragraph", "No large incident is reporting.")]
    table = Part("table", head=HEAD, rows=[row(fire) for fire in fires], word_columns=2)
    return [*map(paragraph, fires), table, Part("note", KEY)]


def not_listed(fires: Sequence[tuple[str, Decimal | None]]) -> list[Part]:
    """A reader must not take the table for all the large fires there are."""
    named = [f"{name} ({whole(acres)} acres)" if acres and acres >= 2 else name for name, acres in fires]
    if len(named) > _MOST_NAMED:
        named[_MOST_NAMED:] = [f"{len(named) - _MOST_NAMED} more"]
    lead = "Not above, with a first 209 still to come"
    return [Part("paragraph", f": {listed(named)}.", lead=lead)] if named else []


def is_called_for(level: int, teams: int, *, from_level: int, with_teams: int) -> bool:
    """From that level up, and one level lower when enough CIMTs are committed."""
    return level >= from_level or (level == from_level - 1 and teams >= with_teams)
