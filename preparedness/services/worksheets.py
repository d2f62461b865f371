"""What people do to a worksheet: open it, type or overrule its counts, and sign it."""

from collections.abc import Mapping
from datetime import date

from django.core.exceptions import ValidationError
from django.utils import timezone

from office.data.writing import require, write
from office.models import User
from office.rules.roles import Action
from office.rules.text import printable
from office.rules.times import local_day, show_day, show_time
from office.selectors.area import current_area
from preparedness.models import Worksheet, WorksheetSettings
from preparedness.rules.inputs import INPUTS, impossible
from preparedness.rules.worksheet import Typed
from preparedness.selectors.worksheets import score, worksheet_on
from preparedness.services.recalculating import recalculate, store

NO_WORKSHEET = "This area has no worksheet. Its level is declared directly."


def action_for(key: str) -> Action:
    """What it takes to type that count."""
    return Action.KEEP_OUTLOOKS if INPUTS[key].is_the_meteorologists else Action.KEEP_WORKSHEET


def _as_it_stands(day: date | None) -> Worksheet:
    if not (settings := WorksheetSettings.current()):
        raise ValidationError(NO_WORKSHEET)
    now = timezone.now()
    today = local_day(now, current_area().zone)
    if day and day > today:
        raise ValidationError({"day": f"{show_day(day)} has not come yet."})
    return worksheet_on(day or today, settings, now)


def _unsigned(day: date | None) -> Worksheet:
    worksheet = _as_it_stands(day)
    if worksheet.signed_at:
        when = show_time(worksheet.signed_at, current_area().zone)
        raise ValidationError(f"This worksheet was signed at {when}, and is frozen.")
    return worksheet


def open_worksheet(*, by: User | None, day: date | None = None) -> Worksheet:
    """For a day out of season, or one that was kept on paper."""
    require(by, Action.KEEP_WORKSHEET)
    with write():
        worksheet = _as_it_stands(day)
        store(worksheet, by=by)
    return worksheet


def type_counts(
    *,
    by: User | None,
    counts: Mapping[str, int | None],
    reason: str = "",
    day: date | None = None,
    is_meant: bool = False,
) -> Worksheet:
    """None goes back to the records. To differ from today's takes a reason, and to differ by far `is_meant` too."""
    for key in counts:
        require(by, action_for(key))
    reason = printable(reason).strip()
    with write():
        worksheet, now = _unsigned(day), timezone.now()
        if not counts:
            return worksheet
        lines = worksheet.sheet.lines
        if absent := [key for key in counts if key not in lines]:
            raise ValidationError(dict.fromkeys(absent, "This area's worksheet has no such row."))
        for key, count in counts.items():
            found = lines[key].counted.count if lines[key].counted.is_sound else None
            typed = (
                None if count is None or count == found else Typed(count, reason, str(by or ""), now, found)
            )
            worksheet.put_typed(key, typed)
        typed_now = {key: count for key, count in counts.items() if count is not None}
        faults = impossible(worksheet.sheet.counts | typed_now, psas=worksheet.sheet.table.psas)
        if faults := {key: fault for key, fault in faults.items() if key in typed_now}:
            raise ValidationError(faults)
        if not is_meant and (
            doubts := [said for key, n in typed_now.items() if (said := lines[key].doubt_about(n))]
        ):
            raise ValidationError({"is_meant": f"{' '.join(doubts)} Mend it, or confirm that it is meant."})
        overruled = [
            lines[key] for key in typed_now if key in worksheet.typed and lines[key].counted.is_sound
        ]
        if overruled and not reason:
            said = "; ".join(f"{line.input.label}: {line.counted.count}" for line in overruled)
            raise ValidationError({"reason": f"Say why you overrule the records ({said})."})
        score(worksheet, now)
        store(worksheet, by=by, reason="Counts typed")
        if worksheet.day != local_day(now, current_area().zone):  # today's may carry them
            recalculate(WorksheetSettings.current(), now, by=by)
    return worksheet


def write_notes(*, by: User | None, notes: str, day: date | None = None) -> Worksheet:
    require(by, Action.SIGN_WORKSHEET)
    with write():
        worksheet = _unsigned(day)
        worksheet.notes = printable(notes)
        store(worksheet, by=by, reason="Notes written")
    return worksheet


def sign_worksheet(
    *, by: User | None, day: date | None = None, points: int | None = None, notes: str | None = None
) -> Worksheet:
    """`points` is the total that the signer saw."""
    require(by, Action.SIGN_WORKSHEET)
    with write():
        worksheet = _unsigned(day)
        if points is not None and points != worksheet.points:
            raise ValidationError(
                f"The worksheet went from {points} points to {worksheet.sheet.summary} while you were reading. "
                "Sign again if you agree."
            )
        if faults := worksheet.sheet.faults:
            raise ValidationError(f"{faults[0]} Mend the counts before you sign.")
        worksheet.notes = worksheet.notes if notes is None else printable(notes)
        worksheet.signed_at, worksheet.signed_by = timezone.now(), by
        store(worksheet, by=by, reason="Signed")
    return worksheet
