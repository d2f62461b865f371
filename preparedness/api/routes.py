"""This app's routes, by their first word."""

from typing import Any

from preparedness.api.activations import ActivationViewSet, SeatViewSet
from preparedness.api.grids import ConditionsViewSet, ForecastViewSet, PsaViewSet
from preparedness.api.levels import DeclarationViewSet, LevelActionViewSet, LevelViewSet
from preparedness.api.records import OutlookViewSet, PlannedEventViewSet
from preparedness.api.worksheets import WorksheetViewSet

VIEWSETS: dict[str, Any] = {
    "worksheets": WorksheetViewSet,
    "levels": LevelViewSet,
    "declarations": DeclarationViewSet,
    "level-actions": LevelActionViewSet,
    "psas": PsaViewSet,
    "psa-conditions": ConditionsViewSet,
    "forecasts": ForecastViewSet,
    "outlooks": OutlookViewSet,
    "planned-events": PlannedEventViewSet,
    "activations": ActivationViewSet,
    "activation-seats": SeatViewSet,
}
