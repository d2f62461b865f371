"""A center's report as it fills itself."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime
from functools import cached_property

from incidents.rules.life import size_class
from incidents.selectors.incidents import void_incidents
from office.models import Center
from office.rules.times import local_day, start_of
from office.services.submissions import fingerprint_of
from reporting.sit.models import SitReport
from reporting.sit.rules import ledger
from reporting.sit.rules.burned import Cause, own_acres
from reporting.sit.rules.ledger import Book, Heading, Line, Offer, Reason, Tally
from reporting.sit.rules.schedule import DAY, Period, Schedule
from reporting.sit.selectors.burns import Recorded, books_by, lines_from, recorded_burns
from reporting.sit.selectors.schedule import current_schedule


@dataclass(frozen=True)
class Sheet:
    center: Center
    day: date
    period: Period
    schedule: Schedule
    previous: SitReport | None
    submitted: SitReport | None  # for this same day, which a new one would revise
    lines: list[Line] = field(default_factory=list)
    reported: Book = field(default_factory=dict)  # by earlier days
    on_record: Book = field(default_factory=dict)
    undetermined: Collection[int] = ()
    uncontrolled: int = 0

    @property
    def daily(self) -> list[Line]:
        return [line for line in self.lines if not line.reason]

    @cached_property
    def offers(self) -> list[Offer]:
        return ledger.offers_of(self.lines)

    @cached_property
    def left_by_default(self) -> list[str]:
        last = self.submitted or self.previous
        return ledger.left_by_default(
            self.offers, self.lines, last.declined if last else (), is_revision=bool(self.submitted)
        )

    @property
    def is_quiet(self) -> bool:
        return not self.daily and len(self.left_by_default) == len(self.offers)

    @property
    def fingerprint(self) -> str:
        figures = [(x.incident, x.heading, x.tally.fires, float(x.tally.acres), x.reason) for x in self.lines]
        revision = self.submitted.revision if self.submitted else 0
        return fingerprint_of(self.day, revision, sorted(map(repr, figures)), self.uncontrolled)[:16]


def sheet_of(center: Center, day: date | None, now: datetime) -> Sheet:
    """With no day, the one that the center would file now."""
    schedule = current_schedule()
    if day is None:
        last = center.sit_reports.first()
        day = schedule.day_to_file(last.day if last else None, center.zone, now)
    previous, same = (
        center.sit_reports.filter(day__lt=day).first(),
        center.sit_reports.filter(day=day).first(),
    )
    period = schedule.period(day, center.zone, now, last_ended_at=previous.period_to if previous else None)
    if same and not schedule.covers_calendar_day:  # today's runs on to now; an earlier day's stays as it was
        period = Period(
            same.period_from, period.end if day >= local_day(now, center.zone) else same.period_to
        )

    # Last year stays open for its late entries and corrections, if the center reported in it.
    first_year = day.year - center.sit_reports.filter(day__year=day.year - 1).exists()
    since = min(start_of(date(first_year, 1, 1), center.zone), period.start)
    earlier = lines_from(day.year - 1).filter(report__center=center, report__day__lt=day)
    books: dict[int | None, Book] = {pk: book for (pk,), book in books_by(earlier, "incident").items()}
    recorded = recorded_burns([center], since, besides=filter(None, books))
    reasons = {
        pk: Reason.DUPLICATE if kept else Reason.VOID
        for pk, kept in void_incidents().values_list("pk", "duplicate_of")
    }
    return _filled(
        Sheet(center, day, period, schedule, previous, same), recorded, books, reasons, since=since, now=now
    )


def estimates(centers: Sequence[Center], day: date, now: datetime, schedule: Schedule) -> list[Sheet]:
    """One day of each center's records, whatever it has reported. A fixed number of queries."""
    ends = dict(SitReport.objects.filter(day=day - DAY).values_list("center", "period_to"))
    blank = [
        Sheet(
            center,
            day,
            schedule.period(day, center.zone, now, last_ended_at=ends.get(center.pk)),
            schedule,
            None,
            None,
        )
        for center in centers
    ]
    since = start_of(date(day.year, 1, 1), UTC) - 2 * DAY  # early enough for every zone's first period
    recorded = recorded_burns(centers, since) if centers else []
    return [_filled(sheet, recorded, {}, {}, since=since, now=now) for sheet in blank]


def _filled(
    sheet: Sheet,
    recorded: Sequence[Recorded],
    books: dict[int | None, Book],
    reasons: dict[int, Reason],
    *,
    since: datetime,
    now: datetime,
) -> Sheet:
    period = Period(sheet.period.start, min(sheet.period.end, now))
    own = [
        each
        for each in recorded
        if each.filer == sheet.center.pk
        and each.burn.discovered_at <= period.end
        and each.burn.year >= sheet.day.year - 1
        and (each.burn.discovered_at >= since or each.burn.id in books)
    ]
    parents = {each.burn.parent for each in recorded}
    burns = [r.burn for r in recorded if r.filer == sheet.center.pk or r.burn.parent or r.burn.id in parents]
    before, after = own_acres(burns, period.start), own_acres(burns, period.end)
    lines: list[Line] = []
    records: list[tuple[Heading, Tally]] = []
    unmatched = dict(books)
    for burn in (each.burn for each in own):
        was, now_is = ledger.on_record(burn, before[burn.id]), ledger.on_record(burn, after[burn.id])
        lines += ledger.lines_for(burn, period, before=was, now=now_is, reported=unmatched.pop(burn.id, {}))
        records += now_is.items()
    for pk, book in unmatched.items():
        lines += ledger.taken_back(pk, book, Reason.OVERRULED if pk is None else reasons.get(pk, Reason.GONE))
    uncontrolled = sum(
        each.burn.cause is not Cause.PRESCRIBED
        and not (each.uncontrolled_until and each.uncontrolled_until <= period.end)
        and size_class(each.burn.size_at(period.end)) in "ABC"
        for each in own
    )
    return replace(
        sheet,
        lines=lines,
        reported=ledger.summed(entry for book in books.values() for entry in book.items()),
        on_record=ledger.summed(records),
        undetermined={each.burn.id for each in own if each.is_undetermined},
        uncontrolled=uncontrolled,
    )
