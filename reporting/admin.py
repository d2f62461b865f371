import calendar

from django import forms
from django.contrib import admin

from incidents.models.choices import Organization
from office.admin.base import SettingsAdmin
from office.rules.roles import Role
from reporting.ics209.rules.blocks import BLOCK_TITLES
from reporting.ics209.rules.facts import MARK_WORDS, TRIGGERS
from reporting.models import BriefingSchedule, Ics209Settings, PrioritySettings, SitSettings

_TRIGGER_WORDS = {mark.value: words for mark, words in MARK_WORDS.items()} | {
    "doubled": "The fire doubled in size",
    "grew": "The fire grew by the acres below",
    "uncontained": "It is not contained within the hours below",
}


class Ics209SettingsForm(forms.ModelForm[Ics209Settings]):
    teams = forms.MultipleChoiceField(
        label="Owed when assigned",
        choices=Organization.choices,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    required_blocks = forms.MultipleChoiceField(
        choices=[(number, f"{number}. {title}") for number, title in BLOCK_TITLES.items()],
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    triggers = forms.MultipleChoiceField(
        label="Also owed when",
        choices=[(trigger, _TRIGGER_WORDS[trigger]) for trigger in TRIGGERS],
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )


@admin.register(Ics209Settings)
class Ics209SettingsAdmin(SettingsAdmin):
    form = Ics209SettingsForm


class SitSettingsForm(forms.ModelForm[SitSettings]):
    daily_months = forms.TypedMultipleChoiceField(
        choices=list(enumerate(calendar.month_name))[1:],
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="In the others it is weekly.",
    )

    def clean_earlier_times(self) -> object:
        return self.cleaned_data["earlier_times"] or {}


@admin.register(SitSettings)
class SitSettingsAdmin(SettingsAdmin):
    form = SitSettingsForm


class BriefingScheduleForm(forms.ModelForm[BriefingSchedule]):
    roles = forms.MultipleChoiceField(
        label="Emailed to",
        choices=[(role.value, role.label) for role in Role],
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )


@admin.register(BriefingSchedule)
class BriefingScheduleAdmin(SettingsAdmin):
    form = BriefingScheduleForm
    list_display = ["product", "hour", "is_on", "from_level"]


admin.site.register(PrioritySettings, SettingsAdmin)
