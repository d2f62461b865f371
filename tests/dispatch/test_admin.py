"""The reference lists, as an admin edits them."""

import pytest

from dispatch.models import DispatchSettings, DrawdownRow, ResourceType
from tests.dispatch.helpers import center, coded_fire, order
from tests.dispatch.steps import refused
from tests.forms import resend
from tests.helpers import nothing_changes, words


@pytest.fixture
def edit(admin, pages):
    """Opens a form, types these, and saves."""
    client = pages(admin)

    def run(address, **typed):
        return resend(client, f"/admin/{address}/", typed)

    return run


def test_a_neighbor_is_another_local_center_and_the_change_holds_both_ways(edit):
    nuc, sfc = center("UT-NUC"), center("NV-SFC")
    address = f"office/center/{nuc.pk}/change"
    with nothing_changes():
        assert "UT-NUC is not its own neighbor" in words(edit(address, neighbors=[nuc.pk]))
        assert "UT-GBC cannot be a neighbor" in words(edit(address, neighbors=[center("UT-GBC").pk]))
    assert edit(address, neighbors=[sfc.pk]).status_code == 302
    assert order(coded_fire(center="NV-SFC"), place_with="UT-NUC").holder == nuc
    theirs = coded_fire("Sage", center="NV-EIC")
    with refused("not a neighbor"):
        order(theirs, place_with="UT-NUC")


def test_a_new_type_takes_no_other_type_s_name_and_only_a_code_that_the_209_has(edit):
    address = "dispatch/resourcetype/add"
    grader = {"code": "GRDR", "name": "Road grader", "catalog": "E"}
    assert "“Dozers” names the type DOZR" in words(edit(address, **grader, other_names="Blade; Dozers"))
    assert "CHPR is not one of" in words(edit(address, **grader, ics209_type="CHPR"))
    assert edit(address, **grader, other_names="Blade").status_code == 302
    assert ResourceType.objects.get(pk="GRDR").names == ["Road grader", "Blade"]
    assert edit("dispatch/resourcetype/DOZR/change", head_count=3).status_code == 302


def test_a_drawdown_row_takes_the_catalog_s_codes_as_people_type_them(edit):
    address = f"dispatch/drawdownrow/{DrawdownRow.objects.get(name='T1 IHC').pk}/change"
    assert "The catalog has no type CR9" in words(edit(address, types="CR1, CR9"))
    assert edit(address, types="cr1, CR2").status_code == 302
    assert DrawdownRow.objects.values_list("types", "states").get(name="T1 IHC") == (["CR1", "CR2"], [])


def test_the_days_off_of_agencies_are_checked_and_can_be_emptied(edit):
    address = "dispatch/dispatchsettings/1/change"
    assert "Give each agency 0 to 30 days" in words(edit(address, days_off_by_agency='{"NPS": "two"}'))
    for typed, stored in (('{"NPS": 2}', {"NPS": 2}), ("", {})):
        assert edit(address, days_off_by_agency=typed).status_code == 302
        assert DispatchSettings.current().days_off_by_agency == stored
