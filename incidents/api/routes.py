"""This app's routes, by their first word."""

from typing import Any

from incidents.api.charges import ChargeActivityViewSet, ChargeCodeViewSet
from incidents.api.checks import CategoryViewSet, CheckViewSet
from incidents.api.complexes import ComplexViewSet
from incidents.api.events import AccidentViewSet, BorderFireViewSet
from incidents.api.imports import ImportViewSet
from incidents.api.incidents import IncidentViewSet
from incidents.api.review import DifferenceViewSet, DuplicateViewSet

VIEWSETS: dict[str, Any] = {
    "incidents": IncidentViewSet,
    "complexes": ComplexViewSet,
    "duplicates": DuplicateViewSet,
    "import-differences": DifferenceViewSet,
    "accidents": AccidentViewSet,
    "border-fires": BorderFireViewSet,
    "charge-codes": ChargeCodeViewSet,
    "charge-activities": ChargeActivityViewSet,
    "imports": ImportViewSet,
    "checks": CheckViewSet,
    "categories": CategoryViewSet,
}
