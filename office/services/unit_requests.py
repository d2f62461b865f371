from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import timezone

from office.links import reverse
from office.models import Unit, UnitRequest, User
from office.rules.roles import Action, Role
from office.services.mail import queue_email
from office.services.units import save_unit
from office.writing import require, save, write


def request_unit_change(*, by: User, change: str, code: str, reason: str, name: str = "") -> UnitRequest:
    require(by, Action.REQUEST_UNIT)
    request = UnitRequest(change=change, code=code, name=name, reason=reason, requested_by=by)
    with write():
        _check(request)
        save(request, by=by)
        page = settings.BASE_URL + reverse("admin:office_unitrequest_change", args=[request.pk])
        queue_email(
            recipients=[
                user.email for user in User.objects.filter(role=Role.DATA_CUSTODIAN) if user.has_access()
            ],
            subject=f"Unit ID request: {request}",
            body=f"{by} asks: {request} {name}\n\n{reason}\n\n{page}\n",
        )
    return request


def reword_unit_request(*, by: User, request: UnitRequest) -> UnitRequest:
    """Save changes to a request that is still open."""
    require(by, Action.REQUEST_UNIT if by == request.requested_by else Action.EDIT_UNITS)
    with write():
        _require_open(request)
        _check(request)
        save(request, by=by)
    return request


def answer_unit_request(*, by: User, request: UnitRequest, status: str, answer: str = "") -> UnitRequest:
    """Decline a request, or enter it: that adds, renames or deactivates the unit as asked."""
    require(by, Action.EDIT_UNITS)
    if status == UnitRequest.Status.DECLINED and not answer.strip():
        raise ValidationError({"answer": "Say why the request is declined."})
    with write():
        _require_open(request)
        if status == UnitRequest.Status.ENTERED:
            _enter(request, by)
        request.status, request.answer = status, answer
        request.answered_by, request.answered_at = by, timezone.now()
        save(request, by=by)
        queue_email(
            recipients=[request.requested_by.email],
            subject=f"Unit ID request {status}: {request}",
            body=f"{by} {status} your request ({request}).\n\n{answer}\n",
        )
    return request


def _require_open(request: UnitRequest) -> None:
    if not UnitRequest.objects.filter(pk=request.pk, status=UnitRequest.Status.OPEN).exists():
        raise ValidationError("This request is already answered. Send a new one.")


def _check(request: UnitRequest) -> None:
    request.clean_fields()
    unit = Unit.objects.filter(code=request.code).first()
    if request.change != UnitRequest.Change.ADD:
        if unit is None:
            raise ValidationError({"code": f"There is no unit {request.code}. Ask to add it instead."})
    elif unit and not unit.is_provisional:
        raise ValidationError({"code": f"{unit} is already {unit.name}. Ask to change it instead."})
    elif not request.name:
        raise ValidationError({"name": "Give the new unit's name."})


def _enter(request: UnitRequest, by: User) -> None:
    # A request to change a unit may be about its code, which the custodian may have corrected already.
    unit = Unit.objects.filter(code=request.code).first()
    if unit is None and request.change != UnitRequest.Change.ADD:
        return
    unit = unit or Unit(code=request.code)
    unit.name = request.name or unit.name
    unit.is_provisional = False
    if request.change != UnitRequest.Change.CORRECT:
        unit.is_active = request.change == UnitRequest.Change.ADD
    save_unit(by=by, unit=unit, reason=f"Requested in writing by {request.requested_by}")
