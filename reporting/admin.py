from django import forms
from django.contrib import admin

from incidents.models.choices import Organization
from office.admin.base import SettingsAdmin
from reporting.ics209.models import Ics209Settings
from reporting.ics209.rules.facts import MARK_WORDS, TRIGGERS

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
    triggers = forms.MultipleChoiceField(
        label="Also owed when",
        choices=[(trigger, _TRIGGER_WORDS[trigger]) for trigger in TRIGGERS],
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )


@admin.register(Ics209Settings)
class Ics209SettingsAdmin(SettingsAdmin):
    form = Ics209SettingsForm
