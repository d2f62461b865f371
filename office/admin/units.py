from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.admin.options import IncorrectLookupParameters
from django.core.exceptions import BadRequest
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html
from django.utils.timezone import get_current_timezone

from office.admin import unit_files
from office.admin.base import AnySpellingForm, KeptAdmin
from office.exports import UNIT_COLUMNS, unit_rows
from office.filters import units_matching
from office.forms.fields import long_text
from office.models import Unit, UnitRequest
from office.rules.times import show_time
from office.selectors.units import open_unit_requests
from office.services.unit_requests import answer_unit_request, unit_as_requested
from office.services.units import save_unit
from office.tables.writing import TABLE_WRITERS, download


@admin.register(Unit)
class UnitAdmin(KeptAdmin):
    form = AnySpellingForm
    list_display = ["code", "name", "agency", "served_by", "standing"]
    list_filter = [
        "is_provisional",
        "is_active",
        "geographic_area",
        ("centers", admin.RelatedOnlyFieldListFilter),
        "agency",
    ]
    search_fields = ["code", "name"]
    search_help_text = "A unit ID in any spelling, or part of a name"
    actions = ["confirm", "deactivate"]

    def on_the_home_page(self) -> dict[str, str]:
        count = Unit.objects.filter(is_provisional=True, is_active=True).count()
        found = f"{self.address('changelist')}?is_provisional__exact=1&is_active__exact=1"
        return {"offer": f"{count:,} provisional", "offer_url": found} if count else {}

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

    def response_post_save_change(self, request: HttpRequest, obj: Unit) -> Any:
        if "from_desk" in request.GET:
            return redirect(reverse("units", query={"q": obj.code}))
        return super().response_post_save_change(request, obj)

    def save_model(self, request: Any, obj: Unit, form: object, change: bool) -> None:
        save_unit(by=request.user, unit=obj)

    @admin.display
    def standing(self, unit: Unit) -> str:
        return "Deactivated" if not unit.is_active else "Provisional" if unit.is_provisional else "Active"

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
    status = forms.ChoiceField(
        label="Decision",
        choices=[(UnitRequest.Status.ENTERED, "Enter it"), (UnitRequest.Status.DECLINED, "Decline it")],
        widget=forms.RadioSelect,
        error_messages={"required": "Choose one."},
    )
    answer = forms.CharField(
        max_length=4000, required=False, widget=long_text(), help_text="It goes to the person who asked."
    )

    def clean(self) -> None:
        status = self.cleaned_data.get("status")
        if status == UnitRequest.Status.ENTERED:
            unit_as_requested(self.instance)
        if status == UnitRequest.Status.DECLINED and not self.cleaned_data.get("answer"):
            self.add_error("answer", "Say why the request is declined.")


_ASKED = ["unit_now", "name", "agency", "center", "reason", "asked"]


@admin.register(UnitRequest)
class UnitRequestAdmin(KeptAdmin):
    form = AnswerForm
    list_display = ["request", "name", "requested_by", "requested_at", "status"]
    list_filter = ["status", "change"]
    search_fields = ["code", "new_code", "name", "reason"]
    readonly_fields = [*_ASKED, "answered"]

    def on_the_home_page(self) -> dict[str, str]:
        count, found = open_unit_requests().count(), f"{self.address('changelist')}?status__exact=open"
        return {"offer": f"{count:,} to answer", "offer_url": found} if count else {}

    def get_fieldsets(self, request: HttpRequest, obj: UnitRequest | None = None) -> Any:
        asked = (None, {"fields": [name for name in _ASKED if getattr(obj, name, True)]})
        if not self.has_change_permission(request, obj):
            return [asked, ("Answer", {"fields": ["status", "answer", "answered"]})]
        description = (
            "Check that the agency has finished its own process. Entering it changes the unit here, as asked: "
            "enter it in the NWCG's system of record too."
        )
        return [asked, ("Answer", {"description": description, "fields": ["status", "answer"]})]

    def render_change_form(self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any) -> Any:
        context["show_save_and_continue"] = False
        return super().render_change_form(request, context, *args, **kwargs)

    def response_change(self, request: HttpRequest, obj: UnitRequest) -> Any:
        self.message_user(request, f"{obj.get_status_display()}. {obj}.", messages.SUCCESS)
        return redirect("units" if "from_desk" in request.GET else self.address("changelist"))

    @admin.display(ordering="code")
    def request(self, asked: UnitRequest) -> str:
        return str(asked)

    # As text: Django would link the person's page, which a custodian may not open.
    @admin.display
    def asked(self, asked: UnitRequest) -> str:
        return f"{asked.requested_by}, {show_time(asked.requested_at, get_current_timezone())}"

    @admin.display
    def answered(self, asked: UnitRequest) -> str:
        return (
            f"{asked.answered_by}, {show_time(asked.answered_at, get_current_timezone())}"
            if asked.answered_at
            else ""
        )

    @admin.display(description="on our list")
    def unit_now(self, asked: UnitRequest) -> str:
        unit = Unit.objects.filter(code__in=[asked.code, asked.new_code]).first()
        if unit is None:
            return "No"
        page = reverse("admin:office_unit_change", args=[unit.pk])
        return format_html('<a href="{}">{} {}</a>', page, unit, unit.name)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: UnitRequest | None = None) -> bool:
        is_open = obj is None or obj.status == UnitRequest.Status.OPEN
        return is_open and super().has_change_permission(request, obj)

    def save_model(self, request: Any, obj: UnitRequest, form: object, change: bool) -> None:
        answer_unit_request(by=request.user, request=obj, status=obj.status, answer=obj.answer)
