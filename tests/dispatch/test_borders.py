"""Ordering across the area's border, and for a fire on a boundary."""

from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from dispatch.services.filling import Visitor
from dispatch.services.neighborhood import save_agreement
from incidents.services.borders import declare_border_fire, end_border_fire, update_border_fire
from tests.dispatch.helpers import center, coded_fire, now, order, resource, send, trail
from tests.dispatch.steps import (
    EVERY_PERMISSION,
    GACC,
    fill,
    inbox,
    outbox,
    place,
    refused,
    send_on,
    told,
    unable,
)
from tests.helpers import person, t

pytestmark = pytest.mark.usefixtures("office", "evening")

NOW = t("2026-07-22 17:10-06")
CONCURRENCES = ("originating_concurred_at", "neighbor_concurred_at", "nicc_concurred_at")


def agreement(by=None, **facts):
    """Between Moab and Grand Junction, across the Colorado line."""
    usual = {"center": center("UT-MFC"), "outside_center": "CO-GRC", "other_gacc": "RMCC"}
    return save_agreement(
        by=by, **usual | {"document": "Operating plan", "first_date": date(2026, 1, 1)} | facts
    )


def moab_s(name="Mesa", **facts):
    return coded_fire(name, center="UT-MFC", protecting_unit="UT-MLF", **facts)


@pytest.fixture
def moab(office):
    return person("dispatcher", "UT-MFC")


def test_an_adjoining_center_is_ordered_from_only_while_a_written_agreement_is_in_force(evening):
    request, nuc_s = order(moab_s()), order(coded_fire())
    with refused("no written agreement") as refusal:
        place(request, "CO-GRC")
    assert refusal.value.offer == GACC
    for other in (person("dispatcher", "UT-MFC"), person("center_manager", "UT-NUC")):
        with refused(kind=PermissionDenied):
            agreement(by=other)
    agreement(
        by=person("center_manager", "UT-MFC"), first_date=date(2026, 7, 23), last_date=date(2026, 7, 24)
    )
    assert "Operating plan" in told(GACC)
    evening.move_to(t("2026-07-22 23:59-06"))
    with refused("no written agreement"):
        place(request, "CO-GRC")
    for at in ("2026-07-23 00:00-06", "2026-07-24 23:59-06"):
        evening.move_to(t(at))
        assert place(request, "CO-GRC").is_with == "CO-GRC"
        assert (inbox("UT-MFC"), outbox("UT-MFC")) == ([], [request])
        unable(request)
    for asking, to in ((nuc_s, "CO-GRC"), (request, "CO-MTC")):
        with refused("no written agreement"):
            place(asking, to)
    evening.move_to(t("2026-07-25 00:00-06"))
    with refused("no written agreement"):
        place(request, "CO-GRC")


def test_a_national_resource_crosses_either_way_only_with_the_sending_gacc_s_approval(moab):
    agreement()
    coming = order(moab_s(), "CR1", by=moab, place_with="CO-GRC")
    going = order(moab_s("Theirs", other_gacc="RMCC"), "CR1", by=moab)
    for request, crew in ((coming, Visitor("Rim IHC")), (going, resource("Arch IHC", "CR1", at="UT-MFC"))):
        with refused("sending GACC's approval"):
            fill(request, crew, by=moab)
        fill(request, crew, by=moab, gacc_approval="Their crew desk")
        assert "Their crew desk" in trail(request)[-1]
    engine = fill(order(coming.incident, place_with="CO-GRC"), Visitor("E-611"), by=moab).resource
    assert (engine.home, engine.other_gacc) == ("CO-GRC", "RMCC")


def test_a_center_sends_across_only_its_own_and_only_where_its_agreement_reaches(moab, dispatcher):
    theirs, far = moab_s("Theirs", other_gacc="RMCC"), moab_s("Far", other_gacc="SWCC")
    with refused("Border agreement", PermissionDenied):
        order(theirs, by=moab)
    agreement()
    for who, incident in ((moab, far), (dispatcher, theirs)):
        with refused("Border agreement", PermissionDenied):
            order(incident, by=who)
    request = order(theirs, by=moab)
    with refused("Border agreement") as refusal:
        place(request, "UT-NUC", by=moab)
    assert refusal.value.offer == GACC
    assert fill(request, resource(at="UT-MFC"), by=moab).adjoining_center == "CO-GRC"


