import pytest

from dispatch.services.amending import update_request
from dispatch.services.ordering import order_resources
from dispatch.services.tours import order_replacement
from incidents.services.charges import add_charge_code, withdraw_charge_code
from tests.dispatch.days import sent
from tests.dispatch.helpers import coded_fire, kind, order
from tests.helpers import fire

pytestmark = pytest.mark.usefixtures("clock")


def warned(incident, **need):
    return " ".join(order_resources(by=None, incident_id=incident.pk, type=kind("ENG3"), **need).warnings)


def test_the_longest_code_of_the_tables_goes_on_a_request():
    juniper, code = coded_fire(), "18XA1125TR AAK4004401 AF2001010.999900 261A00 WBS AF.SPFAX60000.00000"
    charge = add_charge_code(by=None, incident_id=juniper.pk, code=code).charge
    assert order(juniper).charge_code == charge.code
    assert len(charge.code) > 60


def test_a_withdrawn_code_goes_on_no_later_request_nor_on_a_replacement():
    juniper = coded_fire()
    charge = add_charge_code(by=None, incident_id=juniper.pk, code="LF2000000 AB13").charge
    out = sent(to=juniper)
    assert out.request.charge_code == "LF2000000 AB13"
    withdraw_charge_code(by=None, charge_id=charge.pk)
    assert order(juniper).charged_to == juniper.fire_code
    assert order_replacement(by=None, assignment_id=out.pk).requests[0].charge_code == ""
    assert "no longer uses LF2000000 AB13" in warned(juniper, charge_code="LF2000000 AB13")


def test_a_typed_code_is_checked_against_the_federal_tables_unless_the_fire_is_the_state_s():
    juniper = coded_fire()
    assert warned(juniper) == warned(juniper, charge_code=f"LF2000000 {juniper.fire_code}") == ""
    for code in ("x", "LF3100000 XX99"):
        assert f"Check the charge code {code}." in warned(juniper, charge_code=code)
    assert (
        "Check the charge code y."
        in update_request(by=None, request_id=order(juniper).pk, charge_code="y").warnings[0]
    )
    assert warned(fire("Sage", protecting_unit="UT-NWS"), charge_code="NW-0042") == ""


def test_a_preposition_with_no_code_at_all_is_warned_of():
    assert "has no FireCode or charge code" in warned(fire("Staging", category="PP"))
