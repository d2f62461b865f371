from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django import forms

from dispatch.forms.fields import text, when
from dispatch.forms.rows import choice_of
from dispatch.models import Assignment
from incidents.models import Incident
from office.forms.base import ChangesForm, DeskForm


class TermsForm(DeskForm):
    purpose = text(200, "For what")
    agreed_by = text(200, help_text="Who agreed to it, on each team.")


class EditLoanForm(ChangesForm, TermsForm):
    pass


class LendForm(TermsForm):
    happened_at = when("Lent")

    def __init__(
        self, *args: Any, assignments: Iterable[Assignment], incidents: Iterable[Incident], **kwargs: Any
    ) -> None:
        by_incident = defaultdict(list)
        for each in assignments:
            fire = each.request.incident
            by_incident[str(fire)].append((each.pk, f"{each.resource}, on {fire.name} {each.request}"))
        borrowers = [(each.pk, f"{each.name} ({each.center})") for each in incidents]
        chosen: dict[str, forms.Field] = {
            "assignment": choice_of("Resource", by_incident.items(), "One assigned to a team's incident"),
            "to_incident": choice_of("Lend it to", borrowers, "Another incident with a team"),
        }
        super().__init__(*args, more_fields=chosen, **kwargs)
        self.order_fields(list(chosen))

    def loan(self) -> dict[str, Any]:
        facts = dict(self.cleaned_data)
        ids = {f"{name}_id": int(facts.pop(name)) for name in ("assignment", "to_incident")}
        return facts | ids


class ValidateForm(DeskForm):
    validated_by = forms.CharField(
        max_length=120, help_text="Who in Operations says that it is still needed."
    )
    happened_at = when()


class EndLoanForm(DeskForm):
    happened_at = when("Given back")
