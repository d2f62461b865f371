from reporting.ics209.models.filings import Ics209Filing, Ics209Mark
from reporting.ics209.models.reports import Ics209Report
from reporting.ics209.models.settings import Ics209Settings

__all__ = ["Ics209Filing", "Ics209Mark", "Ics209Report", "Ics209Settings"]
