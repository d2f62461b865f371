from dispatch.models.assignments import Assignment, TravelLeg
from dispatch.models.catalog import Catalog, ResourceType
from dispatch.models.drawdown import DrawdownRow, LocalDrawdown
from dispatch.models.neighborhood import BorderAgreement, SpecialRoute, Withdrawal
from dispatch.models.notices import Notice
from dispatch.models.plans import *  # noqa: F403
from dispatch.models.requests import RequestCounter, RequestStep, ResourceRequest
from dispatch.models.resources import Resource, RosterMember, StatusChange, StatusCheck
from dispatch.models.settings import DispatchSettings

__all__ = [
    "Assignment",
    "BorderAgreement",
    "Catalog",
    "DispatchSettings",
    "DrawdownRow",
    "LocalDrawdown",
    "Notice",
    "RequestCounter",
    "RequestStep",
    "Resource",
    "ResourceRequest",
    "ResourceType",
    "RosterMember",
    "SpecialRoute",
    "StatusChange",
    "StatusCheck",
    "TravelLeg",
    "Withdrawal",
]
