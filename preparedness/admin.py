from django import forms
from django.contrib import admin

from dispatch.forms.admin import TypeCodesField
from office.admin.base import KeptAdmin, ReadOnlyAdmin, ReferenceAdmin, SettingsAdmin
from preparedness import models

admin.site.register(models.LevelSettings, SettingsAdmin)


class WorksheetSettingsForm(forms.ModelForm[models.WorksheetSettings]):
    crew_types = TypeCodesField(required=False, help_text="What section 5 counts as crews, like CR1, CR2IA.")
    aircraft_types = TypeCodesField(required=False, help_text="And as aviation, like SEAT, HEL2.")


@admin.register(models.WorksheetSettings)
class WorksheetSettingsAdmin(SettingsAdmin):
    form = WorksheetSettingsForm


@admin.register(models.WorksheetRow)
class WorksheetRowAdmin(ReferenceAdmin):
    list_display = ["key", "counts_from", "points", "points_each"]


@admin.register(models.Psa)
class PsaAdmin(KeptAdmin):
    list_display = ["code", "name", "is_active", "boundary_at"]
    search_fields = ["code", "name"]

    def get_readonly_fields(self, request: object, obj: object = None) -> list[str]:
        return ["code"] if obj else []  # the grids know a PSA by it


class LevelActionForm(forms.ModelForm[models.LevelAction]):
    def clean(self) -> None:
        typed = {name: self.cleaned_data.get(name) for name in ("level", "text", "from_cimts")}
        if models.LevelAction.objects.filter(**typed).exclude(pk=self.instance.pk).exists():
            self.add_error("text", "That level has this action already.")


@admin.register(models.LevelAction)
class LevelActionAdmin(KeptAdmin):
    form = LevelActionForm
    list_display = ["text", "level", "responsible", "kind", "from_cimts", "on_team_order", "is_active"]
    list_filter = ["level", "is_active"]


@admin.register(models.StepDownRule)
class StepDownRuleAdmin(ReferenceAdmin):
    list_display = ["__str__", "cimts", "conditions"]


@admin.register(models.Worksheet)
class WorksheetAdmin(ReadOnlyAdmin):
    list_display = ["day", "points", "level", "is_lower_bound", "signed_at", "signed_by"]
    exclude = ["table", "counted", "records"]


@admin.register(models.ActionTaken)
class ActionTakenAdmin(ReadOnlyAdmin):
    list_display = ["action", "is_declined", "done_at", "done_by", "note", "stood_down_at", "stood_down_by"]
