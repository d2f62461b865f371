"""A center's day, as its filer reviews it."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict

from incidents.models.choices import Ownership
from office.forms.base import DeskForm
from office.forms.fields import NumberField, UnitIdField, long_text
from office.rules.text import counted
from reporting.sit.models import CAUSES, SitReport
from reporting.sit.selectors.choices import MOST_FIRES, Choices, Overrule
from reporting.sit.selectors.sheets import Sheet
from reporting.sit.selectors.tables import Figures, ownership_in_words, proposed_figures
from reporting.sit.services.submitting import Said

LONGEST_REMARKS = 20_000
_ADDED = ("protecting_unit", "ownership", "cause", "fires", "acres")


def _fires(label: str) -> forms.IntegerField:
    widget = forms.TextInput({"inputmode": "numeric"})
    return forms.IntegerField(label=label, min_value=0, max_value=MOST_FIRES, required=False, widget=widget)


def _acres(label: str) -> NumberField:
    return NumberField(label=label, min_value=Decimal(0), required=False)


def _submitted_meanwhile(report: SitReport) -> str:
    danger = report.get_fire_danger_display().lower() or "not rated"
    remarks = f"“{report.remarks}”" if report.remarks else "none"
    unticked = (
        f" They left {counted(len(report.declined), 'adjustment')} unticked, as below."
        if report.declined
        else ""
    )
    again = ", and it must be handed over again" if report.handed_over_at else ""
    return (
        f"{report.submitted_by or 'Someone'} submitted this day while you were typing, with fire danger {danger}, "
        f"level {report.level or 'not set'} and these remarks: {remarks}.{unticked} Your typing is below, "
        f"with theirs where you had none. Submitting again puts it in their place{again}."
    )


class SitForm(DeskForm):
    """The figures fill themselves, so every box for one is blank until someone overrules it."""

    CHANGED = "The figures changed while you were reading them. Here they are as they stand: check, and submit again."
    shown_at = {"overrules": "overrule_reason"}

    fingerprint = forms.CharField(widget=forms.HiddenInput)
    version = forms.CharField(widget=forms.HiddenInput)  # the revision that the typing began on
    fire_danger = forms.ChoiceField(choices=[("", "Not rated"), *SitReport.Danger.choices], required=False)
    level = forms.TypedChoiceField(
        label="Local level",
        choices=[("", "Not set"), *((n, str(n)) for n in range(1, 6))],
        coerce=int,
        empty_value=None,
        required=False,
    )
    uncontrolled = _fires("Uncontrolled A to C fires")
    remarks = forms.CharField(
        max_length=LONGEST_REMARKS,
        required=False,
        widget=long_text(3, placeholder="Significant new starts, operations, weather, shortages"),
    )
    overrule_reason = forms.CharField(label="Why", max_length=500, required=False)
    year_to_date_only = forms.BooleanField(label="Update the year to date alone", required=False)

    def __init__(self, data: QueryDict | None, *, sheet: Sheet, figures: Figures) -> None:
        self.sheet, self.figures = sheet, figures
        same = sheet.submitted
        self.kept = {self._place(each): each for each in same.overrules} if same else {}
        self.places = {row.key: {n: row.as_json()[n] for n in ("year", *_ADDED[:3])} for row in figures.daily}
        shown = {self._place(place) for place in self.places.values()}
        self.places |= {
            f"kept-{'-'.join(map(str, at))}": each for at, each in self.kept.items() if at not in shown
        }
        self.refusal = ""
        data = None if data is None else self._brought_up_to_date(data.copy())
        super().__init__(data, initial=self._initial(), more_fields=dict(self._figure_fields()))
        self.fields["uncontrolled"].widget.attrs["placeholder"] = f"{sheet.uncontrolled} on record"

    def _brought_up_to_date(self, data: QueryDict) -> QueryDict:
        """If the day has moved on under the page, it is shown again: with this typing, and what is new."""
        initial, same = self._initial(), self.sheet.submitted
        if same and data.get("version") != initial["version"]:
            self.refusal = _submitted_meanwhile(same)
            data.update(
                {
                    name: value
                    for name, value in initial.items()
                    if value and not data.get(name) and not name.startswith("take-")
                }
            )
            # A tick is the default, so taking one off was their choice.
            for key in self.sheet.left_by_default:
                data.pop(f"take-{key}", None)
        elif data.get("fingerprint") != initial["fingerprint"]:
            self.refusal = self.CHANGED
        data["fingerprint"], data["version"] = initial["fingerprint"], initial["version"]
        # One that is new to this person has its usual tick.
        for offer in self.sheet.offers if self.refusal else ():
            if f"remark-{offer.key}" not in data and initial[f"take-{offer.key}"]:
                data[f"take-{offer.key}"] = "on"
        return data

    def _place(self, overrule: Any) -> tuple[Any, ...]:
        year = overrule.get("year", self.sheet.day.year)
        return (
            year,
            overrule.get("protecting_unit") or None,
            overrule.get("ownership", ""),
            overrule["cause"],
        )

    def _initial(self) -> dict[str, Any]:
        same, last = self.sheet.submitted, self.sheet.submitted or self.sheet.previous
        initial: dict[str, Any] = {
            "fingerprint": self.sheet.fingerprint,
            "version": str(same.revision if same else 0),
        }
        initial |= {f"take-{o.key}": o.key not in self.sheet.left_by_default for o in self.sheet.offers}
        if last:
            initial |= {"fire_danger": last.fire_danger, "level": last.level}
        if same:
            initial |= {
                name: getattr(same, name) for name in ("remarks", "overrule_reason", "year_to_date_only")
            }
            initial |= {f"remark-{key}": text for key, text in same.adjustment_remarks.items()}
            initial["uncontrolled"] = same.uncontrolled if same.is_uncontrolled_typed else None
        for key, place in self.places.items():
            kept = self.kept.get(self._place(place), {})
            initial |= {f"{name}-{key}": kept.get(name) for name in ("fires", "acres")}
        return initial

    def _figure_fields(self) -> Iterator[tuple[str, forms.Field]]:
        for key in (*self.places, "added"):
            yield f"fires-{key}", _fires("Fires")
            yield f"acres-{key}", _acres("Acres")
        yield "protecting_unit-added", UnitIdField(label="Protected by", required=False)
        yield (
            "ownership-added",
            forms.ChoiceField(label="Ownership", choices=[("", ""), *Ownership.choices], required=False),
        )
        yield "cause-added", forms.ChoiceField(label="Cause", choices=CAUSES, required=False)
        for each in self.figures.adjustments:
            yield f"take-{each.key}", forms.BooleanField(label=each.remark, required=False)
            remark = forms.TextInput(
                {"placeholder": "Your own remark", "aria-label": f"Remark for: {each.remark}"}
            )
            yield f"remark-{each.key}", forms.CharField(max_length=500, required=False, widget=remark)

    def clean(self) -> None:
        if self.refusal:
            raise ValidationError(self.refusal)
        added = {name: self.cleaned_data.get(f"{name}-added") for name in _ADDED}
        if added["fires"] is not None or added["acres"] is not None:
            for name in _ADDED[:3]:
                if not added[name] and f"{name}-added" not in self.errors:
                    self.add_error(f"{name}-added", "Fill this in, for the figure that you add.")

    @property
    def overrule_rows(self) -> list[tuple[str, forms.BoundField, forms.BoundField]]:
        def label(place: Any) -> str:
            _, unit, ownership, cause = self._place(place)
            return f"{unit or 'No unit'}, {ownership_in_words(ownership)}, {cause}"

        return [
            (label(place), self[f"fires-{key}"], self[f"acres-{key}"]) for key, place in self.places.items()
        ]

    @property
    def added_row(self) -> list[forms.BoundField]:
        return [self[f"{name}-added"] for name in _ADDED]

    @property
    def offered(self) -> list[tuple[Any, forms.BoundField, forms.BoundField]]:
        return [
            (each, self[f"take-{each.key}"], self[f"remark-{each.key}"]) for each in self.figures.adjustments
        ]

    @property
    def is_overruling(self) -> bool:
        boxes = [
            *(box for _, *row in self.overrule_rows for box in row),
            *self.added_row[3:],
            self["overrule_reason"],
        ]
        return any(box.errors or box.value() not in (None, "") for box in boxes)

    def as_chosen(self) -> tuple[Figures, bool]:
        """The figures as the boxes leave them, and whether an overruled one is left out for its error."""
        if not self.is_bound:
            return self.figures, False
        is_partial = any(name.startswith(_ADDED) for name in self.errors)
        said = self.said()
        choices = Choices(said["overrules"], said["declined"], said["year_to_date_only"])
        try:
            return proposed_figures(self.sheet, choices), is_partial
        except ValidationError:  # submitting says what is wrong, by its box
            return proposed_figures(self.sheet, replace(choices, overrules=())), True

    def said(self) -> Said:
        """A box with an error counts as blank."""
        typed: dict[str, Any] = {name: self.cleaned_data.get(name) for name in self.fields}
        keys = [each.key for each in self.figures.adjustments]
        added = {name: typed[f"{name}-added"] for name in _ADDED[:3]}
        places = self.places | ({"added": added} if all(added.values()) else {})
        figures: list[Any] = [
            {**place, "fires": typed[f"fires-{key}"], "acres": typed[f"acres-{key}"]}
            for key, place in places.items()
        ]
        overrules: list[Overrule] = [f for f in figures if f["fires"] is not None or f["acres"] is not None]
        return Said(
            fire_danger=typed["fire_danger"],
            level=typed["level"],
            uncontrolled=typed["uncontrolled"],
            remarks=typed["remarks"],
            overrules=overrules,
            overrule_reason=typed["overrule_reason"] if overrules else "",
            declined=[key for key in keys if not typed[f"take-{key}"]],
            adjustment_remarks={key: typed[f"remark-{key}"] for key in keys},
            year_to_date_only=typed["year_to_date_only"],
        )
