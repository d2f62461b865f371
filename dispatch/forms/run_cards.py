from typing import Any

from django import forms
from django.db.models import Q

from dispatch.forms.fields import CenterField, IdsField, count, text, tick
from dispatch.forms.rows import RowsForm, choice_of
from dispatch.models import Resource, ResourceType, ResponseZone, RunCardLine
from dispatch.models.run_cards import MOST_LINES, MOST_ON_A_LINE
from dispatch.rules.run_cards import DANGER_LEVELS
from incidents.forms.fields import PositionField
from office.data.reading import sharing
from office.forms.base import ChangesForm, DeskForm
from office.forms.fields import long_text
from office.models import Center


class ZoneForm(DeskForm):
    shown_at = {"latitude": "position"}

    center = CenterField()
    name = forms.CharField(max_length=60)
    units = text(400, "Protecting units", help_text="Like UT-UWF UT-WDD. Their fires start on this zone.")
    position = PositionField(
        label="Its middle", required=False, help_text="Where the unit does not decide, the nearest zone does."
    )


class EditZoneForm(ChangesForm, ZoneForm):
    center = None  # type: ignore[assignment]
    is_active = tick("In use")


class CardForm(RowsForm):
    notify = text(
        2000,
        "Whom to notify",
        widget=long_text(placeholder="Duty officer, 801-555-0100"),
        help_text="One a line. A line with an email address is emailed; the others are calls to make.",
    )
    is_active = tick("In use", initial=True)

    def __init__(self, *args: Any, center: Center, lines: list[RunCardLine], **kwargs: Any) -> None:
        """It offers the resources of the center and its neighbors, and whatever the card has."""
        types = ResourceType.objects.filter(Q(is_active=True) | Q(pk__in=[line.type_id for line in lines]))
        near = Q(center=center) | Q(center__in=center.neighbors.all())
        resources = sharing(
            Resource.objects.filter(
                Q(near, is_active=True, is_visitor=False) | Q(pk__in=[line.resource_id for line in lines])
            ),
            "type",
            "center",
        )
        self.types = {each.pk: each for each in types.exclude(catalog="S")}
        self.resources = {f"#{each.pk}": each for each in resources.order_by("name")}
        rows = [(line.type_id or f"#{line.resource_id}", line.count) for line in lines]
        super().__init__(*args, rows=rows, most=MOST_LINES, **kwargs)

    def row_fields(self, place: int) -> tuple[forms.Field, forms.Field]:
        choices = [
            ("The nearest available", [(code, each.name) for code, each in self.types.items()]),
            (
                "By name",
                [(key, f"{each}, {each.type} ({each.center})") for key, each in self.resources.items()],
            ),
        ]
        what = choice_of(f"Line {place + 1}", choices, "A type, or a resource", required=False)
        how_many = count("How many", MOST_ON_A_LINE, 1)
        how_many.widget.attrs["placeholder"] = "1"
        return what, how_many

    def card(self) -> dict[str, Any]:
        lines = [
            RunCardLine(type=self.types.get(what), resource=self.resources.get(what), count=number)
            for what, number in self.filled_rows(usual=1)
        ]
        return {
            "lines": lines if self.rows_are_typed else None,
            "version": self.version_to_check,
            **{name: self.cleaned_data[name] for name in ("notify", "is_active")},
        }


class SendCardForm(DeskForm):
    zone = forms.ModelChoiceField(
        ResponseZone.objects.none(),
        empty_label="Choose a zone",
        error_messages={"required": "Choose a zone."},
    )
    danger_level = forms.TypedChoiceField(
        label="Fire danger",
        choices=list(DANGER_LEVELS.items()),
        coerce=int,
        widget=forms.RadioSelect,
        error_messages={"required": "Choose today's danger level."},
    )

    def __init__(self, *args: Any, center: Center, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["zone"].queryset = center.response_zones.with_cards()  # type: ignore[attr-defined]

    @property
    def proposed(self) -> list[int]:
        """The resources that the page showed."""
        return IdsField().to_python(self.data.getlist("proposed"))  # type: ignore[attr-defined]
