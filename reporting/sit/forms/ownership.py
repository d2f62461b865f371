from collections.abc import Iterable
from typing import Any

from incidents.forms.fields import optional_choice
from incidents.models import Incident
from incidents.models.choices import Ownership
from office.forms.base import DeskForm


class OwnershipForm(DeskForm):
    """A box for each fire that lacks an ownership, or lacked one when the form was opened."""

    def __init__(self, data: Any, *, fires: Iterable[Incident]) -> None:
        boxes = {
            f"fire-{fire.pk}": optional_choice(
                Ownership.choices,
                "Not known",
                label=f"{fire.name}, {fire.short_id}",
                help_text=fire.place,
            )
            for fire in fires
            if not fire.ownership or f"fire-{fire.pk}" in (data or ())
        }
        super().__init__(data, more_fields={**boxes})

    def ownerships(self) -> dict[int, str]:
        return {
            int(name.removeprefix("fire-")): chosen for name, chosen in self.cleaned_data.items() if chosen
        }
