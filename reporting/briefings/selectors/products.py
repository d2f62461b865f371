"""The four products, as they would go out now."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import cast

from office.models import LevelChange
from office.rules.text import whole
from office.rules.times import local_day, show_day, show_time
from office.selectors.area import current_area, gacc_center
from office.selectors.levels import level_in_force
from reporting.briefings.models import Product
from reporting.briefings.rules import large_fires as fire_rules
from reporting.briefings.rules import statistics
from reporting.briefings.rules.document import Document, Part
from reporting.briefings.selectors.figures import AreaFigures, against_the_records, area_figures
from reporting.briefings.selectors.large_fires import large_fires, teams_committed, unreported
from reporting.briefings.selectors.late import late_and_missing
from reporting.public_names import with_public_names
from reporting.signals import morning_brief_composed
from reporting.sit.rules.schedule import DAY
from reporting.sit.selectors.filed import Filed

GROUPINGS = {
    "protection": (("Center", "Unit"), lambda figure: (figure.center, figure.unit)),
    "ownership": (("Ownership",), lambda figure: (figure.ownership,)),
}


def compose(product: str, now: datetime, *, by: str = "") -> Document:
    """The evening summary is about today, and the others about yesterday. `by` narrows the situation report."""
    area = current_area()
    today = local_day(now, area.zone)
    day = today if product == Product.EVENING else today - DAY
    if product == Product.SITUATION:
        parts = _situation(area_figures(day, now), [by] if by in GROUPINGS else list(GROUPINGS))
    elif product == Product.LATE:
        parts = late_and_missing(day, now)
    else:
        parts = _brief(day, now, is_evening=product == Product.EVENING)
    subtitle = f"Activity of {day:%A}, {show_day(day)}. As of {show_time(now, area.zone)}."
    return Document(f"{area.name} {Product(product).label.lower()}", subtitle, list(parts))


def _brief(day: date, now: datetime, *, is_evening: bool) -> Iterator[Part]:
    fires, figures = large_fires(gacc_center(), day, now), area_figures(day, now)
    levels = [level_in_force(scope, now) for scope in (LevelChange.Scope.AREA, LevelChange.Scope.NATIONAL)]
    area_level, national_level = (str(change.level) if change else "Not set" for change in levels)
    head = {
        "Preparedness level": area_level,
        "National level": national_level,
        "New fires": whole(statistics.wildfires(figures.daily).fires),
        "New large incidents": str(sum(fire.is_new for fire in fires)),
        "Uncontained large fires": str(sum(fire.is_uncontained for fire in fires)),
        "CIMTs committed": str(teams_committed(now)),
    }
    yield Part("figures", rows=list(head.items()))
    yield from fire_rules.section(fires)
    yield from fire_rules.not_listed([(fire.public_name, fire.acres) for fire in unreported(now)])
    if is_evening:
        said = [need for fire in fires if (need := fire_rules.critical_need(fire))]
        yield from _under("Critical resource needs", said)
        yield from _remarks(figures.centers)
    yield Part("heading", "Fires and acres")
    yield statistics.by_protector(
        {"today" if is_evening else "yesterday": figures.daily, "year to date": figures.year_to_date}
    )
    yield Part("note", figures.source + against_the_records(figures))
    if not is_evening:
        for _, parts in morning_brief_composed.send(Document, now=now):
            yield from cast(list[Part], parts)


def _under(heading: str, parts: Sequence[Part]) -> list[Part]:
    return [Part("heading", heading), *parts] if parts else []


def _remarks(centers: Sequence[Filed]) -> list[Part]:
    reports = [each.report for each in centers if each.report and each.report.remarks]
    return _under(
        "From the centers", [Part("paragraph", f": {r.remarks}", lead=r.center.code) for r in reports]
    )


def _situation(figures: AreaFigures, groupings: Sequence[str]) -> Iterator[Part]:
    daily, year = statistics.wildfires(figures.daily), statistics.wildfires(figures.year_to_date)
    head: dict[str, Decimal | int] = {
        "New fires": daily.fires,
        "New acres": daily.acres,
        "Fires this year": year.fires,
        "Acres this year": year.acres,
    }
    yield Part("figures", rows=[(label, whole(figure)) for label, figure in head.items()])
    yield Part("note", f"{figures.source} A fire whose cause is undetermined counts as human.")
    for grouping in groupings:
        for period, its in (("Daily", figures.daily), ("Year to date", figures.year_to_date)):
            yield Part("heading", f"{period}, by {grouping}")
            yield statistics.by_cause(its, *GROUPINGS[grouping])
    reports = [each.report for each in figures.centers if each.report]
    rows = [
        [r.center.code, r.get_fire_danger_display() or "Not rated", str(r.level or ""), str(r.uncontrolled)]
        for r in reports
    ]
    conditions = Part(
        "table",
        head=("Center", "Fire danger", "Level", "Uncontrolled A to C fires"),
        rows=rows,
        word_columns=2,
    )
    yield from _under("Conditions", [conditions] if rows else [])
    plans = [
        [
            p["center"],
            p["name"],
            p["unit"],
            show_day(p["planned_date"]),
            "" if p["acres"] is None else whole(p["acres"]),
        ]
        for p in with_public_names([plan | {"center": r.center.code} for r in reports for plan in r.plans])
    ]
    planned = Part(
        "table", head=("Center", "Burn", "Unit", "Planned for", "Acres"), rows=plans, word_columns=4
    )
    yield from _under("Planned prescribed fire", [planned] if plans else [])
    yield from _remarks(figures.centers)
