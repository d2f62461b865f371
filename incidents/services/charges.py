from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils import timezone

from incidents.models import ChargeCode, Incident
from incidents.models.choices import ChargeMethod
from incidents.selectors.charges import charged_to, check_code
from incidents.services import records
from office.data.writing import require, save, write
from office.models import User
from office.rules.roles import Action


@dataclass(frozen=True)
class Coded:
    charge: ChargeCode
    warnings: list[str]  # of how it does not suit the incident


def add_charge_code(*, by: User | None, incident_id: int, code: str) -> Coded:
    with write():
        return _store(
            ChargeCode(incident=_editable(incident_id, by), happened_at=timezone.now(), entered_by=by),
            code,
            by,
        )


def correct_charge_code(*, by: User | None, charge_id: int, code: str) -> Coded:
    with write():
        return _store(_standing(charge_id, by), code, by)


def withdraw_charge_code(*, by: User | None, charge_id: int) -> ChargeCode:
    with write():
        charge = _standing(charge_id, by)
        charge.withdrawn_at = timezone.now()
        save(charge, by=by, reason="Withdrawn")
        _note(charge, f"Charge code {charge} withdrawn", by)
    return charge


def _editable(incident_id: int, by: User | None) -> Incident:
    incident = records.fresh(incident_id)
    require(by, Action.EDIT_INCIDENTS, incident.center)
    return incident


def _standing(charge_id: int, by: User | None) -> ChargeCode:
    charge = ChargeCode.objects.get(pk=charge_id)
    charge.incident = _editable(charge.incident_id, by)
    if charge.withdrawn_at:
        raise ValidationError("This code is withdrawn already. Add it again if it is needed.")
    return charge


def _store(charge: ChargeCode, typed: str, by: User | None) -> Coded:
    incident, result = charge.incident, check_code(typed, charged_to(charge.incident))
    if incident.charge_method == ChargeMethod.MEMBERS:
        raise ValidationError(
            {
                "code": "This complex charges to its fires' codes. Add it to a fire, or change the charge method first."
            }
        )
    if result.errors or result.activity is None:
        raise ValidationError({"code": list(result.errors.values())})
    if incident.charge_codes.filter(code=result.code, withdrawn_at=None).exclude(pk=charge.pk).exists():
        raise ValidationError({"code": f"{incident.name} has this code already."})
    instead = f", instead of {charge.code}" if charge.pk else ""
    charge.code, charge.activity_id = result.code, result.activity.id
    save(charge, by=by)
    _note(charge, f"Charge code {charge} ({result.activity}){instead}", by)
    return Coded(charge, result.warnings)


def _note(charge: ChargeCode, text: str, by: User | None) -> None:
    records.store(charge.incident, by=by, reason=text)
    records.log(charge.incident, f"{text}.", by=by)
