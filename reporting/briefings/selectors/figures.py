"""The area's fires and acres for a day: as each center submitted them, or else as its records stand."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from incidents.models.incident import BEGAN
from incidents.selectors.incidents import wildfire_totals
from office.models import Center, Unit
from office.rules.text import counted, listed, whole
from office.rules.times import show_day, start_of
from office.selectors.area import current_area
from reporting.briefings.rules.statistics import Figure, wildfires
from reporting.sit.rules.ledger import Book, book_of
from reporting.sit.selectors.burns import counted_incidents
from reporting.sit.selectors.filed import Filed, who_has_filed
from reporting.sit.selectors.schedule import current_schedule
from reporting.sit.selectors.sheets import estimates
from reporting.sit.selectors.tables import ownership_in_words

LONGEST_DAY = timedelta(hours=36)  # early one day and late the next is still a day
MOST_NAMED = 5


@dataclass(frozen=True)
class AreaFigures:
    day: date
    centers: list[Filed]
    daily: list[Figure]
    year_to_date: list[Figure]

    @property
    def source(self) -> str:
        unfiled = [
            each.center.code
            for each in self.centers
            if not each.report and each.center.kind == Center.Kind.LOCAL
        ]
        day = show_day(self.day, this_year=self.day.year)
        if not any(each.report for each in self.centers):
            return f"No center has submitted a SIT for {day}, so these figures are from the incident records."
        others = listed(unfiled) if len(unfiled) <= MOST_NAMED else counted(len(unfiled), "center")
        rest = (
            f" Those of {others}, with no SIT for that day, are from the incident records." if unfiled else ""
        )
        reports = (each.report for each in self.centers if each.report)
        if longer := listed(r.center.code for r in reports if r.period_to - r.period_from > LONGEST_DAY):
            rest += f" Those of {longer} cover more than one day: the time since the last report."
        return f"The figures are from the centers' SIT reports for {day}.{rest}"


def against_the_records(figures: AreaFigures) -> str:
    """A fire goes on burning after its center's SIT, so the board and the 209s may be ahead of these figures."""
    year, zone = figures.day.year, current_area().zone
    begins, ends = (start_of(date(year + more, 1, 1), zone) for more in (0, 1))
    held = wildfire_totals(counted_incidents().alias(began=BEGAN).filter(began__gte=begins, began__lt=ends))
    shown = wildfires(figures.year_to_date)
    if (held["fires"], whole(held["acres"])) == (shown.fires, whole(shown.acres)):
        return ""
    return (
        f" The incident records now hold {counted(held['fires'], 'fire')} and {whole(held['acres'])} acres "
        f"for {year}. What came after a center's SIT counts in its next."
    )


def area_figures(day: date, now: datetime) -> AreaFigures:
    schedule = current_schedule()
    centers = who_has_filed(day, now, schedule)
    books = [(each.center, each.daily, each.year_to_date) for each in centers if each.report]
    for sheet in estimates([each.center for each in centers if not each.report], day, now, schedule):
        this_year = {heading: tally for heading, tally in sheet.on_record.items() if heading.year == day.year}
        books.append((sheet.center, book_of(sheet.daily), this_year))
    ids = {heading.land.unit or 0 for _, daily, year in books for heading in (*daily, *year)} | {0}
    units: dict[int | None, Unit] = {unit.pk: unit for unit in Unit.objects.filter(pk__in=ids)}

    def figures(by_center: Iterable[tuple[Center, Book]]) -> Iterator[Figure]:
        for center, book in by_center:
            for (_, (unit_id, ownership), cause), tally in book.items():
                unit = units.get(unit_id) or Unit(code="No unit")
                yield Figure(center.code, unit.code, unit.agency, ownership_in_words(ownership), cause, tally)

    return AreaFigures(
        day,
        centers,
        daily=list(figures((center, daily) for center, daily, _ in books)),
        year_to_date=list(figures((center, year) for center, _, year in books)),
    )
