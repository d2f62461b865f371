"""This app's routes, by their first word."""

from typing import Any

from office.api.desk import AlertViewSet, TokenViewSet
from office.api.units import CenterViewSet, UnitRequestViewSet, UnitViewSet

VIEWSETS: dict[str, Any] = {
    "centers": CenterViewSet,
    "units": UnitViewSet,
    "unit-requests": UnitRequestViewSet,
    "alerts": AlertViewSet,
    "tokens": TokenViewSet,
}
