"""The resource order form and the passenger manifest."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import tzinfo

from django.utils import timezone
from reportlab.platypus import Flowable, Spacer

from dispatch.exports.public_names import PublicNames
from dispatch.exports.requests import incident_entries, request_entries
from dispatch.models import Assignment, Resource, ResourceRequest, TravelLeg
from dispatch.pdf.parts import boxes, heading, in_pieces, table, when
from dispatch.selectors.requests import assignment_of, by_number
from dispatch.selectors.resources import manifest_of
from incidents.models import Incident
from office import pdf
from office.rules.times import show_time

_ORDER_COLUMNS = {
    "Request": 0.09, "Ordered": 0.16, "Resource requested": 0.19, "Needed, and where": 0.17,
    "Resource assigned": 0.18, "ETD, ETA and release": 0.21,
}  # fmt: skip


def _milestones(out: Assignment, legs: list[TravelLeg], zone: tzinfo) -> Iterator[str]:
    if outward := [leg for leg in legs if not leg.is_homeward]:
        yield f"ETD {when(outward[0].etd, outward[0].etd_zone)}"
        yield f"ETA {when(outward[-1].eta, outward[-1].eta_zone)}"
    if out.released_at:
        yield f"Released {when(out.released_at, zone)}"
    elif out.release_planned_at:
        yield f"To be released {when(out.release_planned_at, zone)}"


def _leg_in_words(leg: TravelLeg) -> str:
    times = f"ETD {when(leg.etd, leg.etd_zone)}, ETA {when(leg.eta, leg.eta_zone)}"
    way = ", ".join(filter(None, (str(leg), leg.carrier or leg.get_mode_display().lower(), times)))
    return f"{'Home' if leg.is_homeward else 'Travel'}: {way}"


def order_pdf(incident: Incident, requests: Iterable[ResourceRequest], *, with_trail: bool = False) -> bytes:
    listed, zone, public = by_number(requests), incident.center.zone, PublicNames(incident)
    legs = defaultdict(list)
    for leg in public.legs(TravelLeg.objects.filter(assignment__request__incident=incident)):
        legs[leg.assignment_id].append(leg)
    rows: list[Sequence[str]] = []
    for each in listed:
        out = assignment_of(each)
        its_legs = legs[out.pk] if out else []
        standing = f"Open, with {each.is_with}" if each.is_open else each.get_state_display()
        rows.append(
            [
                f"{each}\n(our {each.number})" if str(each) != each.number else each.number,
                f"{when(each.happened_at, zone)}\n{each.ordering_center}",
                f"{each.need}\nCharge to {each.charged_to or '(no code yet)'}",
                f"{when(each.needed_at, zone)}\n{each.deliver_to}".strip(),
                f"{each.filled_with}\n{out.status.label if out and out.status else standing}".strip(),
                "\n".join(_milestones(out, its_legs, zone)) if out else "",
            ]
        )
        said = [f"{label}: {text}" for label, text in request_entries(each) if text]
        rows += in_pieces(" • ".join(said))
        rows += in_pieces(" • ".join(map(_leg_in_words, its_legs)))
    story: list[Flowable] = [
        pdf.paragraph("Resource order", 16, bold=True, spaceAfter=6),
        boxes([*incident_entries(incident), ("Commander", incident.commander)]),
        Spacer(0, 8),
        table(_ORDER_COLUMNS, rows or [["Nothing has been ordered."]], is_ruled=True),
    ]
    if with_trail:
        steps = listed[0].steps.select_related("entered_by")
        trail = [
            [when(step.happened_at, zone), str(step.entered_by or ""), piece]
            for step in steps
            for [piece] in in_pieces(public.text(step.text))
        ]
        story += [
            heading(f"Actions taken on {listed[0]}"),
            table({"When": 0.22, "By": 0.2, "Action": 0.58}, trail),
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
        boxes(about),
        Spacer(0, 8),
        table(columns, rows or [["The roster is empty."]]),
        Spacer(0, 8),
        boxes(list(zip(("Body (lb)", "Baggage (lb)", "Equipment (lb)", "Total (lb)"), totals, strict=True))),
        *(
            pdf.paragraph(text, lead="Check: ", spaceBefore=4)
            for text in (*manifest.faults, *manifest.gaps(resource.head_count))
        ),
    ]
    if out and (legs := PublicNames(out.request.incident).legs(out.legs.all())):
        travel = [
            [
                str(leg),
                f"{leg.get_mode_display()} {leg.carrier}",
                show_time(leg.etd, leg.etd_zone),
                show_time(leg.eta, leg.eta_zone),
            ]
            for leg in legs
        ]
        story += [heading("Travel"), table({"Leg": 0.3, "By": 0.26, "ETD": 0.22, "ETA": 0.22}, travel)]
    title = f"Manifest, {resource}"
    return pdf.build(
        story, title=title, footer=f"{title}. Printed {show_time(timezone.now(), resource.center.zone)}"
    )