def test_what_came_in_under_an_agreement_goes_no_further_than_the_adjoining_center(moab):
    agreement()
    came = fill(order(moab_s(), place_with="CO-GRC"), Visitor("E-611"))
    came = send_on(came, moab_s("Butte"), by=moab, permissions=EVERY_PERMISSION)
    for further in (coded_fire(), moab_s("Far", other_gacc="SWCC")):
        with refused("no further than UT-MFC"):
            send_on(came, further, permissions=EVERY_PERMISSION)


@pytest.mark.parametrize("how", ["filled", "reassigned"])
def test_what_went_out_under_an_agreement_goes_no_further_than_the_adjoining_center(moab, how):
    agreement()
    theirs, engine = moab_s("Theirs", other_gacc="RMCC"), resource(at="UT-MFC")
    if how == "filled":
        went = fill(order(theirs, by=moab), engine, by=moab)
    else:
        went = send_on(send(moab_s(), engine), theirs, by=moab, permissions=EVERY_PERMISSION)
    far = moab_s("Far", other_gacc="SWCC")
    with refused("no further than CO-GRC"):
        send_on(went, far, permissions=EVERY_PERMISSION)
    back_home = send_on(went, moab_s("Butte"), by=moab, permissions=EVERY_PERMISSION)
    assert send_on(back_home, far, permissions=EVERY_PERMISSION).request.incident == far


def test_a_fire_on_the_line_between_two_centers_opens_that_channel_alone():
    juniper = coded_fire()
    request = order(juniper)
    border = declare_border_fire(by=None, incident_id=juniper.pk, neighbor_center=center("UT-CDC"))
    for asking, to in ((request, "NV-SFC"), (order(coded_fire("Other")), "UT-CDC")):
        with refused("not a neighbor"):
            place(asking, to)
    assert place(request, "UT-CDC").is_with == "UT-CDC"
    unable(request)
    end_border_fire(by=None, border_id=border.pk)
    with refused("not a neighbor"):
        place(request, "UT-CDC")


def test_the_other_gacc_is_ordered_from_only_once_all_three_concur_on_one_ordering_point(moab):
    mesa = moab_s()
    border = declare_border_fire(by=None, incident_id=mesa.pk, neighbor_gacc="RMCC")
    direct, through_ours = order(mesa), order(mesa, place_with="GACC")
    agreed = {"ordering_point": "UT-MFC", **dict.fromkeys(CONCURRENCES, NOW)}
    for lacking in agreed:
        update_border_fire(
            by=None, border_id=border.pk, **agreed | {lacking: "" if "point" in lacking else None}
        )
        for request in (direct, through_ours):
            with refused():
                place(request, "RMCC")
    update_border_fire(by=None, border_id=border.pk, **agreed)
    for elsewhere in ("SWCC", "NICC"):
        with refused():
            place(direct, elsewhere)
    assert place(direct, "RMCC", by=moab).is_with == place(through_ours, "RMCC").is_with == "RMCC"
    assert fill(direct, Visitor("E-611", "CO-GRD"), by=moab).resource.other_gacc == "RMCC"
    assert place(unable(through_ours), "NICC").is_with == "NICC"


def test_for_a_border_fire_that_began_in_the_other_area_our_gacc_does_not_order_from_nicc(moab):
    theirs = moab_s("Theirs", other_gacc="RMCC")
    agreed = {"ordering_point": "UT-MFC", **dict.fromkeys(CONCURRENCES, NOW)}
    declare_border_fire(by=None, incident_id=theirs.pk, neighbor_gacc="GBCC", **agreed)
    assert order(theirs, by=moab, place_with="RMCC").is_with == "RMCC"
    request = order(theirs, by=moab, place_with="GACC")
    with refused("only its own GACC"):
        place(request, "NICC")
    fill(request, resource(at="ID-BDC"))
    assert now(request).state == "filled"
