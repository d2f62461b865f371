import calendar
import re
from typing import Any

from django import forms
from django.contrib import admin

from incidents.models.choices import Organization
from office.admin.base import SettingsAdmin
from office.rules.roles import Role
from office.rules.text import quoted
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
        help_text="A 209 cannot be approved without these.",
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    triggers = forms.MultipleChoiceField(
        label="Also owed when",
        choices=[(trigger, _TRIGGER_WORDS[trigger]) for trigger in TRIGGERS],
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    class Meta:
        labels = {"timber_acres": "Acres in timber", "grass_acres": "Acres in any fuel"}
        help_texts = {"weekly_day": "When a weekly update is due."}


@admin.register(Ics209Settings)
class Ics209SettingsAdmin(SettingsAdmin):
    form = Ics209SettingsForm
    fieldsets = [
        ("When it is owed", {"fields": [
            "timber_acres", "grass_acres", "teams", "triggers", "growth_acres", "doubling_from_acres",
            "uncontained_hours", "critical_resources", "operational_period_hours",
        ]}),
        ("When it is due", {"fields": [
            "due_time", "due_time_zone", "cutoff_time", "cutoff_time_zone", "weekly_allowed", "weekly_day",
        ]}),
        ("The report", {"fields": ["required_blocks", "hand_over"]}),
    ]  # fmt: skip


class SitSettingsForm(forms.ModelForm[SitSettings]):
    daily_months = forms.TypedMultipleChoiceField(
        choices=list(enumerate(calendar.month_name))[1:],
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="In the others it is weekly.",
    )

    earlier_times = forms.CharField(
        required=False, help_text="Each level with its hour, like 4: 1600, 5: 1500."
    )

    class Meta:
        help_texts = {
            "first_day": "No report is owed before it.",
            "weekly_day": "The day of a weekly report.",
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["earlier_times"] = ", ".join(
            f"{n}: {hour}" for n, hour in sorted(self.instance.earlier_times.items())
        )

    def clean_earlier_times(self) -> dict[str, str]:
        times = {}
        for part in filter(str.strip, self.cleaned_data["earlier_times"].split(",")):
            if not (typed := re.fullmatch(r"([1-5])[: ]+([01]\d|2[0-3]):?([0-5]\d)", part.strip())):
                raise forms.ValidationError(
                    f"{quoted(part.strip())} is not a level with its hour, like 4: 1600."
                )
            times[typed[1]] = f"{typed[2]}:{typed[3]}"
            if (usual := self.cleaned_data.get("due_time")) and times[typed[1]] >= f"{usual:%H:%M}":
                raise forms.ValidationError(f"{times[typed[1]]} is not earlier than the due time.")
        return times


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


class PrioritySettingsForm(forms.ModelForm[PrioritySettings]):
    scale = forms.RegexField(
        r"^[0-9]{1,3}([, ]+[0-9]{1,3})*$", strip=True, help_text="The scores, like 1, 3, 5."
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["scale"] = ", ".join(map(str, self.instance.scale))

    def clean_scale(self) -> list[int]:
        return [int(score) for score in self.cleaned_data["scale"].replace(",", " ").split()]


@admin.register(PrioritySettings)
class PrioritySettingsAdmin(SettingsAdmin):
    form = PrioritySettingsForm
