from datetime import timedelta

import pytest

from dispatch.services.neighborhood import withdraw
from preparedness.models import Activation
from preparedness.services.activations import activate
from tests.dispatch.helpers import center, coded_fire, resource, send
from tests.dispatch.steps import refused, told
from tests.forms import resend
from tests.helpers import Script, t, words
from tests.preparedness.helpers import declare

pytestmark = pytest.mark.usefixtures("evening")


@pytest.mark.failure("unrecorded-change")
def test_mac_support_is_switched_on_staffed_and_switched_off(by_page, evening):
    early = by_page.post("/activations/new/", {"what": "mac:UT-GBC", "location": "Room 2"}, follow=True)
    assert "usually activated from level 3" in words(early)
    assert "MAC support is active" in told("NV-EIC")
    assert "is on record from Jul 22" in words(by_page.post("/activations/new/", {"what": "mac:UT-GBC"}))
    address = Activation.objects.get().get_absolute_url()
    seat = {"name": "<b>Day desk", "position": "MAC coordinator"}
    assert "cannot come before" in words(by_page.post(f"{address}roster/", seat | {"last_date": "7/21/2026"}))
    by_page.post(f"{address}roster/", seat | {"last_date": "8/4"})
    assert "<b>Day desk MAC coordinator Jul 22 to Aug 4" in words(by_page.get(address))
    assert "Active: MAC support" in words(by_page.get("/briefings/morning/"))

    evening.shift(timedelta(days=2))
    by_page.post(f"{address}end/")
    assert "until Jul 24 1710 MDT" in words(by_page.get(address))
    assert "MAC support has ended" in told("NV-EIC")
    assert "Active:" not in words(by_page.get("/level/"))


def test_a_centers_manager_expands_only_their_own_center(api, pages, manager, dispatcher, by_api):
    own = Script(api(manager))
    for script, body in [
        (own, {"kind": "mac"}),
        (own, {"kind": "expanded", "center": "NV-EIC"}),
        (Script(api(dispatcher)), {"kind": "expanded", "center": "UT-NUC"}),
    ]:
        script.post("activations", 403, **body)
    made = own.post("activations", 201, kind="expanded", center="UT-NUC", starts_at="7/23 0600")
    assert (made["standing"], "Expanded dispatch, UT-NUC is planned" in told("UT-GBC")) == ("planned", True)
    assert told("NV-EIC") == ""
    its = f"activations/{made['id']}"
    assert "ends_at" in own.patch(its, 400, ends_at="2026-07-22T06:00")
    assert own.patch(its, ends_at="7/30 1800")["ends_at"]
    seat = own.post("activation-seats", 201, activation=made["id"], name="Day desk", position="EDSP")
    assert seat["first_date"] == "2026-07-23"
    own.patch(f"activation-seats/{seat['id']}", is_removed=True)
    assert "Nobody is on the roster" in words(pages(manager).get(f"/{its}/"))
    assert own.get(f"{its}/history")["count"] == 4

    declare(3)
    mac = by_api.post("activations", 201, kind="mac")
    assert (mac["center"], mac["warnings"]) == ("UT-GBC", [])
    own.post(f"activations/{mac['id']}/end", 403)
    own.post("activation-seats", 403, activation=mac["id"], name="Day desk", position="EDSP")
    assert pages(manager).post(f"/activations/{mac['id']}/end/").status_code == 403
    assert own.all("activations", "kind", center="utnuc") == ["expanded"]


def test_a_center_with_a_cimt_is_advised_to_expand_until_it_has(pages, manager):
    page = pages(manager)
    send(coded_fire(), resource("Team 1", "CIMT", "UT-GBC"))
    assert "Consider expanded dispatch UT-NUC has a CIMT on Juniper" in words(page.get("/activations/"))
    made = resend(page, "/activations/new/?what=expanded:UT-NUC")
    assert "three support dispatchers" in words(page.get(made.url))
    assert "Consider expanded dispatch" not in words(page.get("/activations/"))


def test_mac_support_is_a_ground_for_withdrawal_only_while_it_is_active(office):
    grounds, begins_at = {"ground": "mac", "group_approval": "The chair"}, t("2026-07-23 06:00-06")
    activate(by=None, kind="expanded", center=center("UT-NUC"))
    activate(by=None, kind="mac", starts_at=begins_at)
    with refused("MAC support is not active then"):
        withdraw(by=None, **grounds)
    assert withdraw(by=None, starts_at=begins_at, **grounds).is_approved
