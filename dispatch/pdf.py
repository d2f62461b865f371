"""The resource order form and the passenger manifest."""

import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, tzinfo
from typing import Any

from django.utils import timezone
from reportlab.platypus import Flowable, Spacer, Table

from dispatch.exports import Entries, incident_entries, request_entries
from dispatch.models import Assignment, Resource, ResourceRequest, TravelLeg
from dispatch.selectors.requests import assignment_of, by_number
from dispatch.selectors.resources import manifest_of
from incidents.models import Incident
from office import pdf
from office.rules.times import show_time

_SIZE = 8
_LINES: list[Any] = [("GRID", (0, 0), (-1, -1), 0.4, pdf.GREY), ("VALIGN", (0, 0), (-1, -1), "TOP")]
_ORDER_COLUMNS = {
    "Request": 0.09, "Ordered": 0.16, "Resource requested": 0.19, "Needed, and where": 0.17,
    "Resource assigned": 0.18, "ETD, ETA and release": 0.21,
}  # fmt: skip


def _table(columns: dict[str, float], rows: Iterable[Sequence[str]], *, is_ruled: bool = False) -> Table:
    """A row of one cell runs the whole width, and belongs to the row above it."""
    cells, style = [[pdf.paragraph(heading, _SIZE, bold=True) for heading in columns]], [*_LINES]
    for place, row in enumerate(rows, 1):
        cells.append([pdf.paragraph(text, _SIZE) for text in (*row, *[""] * (len(columns) - len(row)))])
        whole_row = ((0, place), (-1, place))
        style += (
            [("SPAN", *whole_row)] if len(row) == 1 else [("LINEABOVE", *whole_row, 1.1, pdf.GREY)] * is_ruled
        )
    shaded = ("BACKGROUND", (0, 0), (-1, 0), pdf.SHADE)
    return Table(
        cells, [share * pdf.WIDTH for share in columns.values()], style=[*style, shaded], repeatRows=1
    )


def _boxes(entries: Entries) -> Table:
    boxes = [
        [pdf.paragraph(label, 7, textColor=pdf.GREY), pdf.paragraph(text or " ", 8.5)]
        for label, text in entries
    ]
    boxes += [[]] * (-len(boxes) % 4)
    return Table(
        [boxes[start : start + 4] for start in range(0, len(boxes), 4)], [pdf.WIDTH / 4] * 4, style=_LINES
    )


def _when(at: datetime, zone: tzinfo) -> str:
    """The footer gives this year."""
    return show_time(at, zone, this_year=timezone.now().astimezone(zone).year)


def _heading(text: str) -> Flowable:
    return pdf.paragraph(text, 11, bold=True, spaceBefore=10, spaceAfter=4, keepWithNext=True)


def _in_pieces(text: str) -> list[list[str]]:
    """A row cannot break across pages, so a long text becomes several."""
    return [[piece] for piece in textwrap.wrap(text, 1500)]


def _milestones(out: Assignment, legs: list[TravelLeg], zone: tzinfo) -> Iterator[str]:
    if outward := [leg for leg in legs if not leg.is_homeward]:
        yield f"ETD {_when(outward[0].etd, outward[0].etd_zone)}"
        yield f"ETA {_when(outward[-1].eta, outward[-1].eta_zone)}"
    if out.released_at:
        yield f"Released {_when(out.released_at, zone)}"
    elif out.release_planned_at:
        yield f"To be released {_when(out.release_planned_at, zone)}"


def _leg_in_words(leg: TravelLeg) -> str:
    times = f"ETD {_when(leg.etd, leg.etd_zone)}, ETA {_when(leg.eta, leg.eta_zone)}"
    way = ", ".join(filter(None, (str(leg), leg.carrier or leg.get_mode_display().lower(), times)))
    return f"{'Home' if leg.is_homeward else 'Travel'}: {way}"


