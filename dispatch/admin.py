from django.contrib import admin

from dispatch import models
from dispatch.forms import admin as forms
from office.admin.base import KeptAdmin, ReadOnlyAdmin, ReferenceAdmin, SettingsAdmin

_OF_ORDERS = (
    "status_time", "start_grace_minutes", "notice_minutes", "types_told_to_gacc", "nicc_hours",
    "mutual_aid_hours", "release_notice_hours", "release_notice_from_level", "withdrawal_from_level",
    "arrival_margin_minutes", "fire_code_minutes", "loan_hours", "subordinates_nest",
)  # fmt: skip
_OF_DAYS = (
    "shift_start", "worked_from", "last_day_notice_days", "federal_days_off", "other_days_off",
    "days_off_by_agency",
)  # fmt: skip


@admin.register(models.DispatchSettings)
class DispatchSettingsAdmin(SettingsAdmin):
    form = forms.SettingsForm
    fieldsets = [("Ordering", {"fields": _OF_ORDERS}), ("Length of assignment", {"fields": _OF_DAYS})]


@admin.register(models.ResourceType)
class ResourceTypeAdmin(KeptAdmin):
    form = forms.ResourceTypeForm
    list_display = ["code", "name", "catalog", "head_count", "is_national", "is_tactical", "is_active"]
    list_filter = ["catalog", "is_national", "is_active"]
    search_fields = ["code", "name", "other_names"]

    def get_readonly_fields(self, request: object, obj: object = None) -> list[str]:
        """Requests are numbered by the catalog, and the drawdown table names the code."""
        return ["code", "catalog"] if obj else []


@admin.register(models.SpecialRoute)
class SpecialRouteAdmin(KeptAdmin):
    form = forms.SpecialRouteForm
    list_display = ["name", "states", "through", "tells_gacc", "follow_up", "is_active"]


@admin.register(models.DrawdownRow)
class DrawdownRowAdmin(ReferenceAdmin):
    form = forms.DrawdownRowForm
    list_display = ["name", "hosted", "level_1", "level_2", "level_3", "level_4", "level_5"]


@admin.register(models.Resource)
class ResourceAdmin(ReadOnlyAdmin):
    list_display = ["name", "type", "center", "status", "is_active"]
    list_filter = ["status", "type__catalog", "center"]
    search_fields = ["name"]


@admin.register(models.ResourceRequest)
class RequestAdmin(ReadOnlyAdmin):
    list_display = ["number", "incident", "type", "state", "ordering_center"]
    list_filter = ["state"]
    search_fields = ["number", "iroc_number", "incident__name"]
