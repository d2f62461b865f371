from django.contrib import admin

from office.admin.base import AnySpellingForm, KeptAdmin, ReadOnlyAdmin, SettingsAdmin
from office.models import Area, Center, OutboxEmail

admin.site.register(Area, SettingsAdmin)


@admin.register(Center)
class CenterAdmin(KeptAdmin):
    list_display = ["code", "name", "kind", "time_zone", "first_number", "is_provisional"]
    list_filter = ["kind", "is_provisional", "time_zone"]
    search_fields = ["code", "name"]
    filter_horizontal = ["neighbors"]
    form = AnySpellingForm


@admin.register(OutboxEmail)
class OutboxAdmin(ReadOnlyAdmin):
    list_display = ["queued_at", "recipient", "subject", "sent_at", "attempts", "last_error"]
    list_filter = [("sent_at", admin.EmptyFieldListFilter)]
    search_fields = ["recipient", "subject"]
