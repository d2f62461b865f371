from dispatch.models.assignments import Assignment, TravelLeg
from dispatch.models.catalog import Catalog, ResourceType
from dispatch.models.drawdown import DrawdownRow, LocalDrawdown
from dispatch.models.extensions import Approval, Extension
from dispatch.models.loans import Loan, LoanValidation
from dispatch.models.neighborhood import BorderAgreement, SpecialRoute, Withdrawal
from dispatch.models.notices import Notice
from dispatch.models.requests import RequestCounter, RequestStep, ResourceRequest
from dispatch.models.resources import Resource, RosterMember, StatusChange, StatusCheck
from dispatch.models.rotation import RotationOrder
from dispatch.models.run_cards import ResponseZone, RunCard, RunCardLine, RunCardSending
from dispatch.models.settings import DispatchSettings
from dispatch.models.shifts import Shift
from dispatch.models.surge import SurgeMember, SurgePackage, SurgeStep, SurgeStop
from dispatch.models.tours import OwnFirstDay, Tour

__all__ = [
    "Approval",
    "Assignment",
    "BorderAgreement",
    "Catalog",
    "DispatchSettings",
    "DrawdownRow",
    "Extension",
    "Loan",
    "LoanValidation",
    "LocalDrawdown",
    "Notice",
    "OwnFirstDay",
    "RequestCounter",
    "RequestStep",
    "Resource",
    "ResourceRequest",
    "ResourceType",
    "ResponseZone",
    "RosterMember",
    "RotationOrder",
    "RunCard",
    "RunCardLine",
    "RunCardSending",
    "Shift",
    "SpecialRoute",
    "StatusChange",
    "StatusCheck",
    "SurgeMember",
    "SurgePackage",
    "SurgeStep",
    "SurgeStop",
    "Tour",
    "TravelLeg",
    "Withdrawal",
]
