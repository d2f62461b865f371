"""The glide path as a table, a PDF or a calendar, and shifts as a table."""

from collections.abc import Iterator
from datetime import tzinfo

from django.db.models import QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.utils import timezone
from django.utils.http import content_disposition_header

from dispatch.models import Assignment, Shift
from dispatch.pdf.days import glide_pdf
from dispatch.rules.lengths import DAY, Count
from dispatch.selectors.glide import GlidePath
from office.rules.text import counted, printable
from office.rules.times import show_day
from office.selectors.area import gacc_center
from office.tables.writing import Value
from office.web.files import pdf_response, table_download

GLIDE_COLUMNS = [
    "Resource", "Type", "Home", "People", "Incident", "Request", "Day 1", "Day", "Length", "Last work day",
    "Days off", "Available", "Plans",
]  # fmt: skip
SHIFT_COLUMNS = [
    "Resource", "Person", "Incident", "Began", "Ended", "Hours", "Pilots", "Needs justifying because", "Justified by",
    "Justification", "Mitigation",
]  # fmt: skip


def glide_file(path: GlidePath, file_format: str, *, scope: str, zone: tzinfo) -> HttpResponseBase:
    if file_format == "pdf":
        return pdf_response(glide_pdf(path, scope=scope, zone=zone), f"Glide path {scope}")
    if file_format == "ics":
        headers = {"Content-Disposition": content_disposition_header(True, "last-days.ics") or ""}
        return HttpResponse(last_days_calendar(path, scope), "text/calendar; charset=utf-8", headers=headers)
    columns = [*GLIDE_COLUMNS, *(day.isoformat() for day in path.days)]
    return table_download(
        columns, _glide_rows(path), name=f"glide-path-{path.days[0]}", file_format=file_format
    )


def _glide_rows(path: GlidePath) -> Iterator[list[Value]]:
    """A day's cell is 1 where it works, so that a column's sum is what is left."""
    for line in path.lines:
        out, count = line.assignment, line.count
        free = line.available_on
        yield [
            out.resource.name,
            out.resource.type.name,
            out.resource.home,
            out.resource.head_count,
            out.request.incident.public_name,
            str(out.request),
            count.first_day if count else None,
            count.day if count else None,
            count.length if count and count.has_limit else None,
            line.last_day,
            count.days_off if count and free else None,
            free,
            line.plans,
            *(int(mark in ("work", "last")) for mark in line.marks),
        ]


def _counts_in(path: GlidePath) -> Iterator[tuple[Assignment, str, int, Count]]:
    """Each resource's, and those of its people who time out first."""
    for line in path.lines:
        out = line.assignment
        if line.count:
            yield out, out.resource.name, 0, line.count
        for each in line.sooner:
            yield out, f"{each.member} of {out.resource}", each.member.pk, each.count


def _calendar_text(text: str) -> str:
    """icalendar turns a backslash and a capital N into a line break, unless something unseen parts them."""
    return printable(text).replace("\\N", "\\\N{WORD JOINER}N")


def last_days_calendar(path: GlidePath, scope: str) -> bytes:
    """Each event keeps its ID for the whole trip, so that a fresh copy moves it where it would add another."""
    from icalendar import Calendar, Event, vText  # slow to import, and seldom needed

    now, office = timezone.now(), gacc_center().code.lower()
    calendar = Calendar()
    for name, value in (
        ("prodid", "-//GACC Dispatch//EN"),
        ("version", "2.0"),
        ("x-wr-calname", f"Last days, {scope}"),
    ):
        calendar.add(name, vText(_calendar_text(" ".join(value.split()))))
    for out, who, member_id, count in _counts_in(path):
        if not (count.last_day and count.available_on):
            continue
        said = (
            f"{out.resource.type} of {out.resource.home}, on {out.request}. Day {count.number_of(count.last_day)}. "
            f"{counted(count.days_off, 'day')} off, and available {show_day(count.available_on)}."
        )
        facts = {
            "uid": f"tour-{out.tour_id}-{member_id}-{int(out.tour.began_at.timestamp())}@{office}.gacc-dispatch",
            "dtstamp": now,
            "sequence": max(int((now - out.tour.began_at).total_seconds()) // 60, 0),
            "dtstart": count.last_day,
            "dtend": count.last_day + DAY,
            "summary": _calendar_text(f"Last work day: {who}"),
            "location": _calendar_text(out.request.incident.public_name),
            "description": _calendar_text(said),
            "transp": "TRANSPARENT",
        }
        event = Event()
        for name, fact in facts.items():
            event.add(name, fact)
        calendar.add_component(event)
    return bytes(calendar.to_ical())


def shift_rows(shifts: QuerySet[Shift]) -> Iterator[list[Value]]:
    for shift in shifts.iterator(2000):
        yield [
            shift.resource.name,
            shift.member.name if shift.member else "",
            shift.assignment.request.incident.public_name if shift.assignment else "",
            *(
                at.astimezone(shift.zone).isoformat(timespec="minutes")
                for at in (shift.began_at, shift.ended_at)
            ),
            shift.decimal_hours,
            "yes" if shift.is_for_pilots else "no",
            shift.fault,
            shift.justified_by,
            shift.justification,
            shift.mitigation,
        ]
