"""Some rows set against the incidents that we have, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from incidents.models import AcresReading, Incident
from incidents.rules import names
from incidents.rules.matching import Sighting, is_same_fire
from incidents.rules.reports import ReportOnRecord, replaces_recorded
from incidents.selectors.families import with_had_members
from incidents.services.guards import NEVER_CONVERTED
from incidents.services.importing.differences import COMPLEX_COLUMNS, Differences
from incidents.services.importing.directory import Directory
from incidents.wfigs.rows import ImportedRow
from office.data.bulk import insert_all, maker_of, record_history, update_all
from office.rules.text import quoted
from office.tables.report import ImportReport

_DATED_FIELDS = ("percent_contained", "organization")
_new_incident, _new_reading = maker_of(Incident), maker_of(AcresReading)


class Batch:
    """Works out every change in memory and counts it in the report. `store` then writes them."""

    def __init__(
        self, rows: Sequence[ImportedRow], directory: Directory, report: ImportReport, *, all_areas: bool
    ) -> None:
        self.directory, self.report, self.now = directory, report, timezone.now()
        self.created: list[Incident] = []
        self.updated: dict[int, Incident] = {}
        self.readings: list[tuple[Incident, ImportedRow]] = []
        self.differences = Differences(directory)
        self._load(rows)
        matched = [(row, self._match(row)) for row in rows]
        wanted = [(row, ours) for row, ours in matched if self._is_wanted(row, ours, all_areas=all_areas)]
        report.skipped += len(rows) - len(wanted)
        directory.add_missing([row for row, ours in wanted if not (ours and self._is_older(row, ours))])
        for row, ours in wanted:
            if ours is None:
                self._create(row)
            elif not self._apply(ours, row):
                report.unchanged += 1
            else:
                report.updated += 1
            for note in row.notes:
                report.note(row.number, row.label, note)

    def _load(self, rows: Sequence[ImportedRow]) -> None:
        named = Q(irwin_id__in=[row.irwin_id for row in rows if row.irwin_id])
        named |= Q(unique_fire_id__in=[row.fire_id for row in rows if row.fire_id])
        loaded = with_had_members(Incident.objects.select_related("complex")).annotate(
            has_children=Exists(Incident.objects.filter(merged_into=OuterRef("pk"))),
        )
        incidents = list(loaded.filter(named).order_by("pk"))
        self.by_pk = {incident.pk: incident for incident in incidents}
        while kept := {pk for each in self.by_pk.values() if (pk := each.duplicate_of_id)} - {*self.by_pk}:
            self.by_pk |= {each.pk: each for each in loaded.filter(pk__in=kept)}
        self.by_irwin_id = {incident.irwin_id: incident for incident in incidents if incident.irwin_id}
        self.by_fire_id: dict[str, list[Incident]] = defaultdict(list)
        for incident in incidents:
            self.by_fire_id[incident.unique_fire_id].append(incident)
        self.claimed: set[int] = set()

    def _match(self, row: ImportedRow) -> Incident | None:
        if row.irwin_id and row.irwin_id in self.by_irwin_id:
            return self.by_irwin_id[row.irwin_id]
        for ours in self.by_fire_id[row.fire_id] if row.fire_id else ():
            sighting = Sighting(ours.irwin_id, ours.discovered_at, ours.point)
            if ours.pk not in self.claimed and is_same_fire(row.sighting, sighting):
                self.claimed.add(ours.pk)
                return ours
        return None

    def _is_wanted(self, row: ImportedRow, ours: Incident | None, *, all_areas: bool) -> bool:
        # A fire of ours is followed even when its source moves it to another area.
        if not (all_areas or self.directory.is_ours(row) or (ours and ours.in_area)):
            return False
        if not row.is_valid:
            advice = "Void our record if it was made in error." if ours else "It was skipped."
            self.report.note(row.number, row.label, f"Its source marks it as not valid. {advice}")
        return row.is_valid

    def _is_older(self, row: ImportedRow, ours: Incident) -> bool:
        if ours.source_modified_at is None:
            return False
        return row.modified_at is None or row.modified_at < ours.source_modified_at

    def _values(self, row: ImportedRow, *, is_new: bool) -> dict[str, Any]:
        directory, values = self.directory, dict(row.values)
        if row.category or is_new:
            values["category_id"] = row.category or names.WILDFIRE
        if row.unit:
            values["protecting_unit_id"] = directory.units[row.unit]
        if row.center or is_new:
            assumed = directory.assumed_center(values.get("protecting_unit_id"))
            values["center_id"] = directory.centers.get(row.center, assumed)
            values["center_is_assumed"] = not row.center
        if row.category == names.COMPLEX and "acres" in values:
            values["source_acres"] = values["acres"]
        if row.gacc or is_new:
            values["in_area"] = directory.is_ours(row)
            values["other_gacc"] = "" if values["in_area"] else row.gacc
        return values

    def _note_name(self, incident: Incident, row: ImportedRow) -> None:
        word = self.directory.categories[incident.category_id].required_word
        for fault in names.faults(incident.name, category=incident.category_id, required_word=word):
            row.notes.append(f"The name {quoted(incident.name)} was kept. {fault}")

    def _create(self, row: ImportedRow) -> None:
        values = self._values(row, is_new=True)
        if "name" not in values:
            values["name"] = row.fire_id or str(row.irwin_id)
            row.notes.append("It has no name, so its identifier stands in.")
        incident = _new_incident(
            irwin_id=row.irwin_id,
            unique_fire_id=row.fire_id,
            origin=Incident.Origin.IMPORTED,
            source_name=self.directory.source_name,
            source_modified_at=row.modified_at,
            entered_at=self.now,
            **values,
        )
        self._note_name(incident, row)
        if incident.center_is_assumed and incident.in_area:
            row.notes.append(
                f"It names no center, so it goes to {self.directory.our_centers[incident.center_id]}."
            )
        if row.fire_id and (others := self.by_fire_id[row.fire_id]):
            row.notes.append(
                f"{others[0].name} has the same identifier but is another record. Both are kept."
            )
        self.by_fire_id[row.fire_id].append(incident)
        self._follow(incident, row, [name for name, value in values.items() if value not in (None, "")])
        self._take_report(incident, row)
        incident.renew_active_until()
        self.created.append(incident)
        self.report.created += 1

    def _apply(self, ours: Incident, row: ImportedRow) -> bool:
        """Apply the row, and say whether that changed anything."""
        kept = ours
        while kept.duplicate_of_id:
            kept = self.by_pk[kept.duplicate_of_id]
        # A record kept over its imported duplicate has no row of its own, so it follows the duplicate's too.
        following = [ours, kept] if kept is not ours and kept.has_no_source_of_its_own else [ours]
        changed = [
            self._update(each, row, is_its_own=each is ours)
            for each in following
            if not self._is_older(row, each)
        ]
        return any(changed)

    def _update(self, ours: Incident, row: ImportedRow, *, is_its_own: bool) -> bool:
        given = self._given(ours, row)
        offered = {name: value for name, value in given.items() if _differs(ours, name, value)}
        self._withhold(ours, row, offered)
        self.differences.hold_back(ours, row, given, offered)
        if is_its_own and row.irwin_id and not ours.irwin_id:
            offered["irwin_id"] = row.irwin_id
        if is_its_own and row.fire_id and row.fire_id != ours.unique_fire_id:
            offered["unique_fire_id"] = row.fire_id
            ours.former_fire_ids = f"{ours.former_fire_ids} {ours.unique_fire_id}".strip()
        if "name" in offered and offered["name"].casefold() != ours.name.casefold():
            ours.former_names = f"{ours.former_names}\n{ours.name}".strip()
        vars(ours).update(offered)
        if offered.keys() & {"name", "category_id"}:
            self._note_name(ours, row)
        self._follow(ours, row, list(offered))
        has_new_report = self._take_report(ours, row)
        # Our own export is dated by our last edit, and is no news.
        seen = (ours.source_modified_at, ours.edited_at and ours.edited_at.replace(microsecond=0))
        is_newer = row.modified_at is not None and row.modified_at not in seen
        if not (offered or has_new_report or is_newer):
            return False
        ours.source_name, ours.source_modified_at = self.directory.source_name, row.modified_at
        ours.version += 1
        ours.renew_active_until()
        self.updated[ours.pk] = ours
        return True

    def _given(self, ours: Incident, row: ImportedRow) -> dict[str, Any]:
        values = self._values(row, is_new=False)
        if row.point_is_rough and ours.point:
            values.pop("latitude", None)
            values.pop("longitude", None)
        if values.get("category_id", ours.category_id) == names.COMPLEX:
            values |= {"latitude": None, "longitude": None}
        if ours.is_complex and ours.origin == Incident.Origin.ENTERED:
            values.pop("discovered_at", None)
        if not ours.is_complex:
            values.pop("source_acres", None)
        return values

    def _withhold(self, ours: Incident, row: ImportedRow, offered: dict[str, Any]) -> None:
        """Drop what no import changes: a frozen fire, a complex's sums, and what would break up a family."""
        category = offered.get("category_id")
        if category and names.COMPLEX in (category, ours.category_id):
            row.notes.append(f"The file makes it {category}, and its row was left out. {NEVER_CONVERTED}")
            offered.clear()
        elif ours.merged_into_id:
            if offered.keys() - COMPLEX_COLUMNS:
                row.notes.append("It is merged and frozen here, so only its 209 is taken.")
            offered.clear()
        if vars(ours)["has_had_members"]:
            if offered.pop("acres", None) is None:  # it agrees with our sum, as our own export does
                offered.pop("source_acres", None)
            offered.pop("cost", None)
        if vars(ours)["has_children"] and offered.keys() & {"category_id", "in_area"}:
            row.notes.append("Fires are merged into it here, so it stays a wildfire of this area.")
            for name in ("category_id", "in_area", "other_gacc"):
                offered.pop(name, None)

    def _follow(self, incident: Incident, row: ImportedRow, changed: list[str]) -> None:
        for name in _DATED_FIELDS:
            if name in changed:
                setattr(incident, f"{name}_since", row.modified_at or self.now)
        if "acres" in changed and incident.acres is not None:
            self.readings.append((incident, row))

    def _take_report(self, incident: Incident, row: ImportedRow) -> bool:
        """A 209 filed nationally counts as filed."""
        times = (incident.ics209_period_from, incident.ics209_period_to, incident.ics209_filed_at)
        known = ReportOnRecord(incident.ics209_status, *(at and at.replace(microsecond=0) for at in times))
        if (report := row.report) is None or report == known:
            return False
        if "ics209_status" in incident.local_fields:
            if not replaces_recorded(report, known, self.directory.zone_of(incident.center_id)):
                return False
            del incident.local_fields["ics209_status"]
        incident.ics209_status, incident.ics209_filed_at = report.status, report.filed_at
        incident.ics209_period_from, incident.ics209_period_to = report.period_from, report.period_to
        incident.ics209_acres = row.values.get("acres", incident.acres)
        return True

    def store(self) -> None:
        by, reason = self.directory.by, self.directory.reason
        insert_all(Incident, self.created)
        ids = dict(
            Incident.objects.filter(uuid__in=[new.uuid for new in self.created]).values_list("uuid", "pk")
        )
        for incident in self.created:
            incident.pk = ids[incident.uuid]
        update_all(Incident, list(self.updated.values()))
        record_history(Incident, [incident.pk for incident in self.created], "+", by=by, reason=reason)
        record_history(Incident, list(self.updated), "~", by=by, reason=reason)
        readings = [
            _new_reading(
                incident_id=incident.pk,
                acres=incident.acres or 0,
                happened_at=row.modified_at or self.now,
                entered_at=self.now,
                is_imported=True,
            )
            for incident, row in self.readings
        ]
        insert_all(AcresReading, readings)
        self.differences.store()


def _differs(ours: Incident, name: str, value: Any) -> bool:
    current = getattr(ours, name)
    if name.endswith("_at") and current:  # files hold whole seconds
        current = current.replace(microsecond=0)
    return bool(current != value)
