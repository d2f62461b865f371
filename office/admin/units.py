from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin.options import IncorrectLookupParameters
from django.core.exceptions import BadRequest
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.urls import URLPattern, path

from office.admin import unit_files
from office.admin.base import AnySpellingForm, KeptAdmin
from office.exports import UNIT_COLUMNS, unit_rows
from office.filters import units_matching
from office.models import Unit, UnitRequest
from office.services.unit_requests import answer_unit_request
from office.services.units import save_unit
from office.tables.writing import TABLE_WRITERS, download


@admin.register(Unit)
class UnitAdmin(KeptAdmin):
    form = AnySpellingForm
    list_display = ["code", "name", "agency", "served_by", "is_active", "is_provisional"]
    list_filter = [
        "is_provisional",
        "is_active",
        "geographic_area",
        ("centers", admin.RelatedOnlyFieldListFilter),
        "agency",
    ]
    search_fields = ["code", "name"]
    search_help_text = "A unit ID in any spelling, or part of a name."
    filter_horizontal = ["centers"]
    actions = ["confirm", "deactivate"]

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).prefetch_related("centers")

    def get_search_results(self, request: HttpRequest, units: QuerySet[Unit], text: str) -> tuple[Any, bool]:
        return (units_matching(units, text) if text.strip() else units), False

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view
        return [
            path("import/", view(unit_files.import_list), name="office_unit_import"),
            path("changes/", view(unit_files.export_changes), name="office_unit_changes"),
            path("export.csv", view(self.export), {"file_format": "csv"}, name="office_unit_csv"),
            path("export.xlsx", view(self.export), {"file_format": "xlsx"}, name="office_unit_xlsx"),
            *super().get_urls(),
        ]

    def export(self, request: HttpRequest, file_format: str) -> HttpResponseBase:
        """The list as it is searched and filtered."""
        try:
            units = self.get_changelist_instance(request).get_queryset(request)
        except IncorrectLookupParameters as error:
            raise BadRequest("The list has no such filter.") from error
        chunks = TABLE_WRITERS[file_format](UNIT_COLUMNS, unit_rows(units))
        return download(chunks, name="units", file_format=file_format)

    def save_model(self, request: Any, obj: Unit, form: object, change: bool) -> None:
        save_unit(by=request.user, unit=obj)

    @admin.display(description="served by")
    def served_by(self, unit: Unit) -> str:
        return ", ".join(center.code for center in unit.centers.all())

    @admin.action(description="Confirm the selected provisional units")
    def confirm(self, request: Any, units: QuerySet[Unit]) -> None:
        self._switch_off(request, units, "is_provisional", "Confirmed")

    @admin.action(description="Deactivate the selected units")
    def deactivate(self, request: Any, units: QuerySet[Unit]) -> None:
        self._switch_off(request, units, "is_active", "Deactivated")

    def _switch_off(self, request: Any, units: QuerySet[Unit], flag: str, done: str) -> None:
        chosen = list(units.filter(**{flag: True}))
        for unit in chosen:
            setattr(unit, flag, False)
            save_unit(by=request.user, unit=unit, reason=done)
        self.message_user(request, f"{done}: {len(chosen)}.")


class AnswerForm(forms.ModelForm[UnitRequest]):
    def clean(self) -> None:
        status, answer = self.cleaned_data.get("status"), self.cleaned_data.get("answer")
        if status == UnitRequest.Status.OPEN:
            self.add_error("status", "Choose Entered or Declined.")
        if status == UnitRequest.Status.DECLINED and not answer:
            self.add_error("answer", "Say why the request is declined.")


@admin.register(UnitRequest)
class UnitRequestAdmin(KeptAdmin):
    form = AnswerForm
    list_display = ["__str__", "name", "requested_by", "requested_at", "status"]
    list_filter = ["status", "change"]
    search_fields = ["code", "name", "reason"]
    readonly_fields = [
        "change", "code", "name", "reason", "requested_by", "requested_at", "answered_by", "answered_at",
    ]  # fmt: skip
    fieldsets = [
        (None, {"fields": [*readonly_fields[:6]]}),
        (
            "Answer",
            {
                "description": "Entered adds, renames or deactivates the unit as asked. "
                "Make any other change on the unit itself.",
                "fields": ["status", "answer", *readonly_fields[6:]],
            },
        ),
    ]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: UnitRequest | None = None) -> bool:
        is_open = obj is None or obj.status == UnitRequest.Status.OPEN
        return is_open and super().has_change_permission(request, obj)

    def save_model(self, request: Any, obj: UnitRequest, form: object, change: bool) -> None:
        answer_unit_request(by=request.user, request=obj, status=obj.status, answer=obj.answer)
