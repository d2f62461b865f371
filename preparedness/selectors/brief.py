"""What the morning brief says of the level, the forecast and the outlooks."""

from collections.abc import Iterator
from datetime import date, datetime

from office.rules.text import as_sentence, counted
from office.rules.times import local_day, show_day
from office.selectors.area import current_area
from preparedness.models import PsaGrid, WorksheetSettings
from preparedness.rules.grids import DRYNESS, GridKind, columns_of, within
from preparedness.rules.outlooks import in_runs
from preparedness.selectors.activations import active_at
from preparedness.selectors.grids import forecast_by_day, psa_names
from preparedness.selectors.outlooks import current_outlooks
from preparedness.selectors.worksheets import season_so_far, worksheet_on
from reporting.briefings.rules.document import Part


def brief_parts(now: datetime) -> list[Part]:
    day = local_day(now, current_area().zone)
    sections = {
        "Preparedness": list(_preparedness(day, now)),
        "7-day significant fire potential": list(_forecast(day)),
        "Outlooks": list(_outlooks(day)),
    }
    return [part for title, parts in sections.items() if parts for part in (Part("heading", title), *parts)]


def _preparedness(day: date, now: datetime) -> Iterator[Part]:
    if settings := WorksheetSettings.current():
        worksheet = worksheet_on(day, settings, now)
        if worksheet.pk or season_so_far(day, settings):
            sheet, signed = worksheet.sheet, "signed" if worksheet.signed_at else "not yet signed"
            said = " ".join([f" ({signed}) has {sheet.summary}.", *sheet.cautions])
            yield Part("paragraph", said, lead="Today's worksheet")
            fuels = [
                (
                    line.input.label,
                    f"{line.count}{'+' * line.is_partial}",
                    counted(line.age, "day") if line.age else "",
                )
                for line in sheet.lines.values()
                if line.input.section == 1 and not line.is_missing
            ]
            if fuels:
                head = ("Fuels", "PSAs", "Age") if any(age for *_, age in fuels) else ("Fuels", "PSAs")
                yield Part("table", head=head, rows=[row[: len(head)] for row in fuels])
    if active := list(active_at(now)):
        yield Part("paragraph", f": {'; '.join(map(str, active))}.", lead="Active")


def _forecast(day: date) -> Iterator[Part]:
    grid = PsaGrid.objects.filter(kind=GridKind.FORECAST, day__lte=day).first()
    if not grid or not (cells := within(grid.cells, codes := list(psa_names()), columns_of(grid.kind, day))):
        return
    rows = [
        [
            each.column.heading,
            "; ".join(f"{what}: {in_runs(psas, codes)}" for what, psas in each.triggers.items()) or "None",
            *map(str, each.dryness.values()),
        ]
        for each in forecast_by_day(cells, day)
        if each.dryness
    ]
    yield Part("table", head=("Day", "Triggers", *DRYNESS.values()), rows=rows, word_columns=2)
    age = f", {counted((day - grid.as_of).days, 'day')} old" if grid.as_of < day else ""
    yield Part("note", f"The figures are numbers of PSAs, from the forecast of {show_day(grid.as_of)}{age}.")


def _outlooks(day: date) -> Iterator[Part]:
    for outlook in current_outlooks(day):
        yield Part("paragraph", f"\n{outlook.text}", lead=f"{outlook}: {as_sentence(outlook.headline)}")
