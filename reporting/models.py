from reporting.briefings.models import Briefing, BriefingSchedule
from reporting.ics209.models import Ics209Filing, Ics209Mark, Ics209Report, Ics209Settings
from reporting.priorities.models import PrioritySettings, Ranking
from reporting.sit.models import FrequencyChange, PlannedBurn, SitLine, SitReport, SitSettings

__all__ = [
    "Briefing", "BriefingSchedule", "FrequencyChange", "Ics209Filing", "Ics209Mark", "Ics209Report", "Ics209Settings",
    "PlannedBurn", "PrioritySettings", "Ranking", "SitLine", "SitReport", "SitSettings",
]  # fmt: skip
