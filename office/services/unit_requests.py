from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import timezone

from office.data.writing import require, save, write
from office.models import Center, Unit, UnitRequest, User
from office.rules.roles import Action, Role
from office.selectors.units import ids_by_any_code
from office.services.mail import queue_email
from office.services.units import save_unit
from office.web.links import reverse


def request_unit_change(
    *,
    by: User,
    change: str,
    code: str,
    reason: str,
    new_code: str = "",
    name: str = "",
    agency: str = "",
    center: Center | None = None,
) -> UnitRequest:
    require(by, Action.REQUEST_UNIT)
    request = UnitRequest(
        change=change, code=code, new_code=new_code, name=name, agency=agency, center=center, reason=reason,
        requested_by=by,
    )  # fmt: skip
    with write():
        _check(request)
        save(request, by=by)
        page = settings.BASE_URL + reverse("admin:office_unitrequest_change", args=[request.pk])
        queue_email(
            recipients=_addresses_of(Role.DATA_CUSTODIAN) or _addresses_of(Role.ADMIN),
            subject=f"Unit ID request: {request}",
            body=f"{by} asks: {request} {name}\n\n{reason}\n\n{page}\n",
        )
    return request


def _addresses_of(role: Role) -> list[str]:
    return [user.email for user in User.objects.filter(role=role).exclude(email="") if user.has_access()]


def reword_unit_request(*, by: User, request: UnitRequest) -> UnitRequest:
    """Save changes to a request that is still open."""
    require(by, Action.REQUEST_UNIT if by == request.requested_by else Action.EDIT_UNITS)
    with write():
        _require_open(request)
        _check(request)
        save(request, by=by)
    return request


def answer_unit_request(*, by: User, request: UnitRequest, status: str, answer: str = "") -> UnitRequest:
    """Decline a request, or enter it: that adds, corrects or deactivates the unit as asked."""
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
    if request.new_code and request.change != UnitRequest.Change.CORRECT:
        raise ValidationError({"new_code": "Leave this blank, or ask to change a unit."})
    if request.change != UnitRequest.Change.ADD:
        if unit is None:
            raise ValidationError({"code": f"There is no unit {request.code}. Ask to add it instead."})
        if taken := Unit.objects.filter(code=request.new_code).first():
            raise ValidationError({"new_code": f"{taken} is already {taken.name}."})
    elif unit and unit.is_active and not unit.is_provisional:
        raise ValidationError({"code": f"{unit} is already {unit.name}. Ask to change it instead."})
    elif not request.name:
        raise ValidationError({"name": "Give the new unit's name."})


def unit_as_requested(request: UnitRequest) -> Unit:
    """What entering it would save. The unit's ID may have been corrected since the request was written."""
    unit = Unit.objects.filter(code=request.code).first()
    if request.change != UnitRequest.Change.ADD:
        unit = unit or Unit.objects.filter(pk=ids_by_any_code(Unit).get(request.code, 0)).first()
    unit = unit or Unit(code=request.code)
    if taken := Unit.objects.filter(code=request.new_code).exclude(pk=unit.pk).first():
        raise ValidationError({"status": f"{taken} is now {taken.name}. Decline this, or change that first."})
    unit.code = request.new_code or unit.code
    unit.name, unit.agency = request.name or unit.name, request.agency or unit.agency
    unit.is_provisional = False
    if request.change != UnitRequest.Change.CORRECT:
        unit.is_active = request.change == UnitRequest.Change.ADD
    return unit


def _enter(request: UnitRequest, by: User) -> None:
    unit = unit_as_requested(request)
    centers = [*(unit.centers.all() if unit.pk else ()), request.center] if request.center else None
    save_unit(by=by, unit=unit, centers=centers, reason=f"Requested in writing by {request.requested_by}")
