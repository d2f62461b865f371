"""An incident's next report as it stands: filled in, compared with the last, and verified."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db.models import Q

from dispatch.selectors.requests import open_requests
from incidents.models import Incident
from incidents.selectors.families import fires_reported_by, members_by_complex
from office.data.reading import only_row, sharing
from office.models import User
from office.rules.times import CLOCK_SLACK, local_day, start_of
from office.services.submissions import fingerprint_of
from reporting.ics209.models import Ics209Report, Ics209Settings
from reporting.ics209.rules.blocks import Shape, block_of, items_for, revive
from reporting.ics209.rules.checks import Finding, Surroundings, findings
from reporting.ics209.rules.facts import Report, Standard
from reporting.ics209.rules.families import closing_words
from reporting.ics209.rules.filling import BY_THE_CLOCK, changed_since, filled, starting_values
from reporting.ics209.rules.items import Item, Values, revived
from reporting.ics209.rules.owed import Owed, report_owed
from reporting.ics209.rules.resource_rows import following_orders, moved_both_ways
from reporting.ics209.selectors import known
from reporting.ics209.selectors.owed import likely_report, situations
from reporting.ics209.selectors.record_checks import against_records
from reporting.ics209.selectors.reports import approved_reports, neighbors_of
from reporting.ics209.selectors.resources import assigned_rows, needs_in, resource_blocks


@dataclass(frozen=True)
class Draft:
    report: Ics209Report  # not saved until someone types
    incident: Incident
    shape: Shape
    start: Values
    compared_with: Ics209Report | None  # the last report, or the one that this corrects
    around: Surroundings
    owed: Owed | None
    now: datetime
    ordered_rows: list[Values]  # the part of its resources that is assigned here

    @property
    def items(self) -> Mapping[str, Item]:
        return items_for(self.shape)

    @cached_property
    def typed(self) -> Values:
        return {name: value for name, value in revive(self.report.typed).items() if self.takes(name)}

    @cached_property
    def followed(self) -> Values:
        """What is typed, with the resources that have come and gone since."""
        typed = dict(self.typed)
        if "resources" in typed:
            over, now = self.typed_over("resources"), self.start["resources"]
            typed["resources"] = following_orders(typed["resources"], over=over, now=now)
        return typed

    @cached_property
    def values(self) -> Values:
        return filled(self.start, self.followed)

    @property
    def rows_beyond_orders(self) -> bool:
        return bool(self.ordered_rows) and self.values["resources"] != self.ordered_rows

    @property
    def rows_in_doubt(self) -> list[str]:
        """Resources that were changed both by hand and by orders, and not typed over since."""
        if "resources" not in self.typed:
            return []
        over, now = self.typed_over("resources"), self.start["resources"]
        earlier = self.report.typing["resources"].get("in_doubt", ())
        return sorted({*earlier, *moved_both_ways(self.typed["resources"], over=over, now=now)})

    @property
    def follows(self) -> str:
        """Tells this draft from the one before, whether or not either was saved."""
        return f"{self.compared_with.pk if self.compared_with else 0}-{self.report.revision}"

    @cached_property
    def changed(self) -> list[str]:
        if self.report.corrects:
            return [name for name, value in self.values.items() if value != self.start[name]]
        return changed_since(self.compared_with.values, self.values) if self.compared_with else []

    @cached_property
    def findings(self) -> list[Finding]:
        unread = {name: why["error"] for name, why in self.report.unread.items() if self.takes(name)}
        found = [*findings(self.values, self.shape, self.around), *against_records(self)]
        found = [*(Finding(*pair) for pair in unread.items()), *(f for f in found if f.item not in unread)]
        order = list(self.items)
        return sorted(found, key=lambda finding: order.index(finding.item))

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if not finding.warning]

    @property
    def warnings(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.warning]

    @cached_property
    def fingerprint(self) -> str:
        """Changes with anything that an approver would want to have seen."""
        seen = {n: v for n, v in self.values.items() if n in self.typed or n not in BY_THE_CLOCK}
        return fingerprint_of(self.follows, seen, self.report.unread, [w.warning for w in self.warnings])[:16]

    @property
    def dated_at(self) -> datetime:
        """When its facts held: the end of its period."""
        end: datetime = self.values["period_to"] or self.now
        return self.now if end > self.now - CLOCK_SLACK else end

    def keeps_its_size(self, incident: Incident, acres: Decimal) -> bool:
        """Whether the record has moved on from this report. An import's size always gives way to a 209's."""
        if self.report.corrects:
            return incident == self.incident and bool(
                self.around.later_starts_at or incident.acres != self.start["acres"]
            )
        later = incident.readings.filter(is_imported=False, happened_at__gt=self.dated_at)
        return acres < (incident.acres or 0) and later.exists()

    def takes(self, name: str) -> bool:
        return name in self.items and not self.items[name].is_derived

    def where(self, finding: Finding) -> str:
        block, item = block_of(self.shape)[finding.item], self.items[finding.item]
        return f"Block {block.number}, {block.title}" + (
            "" if item.label == block.title else f": {item.label}"
        )

    def typed_over(self, name: str) -> Any:
        """What the record said when that entry was typed."""
        return revived(self.items[name], self.report.typing[name]["over"])


def draft_of(incident: Incident, *, by: User | None, now: datetime) -> Draft:
    """The one open draft, or the report that would begin now."""
    settings = only_row(Ics209Settings)
    drafts = incident.ics209_reports.filter(status=Ics209Report.Status.DRAFT)
    report = sharing(drafts, "corrects__filing", "entered_by").first() or Ics209Report(
        incident=incident, happened_at=now, entered_by=by
    )
    ordered = open_requests().filter(Q(incident=incident) | Q(incident__complex=incident))
    around = Surroundings(
        incident.center.zone,
        settings.required_blocks,
        open_orders=set(ordered.values_list("type", "critical_need")),
        needs_in=needs_in,
        has_successor=incident.is_complex_member or incident.merged_at is not None,
    )
    if report.corrects:
        return _correction(report, report.corrects, incident, around, now)

    members = members_by_complex([incident.pk])[incident.pk] if incident.is_complex else []
    shape, last = known.shape_of(incident, members), approved_reports().filter(incident=incident).last()
    last_values = last.values if last else {}
    owed = report_owed(situations([incident], settings.standard, now)[0])
    fires = fires_reported_by(incident)
    on_record = known.on_record(
        incident, members, fires, last.filing.entered_at if last and last.filing else None
    )
    period_from = known.to_the_minute(incident.ics209_period_to or on_record["started_at"] or now)
    recorded_since = incident.filings.filter(withdrawn_at=None, pk__gt=last.filing_id or 0 if last else 0)
    on_record |= {
        "report": likely_report(incident, owed).value,
        "number": last_values.get("number", 0) + recorded_since.count() + 1,
        "period_from": period_from,
        "period_to": _period_end(period_from, incident, settings.standard, now),
        "prepared_by": str(report.entered_by or ""),
    }
    assigned = assigned_rows(fires)
    on_record["personnel"] = known.personnel_of(incident, members, is_first=not last)
    on_record |= resource_blocks(assigned, last=last, personnel=on_record["personnel"])
    if (successor := known.successor_of(incident)) and on_record["report"] == Report.FINAL:
        on_record |= closing_words(successor, is_merged=shape.is_merged, last=last_values)
    likely = known.likely(incident, members, is_first=not last)
    start = starting_values(shape, likely=likely, last=last_values, known=on_record)
    harms = ("threatened",) if incident.is_complex else ("threatened", "destroyed")
    around = replace(
        around,
        last=last_values or {"acres": incident.ics209_acres},
        follows_a_report=bool(incident.ics209_status),
        earlier_ends_at=known.to_the_minute(incident.ics209_period_to),
        is_empty_complex=incident.is_complex and not members and incident.origin == Incident.Origin.ENTERED,
        casualties={status: getattr(incident, name) for status, name in known.CASUALTY_FIELDS.items()},
        on_record={
            f"structures_{harm}": getattr(incident, f"structures_{harm}")
            for harm in harms
            if not any(name.endswith(harm) for name in report.typed)
        },
    )
    return Draft(report, incident, shape, start, last, around, owed, now, assigned)


def _period_end(start: datetime, incident: Incident, standard: Standard, now: datetime) -> datetime:
    """Now. Until the national cut-off it is midnight, since the report is then about the day before."""
    today = local_day(now, incident.center.zone)
    midnight = start_of(today, incident.center.zone)
    if start < midnight and now <= standard.cutoff_on(today):
        return midnight
    return max(start, known.to_the_minute(now))


def _correction(
    report: Ics209Report, corrected: Ics209Report, incident: Incident, around: Surroundings, now: datetime
) -> Draft:
    """It starts from what was approved, whatever the incident has done since."""
    assert corrected.filing
    (earlier, _), was = neighbors_of(corrected), corrected.values
    others = incident.filings.filter(withdrawn_at=None).exclude(pk=corrected.filing.pk).order_by("period_to")
    before = others.filter(period_to__lte=corrected.filing.period_to, pk__lt=corrected.filing.pk).last()
    after = others.filter(period_to__gte=corrected.filing.period_to, pk__gt=corrected.filing.pk).first()
    around = replace(
        around,
        last=earlier.values if earlier else {},
        # What was approved is not held against it, though a duplicate's reports may have come in between.
        follows_a_report=was["report"] == "update" or (before is not None and was["report"] != "initial"),
        earlier_ends_at=min(known.to_the_minute(before.period_to), was["period_from"]) if before else None,
        later_starts_at=max(after.period_from or after.period_to, was["period_to"]) if after else None,
    )
    start = corrected.values | {"approved_by": "", "submitted_at": None}
    return Draft(
        report, incident, corrected.shape, start, corrected, around, None, now, corrected.ordered_rows
    )
