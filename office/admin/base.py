from contextlib import nullcontext
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin.helpers import ACTION_CHECKBOX_NAME
from django.core.exceptions import BadRequest, PermissionDenied
from django.db import models
from django.forms.fields import InvalidJSONInput
from django.http import HttpRequest
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.text import capfirst
from simple_history.admin import SimpleHistoryAdmin

from office.data.history import last_changed_by
from office.data.writing import write
from office.forms.fields import UnitIdField, long_text
from office.forms.merging import MergesChanges
from office.models import Center
from office.models.validators import validate_time_zone
from office.rules.json_text import UNSTORABLE, OverLimit, check_depth, is_unstorable


class AnySpellingForm(forms.ModelForm[Any]):
    code = UnitIdField(
        label="Unit ID", help_text="Like UT-NUC. A new ID changes no issued incident identifier."
    )


class MergesWithHistory(MergesChanges):
    instance: models.Model

    def who_changed(self, field: forms.BoundField) -> str:
        return last_changed_by(self.instance, field.name)


class CenterChoice(forms.ModelChoiceField[Center]):
    def label_from_instance(self, center: Center) -> str:
        return f"{center.code} {center.name}"


class CenterTicks(forms.ModelMultipleChoiceField[Center], CenterChoice):
    pass


class ShallowJSONField(forms.JSONField):
    """Django's own ends in a RecursionError on deep brackets, both in reading them and in showing them again."""

    def to_python(self, value: Any) -> Any:
        try:
            check_depth(value if isinstance(value, str) else "")
        except OverLimit as error:
            raise forms.ValidationError(str(error)) from error
        given = super().to_python(value)
        if is_unstorable(given):
            raise forms.ValidationError(UNSTORABLE)
        return given

    def bound_data(self, data: Any, initial: Any) -> Any:
        try:
            check_depth(data or "")
        except OverLimit:
            return InvalidJSONInput(data)
        return super().bound_data(data, initial)


class ListOrTableField(ShallowJSONField):
    """Django would store an emptied box as null, which the column refuses."""

    def __init__(self, *, empty: type, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.empty = empty

    def to_python(self, value: Any) -> Any:
        given = super().to_python(value)
        if given in self.empty_values:
            return self.empty()
        if not isinstance(given, self.empty):
            raise forms.ValidationError(
                "Give a list, in [ ]." if self.empty is list else "Give a table, in { }."
            )
        return given


class CheckedAdmin(admin.ModelAdmin[Any]):
    """What every list has. Django takes two hidden values on trust, and would answer 500 to odd ones."""

    def on_the_home_page(self) -> dict[str, str]:
        """Its own `admin_url` or `about` there, or an `offer` with its `offer_url`."""
        return {}

    def address(self, page: str, *args: object) -> str:
        return reverse(f"admin:{self.opts.app_label}_{self.opts.model_name}_{page}", args=args)

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        title = capfirst(self.opts.verbose_name_plural)
        return super().changelist_view(request, {"title": title, **(extra_context or {})})

    def render_change_form(self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any) -> Any:
        if kwargs.get("obj"):
            context |= {"title": context["subtitle"], "subtitle": None}
        return super().render_change_form(request, context, *args, **kwargs)

    def get_object(self, request: HttpRequest, object_id: str, from_field: str | None = None) -> Any:
        return super().get_object(request, object_id, from_field or None)

    def response_action(
        self, request: HttpRequest, queryset: models.QuerySet[Any], *more: Any, **named: Any
    ) -> Any:
        ticked = request.POST.getlist(ACTION_CHECKBOX_NAME)
        if "\x00" in "".join(ticked):
            raise BadRequest("No record has such an id.")
        try:
            queryset.filter(pk__in=ticked)
        except (ValueError, forms.ValidationError) as error:
            raise BadRequest("No record has such an id.") from error
        return super().response_action(request, queryset, *more, **named)


class HistoryAdmin(CheckedAdmin, SimpleHistoryAdmin):  # type: ignore[misc]
    def history_form_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        # The library only hides its Revert button, and would still save what is sent here.
        if request.method == "POST":
            raise PermissionDenied("An earlier version can be read, but not saved.")
        return super().history_form_view(request, *args, **kwargs)


class ReferenceAdmin(HistoryAdmin):
    """A reference list: edited directly, with history, in a write that live pages notice."""

    form: type[forms.ModelForm[Any]]

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.form = type(self.form.__name__, (MergesWithHistory, self.form), {})

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if isinstance(db_field, models.JSONField):
            kwargs |= {"form_class": ShallowJSONField, "widget": long_text(rows=3)}
            if db_field.has_default():
                kwargs |= {"form_class": ListOrTableField, "empty": type(db_field.get_default())}
        elif isinstance(db_field, models.ManyToManyField) and db_field.related_model is Center:
            return db_field.formfield(form_class=CenterTicks, widget=forms.CheckboxSelectMultiple)
        elif validate_time_zone in db_field.validators:
            kwargs["help_text"] = f"Like America/Denver. {db_field.help_text}"
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        with self._writing(request):
            return super().changeform_view(request, *args, **kwargs)

    def changelist_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        with self._writing(request):
            return super().changelist_view(request, *args, **kwargs)

    def delete_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        with self._writing(request):
            return super().delete_view(request, *args, **kwargs)

    def _writing(self, request: HttpRequest) -> Any:
        return write() if request.method == "POST" else nullcontext()


class KeptAdmin(ReferenceAdmin):
    """Rows that other records point to: deactivated, never deleted."""

    def has_delete_permission(self, request: HttpRequest, obj: object = None) -> bool:
        return False


class SettingsAdmin(KeptAdmin):
    """The rows that the area file made. Where that is one, there is no list to go through."""

    def on_the_home_page(self) -> dict[str, str]:
        keys = self.model.objects.values_list("pk", flat=True)[:2]
        if not keys:
            return {"about": "None yet: add them to the area file, and load it again"}
        return {"admin_url": self.address("change", keys[0])} if len(keys) == 1 else {}

    def response_post_save_change(self, request: HttpRequest, obj: Any) -> Any:
        return (
            redirect("admin:index")
            if self.on_the_home_page()
            else super().response_post_save_change(request, obj)
        )

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False


class ReadOnlyAdmin(CheckedAdmin):
    """Operational records change only through their services."""

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: object = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: object = None) -> bool:
        return False
