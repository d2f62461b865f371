from dispatch.models.assignments import Assignment, TravelLeg
from dispatch.models.catalog import Catalog, ResourceType
from dispatch.models.drawdown import DrawdownRow, LocalDrawdown
from dispatch.models.loans import Loan, LoanValidation
from dispatch.models.neighborhood import BorderAgreement, SpecialRoute, Withdrawal
from dispatch.models.notices import Notice
from dispatch.models.requests import RequestCounter, RequestStep, ResourceRequest
from dispatch.models.resources import Resource, RosterMember, StatusChange, StatusCheck
from dispatch.models.run_cards import ResponseZone, RunCard, RunCardLine, RunCardSending
from dispatch.models.settings import DispatchSettings
from dispatch.models.surge import SurgeMember, SurgePackage, SurgeStep, SurgeStop

__all__ = [
    "Assignment",
    "BorderAgreement",
    "Catalog",
    "DispatchSettings",
    "DrawdownRow",
    "Loan",
    "LoanValidation",
    "LocalDrawdown",
    "Notice",
    "RequestCounter",
    "RequestStep",
    "Resource",
    "ResourceRequest",
    "ResourceType",
    "ResponseZone",
    "RosterMember",
    "RunCard",
    "RunCardLine",
    "RunCardSending",
    "SpecialRoute",
    "StatusChange",
    "StatusCheck",
    "SurgeMember",
    "SurgePackage",
    "SurgeStep",
    "SurgeStop",
    "TravelLeg",
    "Withdrawal",
]
