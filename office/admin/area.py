from typing import Any

from django.contrib import admin
from django.core.exceptions import ValidationError

from office.admin.base import AnySpellingForm, KeptAdmin, ReadOnlyAdmin, SettingsAdmin
from office.models import Area, Center, OutboxEmail

admin.site.register(Area, SettingsAdmin)


class CenterForm(AnySpellingForm):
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
    list_display = ["code", "name", "kind", "time_zone", "first_number", "is_provisional"]
    list_filter = ["kind", "is_provisional", "time_zone"]
    search_fields = ["code", "name"]
    filter_horizontal = ["neighbors"]
    form = CenterForm


@admin.register(OutboxEmail)
class OutboxAdmin(ReadOnlyAdmin):
    list_display = ["queued_at", "recipient", "subject", "sent_at", "attempts", "last_error"]
    list_filter = [("sent_at", admin.EmptyFieldListFilter)]
    search_fields = ["recipient", "subject"]
