"""The assignment extension form, and the glide path."""

from datetime import tzinfo
from typing import Any

from django.utils import timezone
from django.utils.text import capfirst
from reportlab.graphics.shapes import Drawing, Rect
from reportlab.lib import colors
from reportlab.platypus import Flowable, Spacer, Table

from dispatch.models import Extension
from dispatch.pdf.parts import LINES, boxes, heading, table, when
from dispatch.rules.extensions import REASONS
from dispatch.rules.lengths import Count
from dispatch.selectors.glide import DAYS_AHEAD, GlideLine, GlidePath, Tally
from office import pdf
from office.rules.text import listed
from office.rules.times import show_day, show_time

_LABEL_WIDTH, _BAR_HEIGHT = 150, 70
_DAY_WIDTH = (pdf.WIDTH - _LABEL_WIDTH) / DAYS_AHEAD


def extension_pdf(extension: Extension) -> bytes:
    out, tour, zone = extension.assignment, extension.tour, extension.tour.zone
    resource, incident = out.resource, out.request.incident
    before = Count(tour.first_day, extension.length_before) if tour.first_day else None
    about = [
        ("Resource", f"{resource}, {resource.type}"),
        ("Home", f"{resource.home_unit}, {resource.home}" if resource.home_unit else resource.home),
        ("Incident", f"{incident.public_name}, {incident.unique_fire_id or incident.short_id}"),
        ("Request", str(out.request)),
        ("Day 1", show_day(before.first_day) if before else ""),
        ("Last work day before", f"{show_day(before.limit_day)}, day {before.length}" if before else ""),
        (
            "Extended to",
            f"{show_day(extension.last_day)}, day {extension.length}" if extension.last_day else "",
        ),
        ("Days off within it", listed(map(show_day, extension.days_off)) or "None"),
        ("Asked by", extension.asked_by),
        ("Asked", show_time(extension.happened_at, zone)),
        ("It stands", extension.get_state_display()),
        ("Since", show_time(extension.closed_at or extension.happened_at, zone)),
    ]
    answers = [
        [
            f"{place}. {capfirst(str(step))}",
            given.name if given else "",
            f"{'Yes' if given.agrees else 'No'}, {given.get_way_display().lower()}. {given.remark}"
            if given
            else "",
            f"{when(given.happened_at, zone)}\nRecorded by {given.entered_by or 'the command line'}"
            if given
            else "",
            "\xa0\n\xa0\n\xa0",
        ]
        for place, (step, given) in enumerate(extension.steps, 1)
    ]
    story: list[Flowable] = [
        pdf.paragraph("Assignment extension", 16, bold=True, spaceAfter=6),
        boxes(about),
        heading("Reason"),
        *(
            pdf.paragraph(
                f"[{'X' if key == extension.reason else '  '}] {words}", bold=key == extension.reason
            )
            for key, words in REASONS.items()
        ),
        *(
            [heading("Justification"), pdf.paragraph(extension.justification)]
            if extension.justification
            else []
        ),
        heading("Approvals, in their order"),
        table({"Step": 0.2, "Who": 0.18, "Answer": 0.2, "When": 0.2, "Signature": 0.22}, answers),
    ]
    if extension.closing_note:
        story.append(
            pdf.paragraph(extension.closing_note, lead=f"{extension.get_state_display()}: ", spaceBefore=8)
        )
    title = f"Assignment extension, {resource}"
    return pdf.build(story, title=title, footer=f"{title}. Printed {show_time(timezone.now(), zone)}")


def _bar(tally: Tally, most: int) -> Drawing:
    bar, width = Drawing(_DAY_WIDTH - 6, _BAR_HEIGHT), _DAY_WIDTH - 6
    for count, shade in ((tally.working, colors.black), (tally.working - tally.timing_out, colors.darkgrey)):
        bar.add(Rect(0, 0, width, _BAR_HEIGHT * count / most, fillColor=shade, strokeColor=None))  # type: ignore[arg-type]
    return bar


def _what_is_left(path: GlidePath) -> Table:
    def row(label: str, cells: list[object], *, bold: bool = False) -> list[Any]:
        figures = [pdf.paragraph(str(cell), 7, bold=bold, alignment=pdf.CENTER) for cell in cells]
        return [pdf.paragraph(label, 8, bold=bold), *figures]

    most = max(each.working for each in path.totals) or 1
    rows = [
        row("", [f"{day:%a}\n{day.month}/{day.day}" for day in path.days], bold=True),
        [pdf.paragraph("Black: on their last day", 8), *(_bar(each, most) for each in path.totals)],
        row("Resources working", [each.working for each in path.totals], bold=True),
        row("On their last day", [each.timing_out or "" for each in path.totals]),
        row("People", [each.people for each in path.totals]),
        *(row(kind.name, [each.working for each in tallies]) for kind, tallies in path.by_type),
    ]
    narrow = [
        (side, (1, 0), (-1, -1), 3 if side == "LEFTPADDING" else 1)
        for side in ("LEFTPADDING", "RIGHTPADDING")
    ]
    style: list[Any] = [*LINES, *narrow, ("BACKGROUND", (0, 0), (-1, 0), pdf.SHADE)]
    return Table(rows, [_LABEL_WIDTH, *[_DAY_WIDTH] * DAYS_AHEAD], style=style, repeatRows=1)


def _line(line: GlideLine) -> list[str]:
    out, count = line.assignment, line.count
    last, free = (
        show_day(day, this_year=day.year) if day else "" for day in (line.last_day, line.available_on)
    )
    return [
        last,
        f"{out.resource}\n{out.resource.type}, {out.resource.home}",
        f"{out.request.incident.public_name} {out.request}",
        capfirst(count.in_words) if count else "Initial attack at home",
        str(count.days_off) if count and free else "",
        free,
        line.plans,
    ]


def glide_pdf(path: GlidePath, *, scope: str, zone: tzinfo) -> bytes:
    title = f"Glide path, {scope}"
    columns = {
        "Last day": 0.1,
        "Resource": 0.24,
        "Incident": 0.18,
        "Day": 0.14,
        "Days off": 0.07,
        "Available": 0.1,
        "Plans": 0.17,
    }
    story: list[Flowable] = [
        pdf.paragraph(title, 16, bold=True, spaceAfter=6),
        _what_is_left(path),
        Spacer(0, 10),
        table(columns, [_line(line) for line in path.lines] or [["Nothing is assigned."]]),
    ]
    return pdf.build(story, title=title, footer=f"{title}. Printed {show_time(timezone.now(), zone)}")
