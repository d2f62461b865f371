from typing import Any

from django.contrib import admin
from django.core.exceptions import ValidationError

from office.admin.base import AnySpellingForm, KeptAdmin, ReadOnlyAdmin, SettingsAdmin
from office.models import Area, Center, OutboxEmail
from office.services.units import save_center

admin.site.register(Area, SettingsAdmin)


class CenterForm(AnySpellingForm):
    def clean_kind(self) -> Any:
        if self.instance.kind == Center.Kind.GACC != self.cleaned_data["kind"]:
            raise ValidationError("An area needs its GACC. Correct this center's name or unit ID instead.")
        return self.cleaned_data["kind"]

    def clean_neighbors(self) -> Any:
        for each in self.cleaned_data["neighbors"]:
            if each == self.instance:
                raise ValidationError(f"{each} is not its own neighbor.")
            if each.kind in (Center.Kind.GACC, Center.Kind.OUTSIDE):
                raise ValidationError(
                    f"{each} cannot be a neighbor. Every center reaches the GACC, "
                    "and one outside the area takes a border agreement."
                )
        return self.cleaned_data["neighbors"]


@admin.register(Center)
class CenterAdmin(KeptAdmin):
    list_display = ["code", "name", "kind", "time_zone", "email", "first_number", "is_provisional"]
    list_filter = ["kind", "is_provisional", "time_zone"]
    search_fields = ["code", "name"]
    form = CenterForm

    def save_model(self, request: Any, obj: Center, form: object, change: bool) -> None:
        save_center(by=request.user, center=obj)


@admin.register(OutboxEmail)
class OutboxAdmin(ReadOnlyAdmin):
    list_display = ["queued_at", "recipient", "subject", "sent_at", "attempts", "last_error"]
    list_filter = [("sent_at", admin.EmptyFieldListFilter)]
    search_fields = ["recipient", "subject"]
    exclude = ["html_body"]
