from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from incidents.models import Category, ChargeActivity, Incident, IncidentSettings, WatchedWord
from office.admin.base import KeptAdmin, ReadOnlyAdmin, ReferenceAdmin, SettingsAdmin


@admin.register(Category)
class CategoryAdmin(KeptAdmin):
    list_display = ["code", "name", "kind", "required_word", "position", "is_active"]
    list_filter = ["kind", "is_active"]
    search_fields = ["code", "name"]

    def get_readonly_fields(self, request: HttpRequest, obj: Category | None = None) -> list[str]:
        return ["code"] if obj else []


@admin.register(WatchedWord)
class WatchedWordAdmin(ReferenceAdmin):
    list_display = ["word", "concern"]
    list_filter = ["concern"]
    search_fields = ["word"]


def _incident_types() -> list[tuple[str, str]]:
    listed = Category.objects.exclude(code__startswith="AH-")
    return [*((category.code, str(category)) for category in listed), ("AH", "Any all-hazard type")]


class ChargeActivityForm(forms.ModelForm[ChargeActivity]):
    categories = forms.MultipleChoiceField(
        label="Suits",
        choices=_incident_types,
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="On any other type of incident the code draws a warning. None is every type.",
    )


@admin.register(ChargeActivity)
class ChargeActivityAdmin(KeptAdmin):
    form = ChargeActivityForm
    list_display = ["name", "agency", "pattern", "is_severity", "is_active"]
    list_filter = ["agency", "is_severity", "is_active"]
    search_fields = ["name", "pattern"]


admin.site.register(IncidentSettings, SettingsAdmin)


@admin.register(Incident)
class IncidentAdmin(ReadOnlyAdmin):
    list_display = ["name", "unique_fire_id", "center", "category", "discovered_at", "acres", "voided_at"]
    list_filter = ["origin", "in_area", ("center", admin.RelatedOnlyFieldListFilter)]
    search_fields = ["name", "unique_fire_id"]

    def history_view(
        self, request: HttpRequest, object_id: str, extra_context: object = None
    ) -> HttpResponse:
        return redirect("incident-history", int(object_id) if object_id.isdecimal() else 0)
