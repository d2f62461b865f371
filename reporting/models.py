from reporting.ics209.models import Ics209Filing, Ics209Mark, Ics209Settings

__all__ = ["Ics209Filing", "Ics209Mark", "Ics209Settings"]
