"""What an import says of fields that were set here. It goes to review, and not into the record."""

from collections import defaultdict
from copy import copy
from typing import Any

from incidents.models import ImportDifference, Incident
from incidents.selectors.sources import label_of, reviewed_as
from incidents.services.importing.directory import Directory
from incidents.wfigs.rows import ImportedRow
from office.data.history import in_words
from office.rules.text import quoted

COMPLEX_COLUMNS = frozenset({"is_complex_member", "complex_name", "complex_irwin_id"})


class Differences:
    def __init__(self, directory: Directory) -> None:
        self.directory = directory
        self.found: dict[tuple[int, str], ImportDifference] = {}
        self.compared: dict[int, set[str]] = {}  # a missing column leaves an earlier difference standing

    def hold_back(
        self, ours: Incident, row: ImportedRow, given: dict[str, Any], offered: dict[str, Any]
    ) -> None:
        """Take out of `offered` what was set here."""
        if not ours.local_fields:
            return
        set_here = set(map(reviewed_as, ours.local_fields))
        columns: dict[str, dict[str, Any]] = defaultdict(dict)
        for name, value in given.items():
            columns[reviewed_as(name)][name] = value
        self.compared[ours.pk] = set(columns)
        for field in sorted(set_here & set(map(reviewed_as, offered))):
            differing = {name: offered.pop(name) for name in columns[field] if name in offered}
            if words := self._in_words(ours, row, field, differing):
                row.notes.append(
                    f"The file gives {quoted(words)} for {label_of(field).lower()}. What was set here is kept."
                )
                self.found[ours.pk, field] = ImportDifference(
                    incident=ours,
                    field=field,
                    imported_value=words,
                    imported_columns=columns[field],
                    source_name=self.directory.source_name,
                )

    def _in_words(self, ours: Incident, row: ImportedRow, field: str, differing: dict[str, Any]) -> str:
        """A blank at the source is no opinion, and so no difference."""
        if field == "position":
            return str(row.point or "")
        if field == "complex":
            name = row.values.get("complex_name", "") if row.values.get("is_complex_member") else ""
            is_ours = (
                ours.complex
                and ours.complex.irwin_id
                and ours.complex.irwin_id == row.values["complex_irwin_id"]
            )
            return "" if is_ours or name.casefold() == ours.its_complex.casefold() else str(name)
        value = differing.get(field, differing.get(f"{field}_id"))
        if value in (None, "") or isinstance(value, bool):
            return ""
        theirs = copy(ours)
        vars(theirs).update(differing)
        codes = {"center": row.center, "protecting_unit": row.unit, "category": row.category}
        return codes.get(field) or in_words(theirs, field, self.directory.zone_of(ours.center_id))

    def store(self) -> None:
        """A difference that is still the same keeps its row, and so its place and its answer."""
        outdated = []
        for known in ImportDifference.objects.filter(incident__in=self.compared):
            key = (known.incident_id, known.field)
            if key in self.found and self.found[key].imported_value == known.imported_value:
                del self.found[key]
            elif known.field in self.compared[known.incident_id]:
                outdated.append(known.pk)
        ImportDifference.objects.filter(pk__in=outdated).delete()
        ImportDifference.objects.bulk_create(self.found.values())
