from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from incidents.models import Category, Incident, WatchedWord
from office.admin.base import KeptAdmin, ReadOnlyAdmin, ReferenceAdmin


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


@admin.register(Incident)
class IncidentAdmin(ReadOnlyAdmin):
    list_display = ["name", "unique_fire_id", "center", "category", "discovered_at", "acres", "voided_at"]
    list_filter = ["origin", "in_area", ("center", admin.RelatedOnlyFieldListFilter)]
    search_fields = ["name", "unique_fire_id"]

    def history_view(
        self, request: HttpRequest, object_id: str, extra_context: object = None
    ) -> HttpResponse:
        return redirect("incident-history", int(object_id) if object_id.isdecimal() else 0)
