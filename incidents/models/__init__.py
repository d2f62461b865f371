from incidents.models.imports import ImportDifference, ImportJob
from incidents.models.incident import Incident, NumberCounter
from incidents.models.reference import Category, WatchedWord
from incidents.models.series import AcresReading, AcresShare, LogEntry

__all__ = [
    "AcresReading",
    "AcresShare",
    "Category",
    "ImportDifference",
    "ImportJob",
    "Incident",
    "LogEntry",
    "NumberCounter",
    "WatchedWord",
]
