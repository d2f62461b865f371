from incidents.models import ChargeActivity, Incident
from incidents.rules import charges


def charged(*, name: str = "", category: str = "", fire_code: str = "") -> charges.Charged:
    """All the all-hazard types are one, AH, to the cost coding tables."""
    return charges.Charged(name, category.partition("-")[0], fire_code)


def charged_to(incident: Incident) -> charges.Charged:
    return charged(name=incident.name, category=incident.category_id, fire_code=incident.fire_code)


def check_code(typed: str, meant_for: charges.Charged) -> charges.CodeCheck:
    activities = [activity.rule for activity in ChargeActivity.objects.filter(is_active=True)]
    return charges.check(typed, activities, meant_for)
