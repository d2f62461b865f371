import json
from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from office.forms.base import DeskForm
from office.forms.merging import NO_VERSION
from preparedness.boundary_files import MAX_MEGABYTES
from preparedness.rules.grids import Cells, Column, as_typed, cell_name


class GridForm(DeskForm):
    """A box for each cell. `version` holds the cells as they were first shown."""

    version = forms.CharField(widget=forms.HiddenInput, error_messages={"required": NO_VERSION})

    def __init__(self, *args: Any, psas: Mapping[str, str], columns: Sequence[Column], cells: Cells) -> None:
        self.places = {cell_name(psa, each.key): (psa, each.key) for psa in psas for each in columns}
        shown = {name: as_typed(cells.get(psa, {}).get(key)) for name, (psa, key) in self.places.items()}
        super().__init__(
            *args,
            more_fields={name: forms.CharField(required=False) for name in self.places},
            initial={**shown, "version": json.dumps(cells)},
        )
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.psas, self.columns = psas, columns

    def clean(self) -> None:
        if not self.data.get("version"):  # refused this once, with the typing kept for another try
            self.data["version"] = self.initial["version"]  # type: ignore[index]

    def clean_version(self) -> Cells:
        try:
            return {psa: dict(row) for psa, row in json.loads(self.cleaned_data["version"]).items()}
        except (AttributeError, RecursionError, TypeError, ValueError) as error:
            raise ValidationError("This form is damaged. Copy your cells, and open it again.") from error

    @property
    def cells(self) -> Cells:
        typed: Cells = {}
        for name, (psa, key) in self.places.items():
            if name in self.data:
                typed.setdefault(psa, {})[key] = self.cleaned_data[name]
        return typed

    def show_conflicts(self, names: Sequence[str], stored: Cells) -> None:
        """Their values have now been seen, so the next save replaces them."""
        shown = self.cleaned_data["version"]
        for psa, key in map(self.places.__getitem__, names):
            shown.setdefault(psa, {})[key] = stored.get(psa, {}).get(key)
        self.data["version"] = json.dumps(shown)  # type: ignore[index]

    @property
    def rows(self) -> list[tuple[str, str, list[tuple[Column, forms.BoundField]]]]:
        return [
            (psa, name, [(each, self[cell_name(psa, each.key)]) for each in self.columns])
            for psa, name in self.psas.items()
        ]


class BoundariesForm(DeskForm):
    file = forms.FileField(
        label="PSA boundaries",
        help_text=f"GeoJSON or TopoJSON, up to {MAX_MEGABYTES} MB. The national file will do: other areas are skipped.",
        widget=forms.FileInput({"accept": ".geojson,.json,.topojson"}),
    )
    dry_run = forms.BooleanField(label="Only check the file, and change nothing", required=False)
