"""Whether a request's charge code can be used."""

from dispatch.models import ResourceRequest
from incidents.models import ChargeCode, Incident
from incidents.selectors.charges import charged_to, check_code


def _is_given_up(incident: Incident, code: str) -> bool:
    """The incident had it, and has withdrawn or corrected it."""
    was_its_own = ChargeCode.history.filter(incident=incident, code__iexact=code).exists()
    return was_its_own and not incident.charge_codes.filter(code__iexact=code, withdrawn_at=None).exists()


def code_to_carry(request: ResourceRequest) -> str:
    """For a later request of its incident."""
    code = request.charge_code
    return "" if not code or _is_given_up(request.incident, code) else code


def doubts_about_the_code(request: ResourceRequest) -> list[str]:
    incident, code, funding = request.incident, request.charge_code, request.funding
    if not (funding.has_code or funding.is_suppression):
        return [f"Cost coding: {incident.name} has no FireCode or charge code to charge this to."]
    if not code or code.upper() == incident.fire_code:
        return []
    if _is_given_up(incident, code):
        return [f"Cost coding: {incident.name} no longer uses {code}."]
    if (
        not (incident.in_area and funding.is_in_the_tables)
        or incident.charge_codes.filter(code=code).exists()
    ):
        return []
    found = check_code(code, charged_to(incident))
    return [f"Check the charge code {code}. {doubt}" for doubt in (*found.errors.values(), *found.warnings)]
