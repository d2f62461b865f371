"""The admin's home page, which lists every app's settings by what they are for."""

from typing import Any

from django.contrib.admin import AdminSite
from django.contrib.admin.apps import AdminConfig
from django.http import HttpRequest
from django.template.response import TemplateResponse

SECTIONS = {
    "People": {
        "office.User": "Accounts, roles, passwords and visitors' last days",
        "office.ApiToken": "Everyone's tokens, to revoke one",
        "office.OutboxEmail": "What was sent, and what still waits",
    },
    "Units and centers": {
        "office.Unit": "Unit IDs, the NWCG list and the month's changes",
        "office.UnitRequest": "Written requests to the data custodian",
        "office.Center": "Mailboxes, neighbors and first incident numbers",
        "office.Area": "Its name, outline and time zone, and when alerts are raised",
    },
    "Incidents": {
        "incidents.IncidentSettings": "How near a duplicate lies; the clock of a border fire",
        "incidents.Category": "The types of incident",
        "incidents.WatchedWord": "Words that draw a warning in a name",
        "incidents.ChargeActivity": "The agencies' tables of charge codes",
    },
    "Orders and resources": {
        "dispatch.DispatchSettings": "The morning check, the orders' clocks and days off",
        "dispatch.ResourceType": "The catalog",
        "dispatch.DrawdownRow": "What to keep at home at each level",
        "dispatch.SpecialRoute": "What is ordered through one place, like the National Guard",
    },
    "Reports": {
        "reporting.Ics209Settings": "When a 209 is owed, and by what hour",
        "reporting.SitSettings": "Its hour, its season and the day that it starts",
        "reporting.PrioritySettings": "The scores that rank fires",
        "reporting.BriefingSchedule": "When each goes out, and to whom",
    },
    "Preparedness": {
        "preparedness.WorksheetSettings": "Its season and hours, and the points for each level",
        "preparedness.WorksheetRow": "The points for each input",
        "preparedness.LevelSettings": "Who concurs in a change of level, and who hears of it",
        "preparedness.LevelAction": "Each level's checklist",
        "preparedness.StepDownRule": "What must hold before the level comes down",
        "preparedness.Psa": "Predictive Service Areas",
    },
}
RECORDS = "Records, to read only"  # whatever is not named above


class DeskAdminSite(AdminSite):
    enable_nav_sidebar = False  # its thirty links stood between the keyboard and every form
    index_template = app_index_template = "admin/home.html"

    def index(self, request: HttpRequest, extra_context: Any = None) -> TemplateResponse:
        return super().index(request, {"sections": self._sections(request)})

    def app_index(self, request: HttpRequest, app_label: str, extra_context: Any = None) -> TemplateResponse:
        return super().app_index(request, app_label, {"sections": self._sections(request, app_label)})

    def _sections(self, request: HttpRequest, app_label: str | None = None) -> dict[str, list[Any]]:
        entries = {}
        for app in self.get_app_list(request, app_label):
            for entry in app["models"]:
                its_admin: Any = self.get_model_admin(entry["model"])
                entries[entry["model"]._meta.label] = entry | its_admin.on_the_home_page()
        sections = {
            title: [
                {"about": about} | entries.pop(label) for label, about in lists.items() if label in entries
            ]
            for title, lists in SECTIONS.items()
        }
        return {title: lists for title, lists in (sections | {RECORDS: [*entries.values()]}).items() if lists}


class DeskAdminConfig(AdminConfig):
    default_site = "gacc.admin_site.DeskAdminSite"
