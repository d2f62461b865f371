"""One row of an export as an incident's values. What cannot be read is left out, with a note."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Any
from uuid import UUID

from incidents.rules import life, locations, names
from incidents.rules.identifiers import FireId, parse_fire_id
from incidents.rules.matching import Sighting
from incidents.rules.reports import ReportOnRecord
from incidents.wfigs import columns
from office.rules.text import Unreadable, quoted
from office.rules.unit_ids import parse_unit_id
from office.tables.layout import Row, Table
from office.tables.values import BLANKS, Spelling, is_yes

_STAGES = {
    "discovered_at": "FireDiscoveryDateTime",
    "contained_at": "ContainmentDateTime",
    "controlled_at": "ControlDateTime",
    "out_at": "FireOutDateTime",
}
_COUNTS = {
    "percent_contained": ("PercentContained", 100),
    "full_suppression_percent": ("FireStrategyFullSuppPercent", 100),
    "personnel": ("TotalIncidentPersonnel", 99_999),
}
_TEXTS = {
    "place": ("IncidentShortDescription", 255),
    "fuel_model": ("PrimaryFuelModel", 80),
    "complex_name": ("CpxName", 255),
}
_CHOICES = {
    "cause": ("FireCause", columns.CAUSE_BY_TEXT),
    "ownership": ("POOLandownerCategory", columns.OWNERSHIP_BY_TEXT),
    "organization": ("IncidentManagementOrganization", columns.ORGANIZATION_BY_TEXT),
}
# Words that mean "empty" elsewhere can be a fire's name, or its code.
_LITERAL_COLUMNS = frozenset({"IncidentName", "CpxName", "IncidentShortDescription"})

_PERIOD_MAY_RUN_AHEAD = timedelta(days=8)

_unit_id = lru_cache(maxsize=4096)(parse_unit_id)
_folded = lru_cache(maxsize=1024)(columns.folded)


@dataclass(slots=True)
class ImportedRow:
    number: int
    irwin_id: UUID | None = None
    fire_id: str = ""
    modified_at: datetime | None = None
    gacc: str = ""
    category: str = ""
    unit: str = ""
    center: str = ""
    report: ReportOnRecord | None = None
    merged_into: str | None = None  # the parent's identifier; None if the file does not tell of merges
    merged_into_irwin_id: UUID | None = None
    merged_at: datetime | None = None
    is_valid: bool = True
    point_is_rough: bool = False
    # By the incident's field names. A blank cell clears a value; a missing column leaves it alone.
    values: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @property
    def label(self) -> str:
        return f"{self.values.get('name', '')} {self.fire_id or self.irwin_id or ''}".strip()

    @property
    def point(self) -> locations.Point | None:
        if self.values.get("latitude") is None:
            return None
        return locations.Point(self.values["latitude"], self.values["longitude"])

    @property
    def sighting(self) -> Sighting:
        return Sighting(self.irwin_id, self.values.get("discovered_at"), self.point)


class RowReader:
    def __init__(self, table: Table, *, now: datetime) -> None:
        self.columns, self.now = table.columns, now
        self.spelling = Spelling.of(
            numbers=(row.cells[c] for row in table.rows for c in columns.NUMBER_COLUMNS if c in row.cells),
            dates=(row.cells[c] for row in table.rows for c in columns.DATE_COLUMNS if c in row.cells),
        )
        self.saw_rounded_dates = False

    def read(self, row: Row) -> ImportedRow:
        """Raises Unreadable if the row cannot be identified."""
        if row.fault:
            raise Unreadable(row.fault)
        self.cells = {
            column: text
            for column, text in row.cells.items()
            if len(text) > 6 or column in _LITERAL_COLUMNS or text.lower() not in BLANKS
        }
        self.row = ImportedRow(row.number)
        self._stages()
        self._identity()
        self._description()
        self._figures()
        self._point()
        self._report()
        self._modified()
        return self.row

    def _note(self, column: str, trouble: str) -> None:
        self.row.notes.append(f"{column} {quoted(self.cells[column])} {trouble}, so it was left out.")

    def _instant(self, column: str) -> datetime | None:
        if (text := self.cells.get(column)) is None:
            return None
        self.saw_rounded_dates |= "E+1" in text and len(text) < 16
        try:
            return self.spelling.instant(text)
        except Unreadable as error:
            self._note(column, str(error))
            raise

    def _instant_or_none(self, column: str) -> datetime | None:
        try:
            return self._instant(column)
        except Unreadable:
            return None

    def _number(self, column: str, limit: Decimal | int) -> Decimal | None:
        if column not in self.cells:
            return None
        try:
            number = self.spelling.number(self.cells[column].removeprefix("$"))
            if not 0 <= number <= limit:
                raise Unreadable(f"is not between 0 and {limit:,}")
        except Unreadable as error:
            self._note(column, str(error))
            raise
        return number

    def _uuid(self, column: str) -> UUID | None:
        try:
            found = UUID(self.cells[column]) if column in self.cells else None
        except ValueError:
            self._note(column, "is not an IrwinID")
            return None
        return found if found and found.int else None

    def _unit(self, column: str) -> str:
        try:
            return _unit_id(self.cells[column]) if column in self.cells else ""
        except Unreadable:
            self._note(column, "is not a unit ID")
            return ""

    def _choice(self, column: str, by_text: Mapping[str, str]) -> str:
        if column not in self.cells:
            return ""
        if not (found := by_text.get(_folded(self.cells[column]), "")):
            self._note(column, "is not a value that we know")
        return found

    def _stages(self) -> None:
        for name, column in _STAGES.items():
            if column in self.columns:
                try:
                    self.row.values[name] = self._instant(column)
                except Unreadable:
                    continue
        if faults := life.order_faults(self.row.values):
            self.row.notes.append(f"Its dates are out of order, and were kept. {next(iter(faults.values()))}")

    def _identity(self) -> None:
        row, cells = self.row, self.cells
        row.irwin_id = self._uuid("IrwinID")
        row.unit = self._unit("POOProtectingUnit")
        typed, local = cells.get("UniqueFireIdentifier", ""), cells.get("LocalIncidentIdentifier", "")
        parsed = parse_fire_id(typed)
        if not typed and local and row.unit and (discovered_at := row.values.get("discovered_at")):
            parsed = FireId(discovered_at.year, row.unit, local.upper().zfill(6)[:40])
        if parsed:
            row.fire_id, row.unit = str(parsed), row.unit or parsed.unit
        elif typed[:4].isdigit() and typed.count("-") >= 2 and len(typed) <= 60:
            row.fire_id = typed.upper()
            row.notes.append(f"The identifier {quoted(typed)} is not in the standard form, and was kept.")
        elif typed:
            self._note("UniqueFireIdentifier", "is not an identifier")
        if not (row.irwin_id or row.fire_id):
            raise Unreadable(" ".join(["It has no usable IrwinID or UniqueFireIdentifier.", *row.notes]))
        gacc = cells.get("GACC", "")
        row.gacc = columns.GACC_BY_TEXT.get(columns.folded(gacc)) or gacc.upper()[:10]
        row.center = self._unit("DispatchCenterID") or self._unit("POODispatchCenterID")
        row.category = cells.get("IncidentTypeCategory", "").upper()
        if "MergedParent" in self.columns:
            parent, row.merged_into_irwin_id = cells.get("MergedParent", ""), self._uuid("MergedParentID")
            row.merged_into = str(parse_fire_id(parent) or parent.upper()[:60])
            row.merged_at = self._instant_or_none("MergedDateTime")
        row.is_valid = is_yes(cells.get("IsValid", "1"))

    def _description(self) -> None:
        values, cells = self.row.values, self.cells
        if name := names.mend(cells.get("IncidentName", ""))[:255].strip():
            values["name"] = name
        for target, (column, limit) in _TEXTS.items():
            if column in self.columns:
                values[target] = " ".join(cells.get(column, "").split())[:limit].strip()
        for target, (column, by_text) in _CHOICES.items():
            if column in self.columns:
                values[target] = self._choice(column, by_text)
        if self.columns & {"PredominantFuelGroup", "PrimaryFuelModel"}:
            model = cells.get("PrimaryFuelModel")
            group = self._choice("PredominantFuelGroup", columns.FUEL_BY_TEXT)
            values["fuel_group"] = group or (columns.fuel_of_model(model) if model else "")
        if self.columns & {"FireCode", "ABCDMisc"}:
            own, shared = (cells.get(column, "").upper()[:10] for column in ("FireCode", "ABCDMisc"))
            values["fire_code"], values["is_abcd_misc"] = own or shared, bool(shared) and own in ("", shared)
        if self.columns & {"IsCpxChild", "CpxID", "CpxName"}:
            values["complex_irwin_id"] = self._uuid("CpxID")
            named = bool(values["complex_irwin_id"] or values.get("complex_name"))
            values["is_complex_member"] = is_yes(cells["IsCpxChild"]) if "IsCpxChild" in cells else named

    def _figures(self) -> None:
        if self.columns & {"IncidentSize", "DailyAcres"}:
            try:
                sizes = ["IncidentSize", "FinalAcres" if self.row.merged_into else "DailyAcres"]
                acres = self._number(sizes[sizes[0] not in self.cells], life.MAX_ACRES)
                self.row.values["acres"] = None if acres is None else acres.quantize(life.ACRE_STEP)
            except Unreadable:
                pass
        if "EstimatedCostToDate" in self.columns:
            with suppress(Unreadable):
                cost = self._number("EstimatedCostToDate", life.MAX_COST)
                self.row.values["cost"] = None if cost is None else cost.quantize(life.CENT)
        for name, (column, limit) in _COUNTS.items():
            if column in self.columns:
                try:
                    count = self._number(column, limit)
                except Unreadable:
                    continue
                self.row.values[name] = None if count is None else int(count)  # 99.6% is not contained

    def _point(self) -> None:
        row, cells = self.row, self.cells
        if row.category == names.COMPLEX:
            return
        pairs = [("x", "y")] if "x" in self.columns and "shape_x" not in cells else []
        # A perimeter has no point of origin: the first report stands in, or else its middle.
        pairs = pairs or [("InitialLongitude", "InitialLatitude"), ("shape_x", "shape_y")]
        row.point_is_rough = pairs[0][0] != "x"
        trouble = "It has no point of origin." if self.columns & {x for x, _ in pairs} else ""
        for x, y in pairs:
            if x in cells and y in cells:
                try:
                    point = self._coordinates(cells[x], cells[y])
                except Unreadable:
                    trouble = (
                        f"Its point ({quoted(cells[y])}, {quoted(cells[x])}) is not real, so it was left out."
                    )
                    continue
                row.values |= {"latitude": point.latitude, "longitude": point.longitude}
                return
        row.notes += [trouble] if trouble else []

    def _coordinates(self, x_text: str, y_text: str) -> locations.Point:
        # A coordinate has no thousands, so its one mark is the decimal one whatever the file's habit.
        x, y = (
            float(Spelling().number(text.replace(",", ".") if "." not in text else text))
            for text in (x_text, y_text)
        )
        if 1e6 < abs(x) < 2.1e7 and abs(y) < 2.1e7:
            return locations.from_web_mercator(x, y)
        if abs(y) > 90 >= abs(x):
            self.row.notes.append("Its latitude and longitude were swapped, and were put right.")
            x, y = y, x
        point = locations.checked_point(y, x)
        if x > 0 > point.longitude:
            self.row.notes.append(f"Its longitude {x_text} has no minus sign, and was read as west.")
        return point

    def _report(self) -> None:
        status = self._choice("ICS209ReportStatus", columns.REPORT_STATUS_BY_TEXT)
        if not status and "ICS209ReportStatus" in self.columns:
            return
        filed_at = self._instant_or_none("ICS209ReportDateTime")
        period_from = self._instant_or_none("ICS209ReportForTimePeriodFrom")
        period_to = self._instant_or_none("ICS209ReportForTimePeriodTo")
        # A period that ends far ahead would stop the clock.
        if period_to and period_to > (filed_at or self.now) + _PERIOD_MAY_RUN_AHEAD:
            self._note("ICS209ReportForTimePeriodTo", "is over a week after the report")
            period_to = None
        if not status and filed_at:  # some layers give only the time of the last report
            has_ended = self.row.values.get("percent_contained") == 100 or self.row.values.get(
                "controlled_at"
            )
            status = "final" if has_ended else "update"
        if status:
            self.row.report = ReportOnRecord(status, period_from, period_to or filed_at, filed_at)

    def _modified(self) -> None:
        """With no time of change, a row is as new as the latest thing that it tells of."""
        row, horizon = self.row, self.now + timedelta(days=1)
        row.modified_at = self._instant_or_none("ModifiedOnDateTime_dt")
        if row.modified_at and row.modified_at > horizon:  # it would hold off every real update
            self._note("ModifiedOnDateTime_dt", "is in the future")
            row.modified_at = None
        if row.modified_at is None:
            told = [row.values.get(stage) for stage in _STAGES] + [row.report and row.report.period_to]
            row.modified_at = max((at for at in told if at and at <= horizon), default=None)
