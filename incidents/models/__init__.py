from incidents.models.accidents import Accident
from incidents.models.borders import BorderFire
from incidents.models.charges import ChargeActivity, ChargeCode
from incidents.models.duplicates import DuplicatePair
from incidents.models.families import Membership, Merge
from incidents.models.feed import Feed, FeedRun
from incidents.models.imports import ImportDifference, ImportJob
from incidents.models.incident import Incident, NumberCounter
from incidents.models.reference import Category, IncidentSettings, WatchedWord
from incidents.models.series import AcresReading, AcresShare, LogEntry, Perimeter

__all__ = [
    "Accident",
    "AcresReading",
    "AcresShare",
    "BorderFire",
    "Category",
    "ChargeActivity",
    "ChargeCode",
    "DuplicatePair",
    "Feed",
    "FeedRun",
    "ImportDifference",
    "ImportJob",
    "Incident",
    "IncidentSettings",
    "LogEntry",
    "Membership",
    "Merge",
    "NumberCounter",
    "Perimeter",
    "WatchedWord",
]