def order_pdf(incident: Incident, requests: Iterable[ResourceRequest], *, with_trail: bool = False) -> bytes:
    listed, zone = by_number(requests), incident.center.zone
    legs = defaultdict(list)
    for leg in TravelLeg.objects.filter(assignment__request__incident=incident):
        legs[leg.assignment_id].append(leg)
    rows: list[Sequence[str]] = []
    for each in listed:
        out = assignment_of(each)
        its_legs = legs[out.pk] if out else []
        standing = f"Open, with {each.is_with}" if each.is_open else each.get_state_display()
        rows.append(
            [
                f"{each}\n(our {each.number})" if str(each) != each.number else each.number,
                f"{_when(each.happened_at, zone)}\n{each.ordering_center}",
                f"{each.need}\nCharge to {each.charged_to or '(no code yet)'}",
                f"{_when(each.needed_at, zone)}\n{each.deliver_to}".strip(),
                f"{each.filled_with}\n{out.status.label if out and out.status else standing}".strip(),
                "\n".join(_milestones(out, its_legs, zone)) if out else "",
            ]
        )
        said = [f"{label}: {text}" for label, text in request_entries(each) if text]
        rows += _in_pieces(" • ".join(said))
        rows += _in_pieces(" • ".join(map(_leg_in_words, its_legs)))
    story: list[Flowable] = [
        pdf.paragraph("Resource order", 16, bold=True, spaceAfter=6),
        _boxes([*incident_entries(incident), ("Commander", incident.commander)]),
        Spacer(0, 8),
        _table(_ORDER_COLUMNS, rows or [["Nothing has been ordered."]], is_ruled=True),
    ]
    if with_trail:
        steps = listed[0].steps.select_related("entered_by")
        trail = [
            [_when(step.happened_at, zone), str(step.entered_by or ""), piece]
            for step in steps
            for [piece] in _in_pieces(step.text)
        ]
        story += [
            _heading(f"Actions taken on {listed[0]}"),
            _table({"When": 0.22, "By": 0.2, "Action": 0.58}, trail),
        ]
    title = f"Resource order, {incident.public_name}"
    return pdf.build(story, title=title, footer=f"{title}. Printed {show_time(timezone.now(), zone)}")


def manifest_pdf(resource: Resource) -> bytes:
    manifest, out = manifest_of(resource), resource.assignment

    def pounds(*weights: int | None) -> list[str]:
        return ["" if each is None else f"{each:,}" for each in weights]

    columns = {
        "Name": 0.32,
        "Position": 0.16,
        "Body (lb)": 0.13,
        "Pack (lb)": 0.13,
        "Web gear (lb)": 0.13,
        "Baggage (lb)": 0.13,
    }
    rows = [[p.name, p.position, *pounds(p.body, p.pack, p.web_gear, p.baggage)] for p in manifest.passengers]
    totals = pounds(manifest.body, manifest.baggage, manifest.equipment, manifest.total)
    about = [
        ("Resource", f"{resource}, {resource.type}"),
        ("Home", resource.home),
        ("Incident", f"{out.request.incident.public_name}, {out.request.incident.short_id}" if out else ""),
        ("Request", str(out.request) if out else ""),
    ]
    story: list[Flowable] = [
        pdf.paragraph("Passenger manifest", 16, bold=True, spaceAfter=6),
        _boxes(about),
        Spacer(0, 8),
        _table(columns, rows or [["The roster is empty."]]),
        Spacer(0, 8),
        _boxes(list(zip(("Body (lb)", "Baggage (lb)", "Equipment (lb)", "Total (lb)"), totals, strict=True))),
        *(
            pdf.paragraph(text, lead="Check: ", spaceBefore=4)
            for text in (*manifest.faults, *manifest.gaps(resource.head_count))
        ),
    ]
    if out and (legs := list(out.legs.all())):
        travel = [
            [
                str(leg),
                f"{leg.get_mode_display()} {leg.carrier}",
                show_time(leg.etd, leg.etd_zone),
                show_time(leg.eta, leg.eta_zone),
            ]
            for leg in legs
        ]
        story += [_heading("Travel"), _table({"Leg": 0.3, "By": 0.26, "ETD": 0.22, "ETA": 0.22}, travel)]
    title = f"Manifest, {resource}"
    return pdf.build(
        story, title=title, footer=f"{title}. Printed {show_time(timezone.now(), resource.center.zone)}"
    )
