from reporting.sit.models.plans import PlannedBurn
from reporting.sit.models.reports import CAUSES, SitLine, SitReport
from reporting.sit.models.schedule import (
    FREQUENCIES,
    FrequencyChange,
    SitSettings,
    every_month,
    validate_earlier_times,
    validate_months,
)

__all__ = [
    "CAUSES", "FREQUENCIES", "FrequencyChange", "PlannedBurn", "SitLine", "SitReport", "SitSettings",
    "every_month", "validate_earlier_times", "validate_months",  # the first migration names these here
]  # fmt: skip
