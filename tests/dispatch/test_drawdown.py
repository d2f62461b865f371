import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse
from django.utils import timezone
from hypothesis import given
from hypothesis import strategies as st

from dispatch.rules.drawdown import Line
from dispatch.selectors.drawdown import drawdown
from dispatch.services.filling import fill_request
from dispatch.services.guards import WrongChannel
from dispatch.services.neighborhood import set_local_drawdown
from dispatch.services.ordering import order_resources
from dispatch.services.resources import update_resource
from dispatch.services.statuses import set_availability
from dispatch.views.board import board_panels
from office.models import Alert
from office.services.levels import set_level
from tests.dispatch.helpers import center, coded_fire, kind, now, order, resource
from tests.helpers import person, words

ON_CALL, ALLOWED = "On Call", "As allowed"
# Chapter 10, by a type that each row counts: the cells for levels 1 to 5, their low ends, and the number hosted.
TABLE = {
    "CIMT": ([*[ON_CALL] * 4, "On Call / Staged"], [None] * 5, 6),
    "IMT3": ([*[ON_CALL] * 4, "On Call / Staged"], [None] * 5, 5),
    "CR1": (["0 - 2", "1 - 3", "2 - 5", ALLOWED, ALLOWED], [0, 1, 2, None, None], 12),
    "CR2IA": (["0 - 2", "1 - 3", "4 - 7", ALLOWED, ALLOWED], [0, 1, 4, None, None], 27),
    "LAT": (["0 - 1", "0 - 2", "3/as allowed", ALLOWED, ALLOWED], [0, 0, 3, None, None], 0),
    "VLAT": (["0 - 1", "0 - 2", "3/as allowed", ALLOWED, ALLOWED], [0, 0, 3, None, None], 0),
    "SEAT": (["2", "2-3", "3-4", "4", "5 / as allowed"], [2, 2, 3, 4, 5], 12),
    "FWAT": (["0 - 2", "2 - 4", "5 - 7", "9 + CWN", "9 + CWN"], [0, 2, 5, 9, 9], 9),
    "LEAD": ([ALLOWED] * 5, [None] * 5, 0),
    "ASM": ([ALLOWED] * 5, [None] * 5, 0),
    "HEL1": (["0 - 1", "1 - 2", "3", "4 / as allowed", "4 / as allowed"], [0, 1, 3, 4, 4], 8),
    "HEL2": (["0 - 1", "1 - 2", "2-3", "4 / as allowed", "4 / as allowed"], [0, 1, 2, 4, 4], 8),
    "SMKJ": (["0 - 1", "2 - 3", "3", "3", "3"], [0, 2, 3, 3, 3], None),
    "JUMP": ([""] * 5, [None] * 5, 6),
}


def bare(text):
    return text.casefold().replace(" ", "")


def lines_for(code):
    return [line for line in drawdown(timezone.now()).lines if code in line.types]


def warned(incident, *sent, by=None, **need):
    ids = [each.pk for each in sent]
    done = order_resources(by=by, incident_id=incident.pk, type=sent[0].type, resource_ids=ids, **need)
    return [warning for warning in done.warnings if "Drawdown" in warning]


@pytest.mark.failure("table-edge")
def test_every_cell_is_chapter_10s_at_the_level_in_force(desk, dispatcher, api, evening):
    script = api(dispatcher)
    for place in range(5):
        evening.shift(60)
        set_level(by=None, level=place + 1)
        lines = script.get("/api/v1/drawdown/").json()["lines"]
        found = {
            (c, bare(each["cell"]), each["keep"], each["hosted"]) for each in lines for c in each["types"]
        }
        assert found == {
            (code, bare(cells[place]), keeps[place], hosted) for code, (cells, keeps, hosted) in TABLE.items()
        }
        page = bare(words(desk.get(reverse("drawdown"))))
        assert [code for code, (cells, _, _) in TABLE.items() if bare(cells[place]) not in page] == []


@given(st.integers(0, 12), st.integers(0, 5), st.integers(1, 15))
def test_a_fill_warns_exactly_when_it_leaves_fewer_than_the_low_end(low, span, available):
    line = Line("Crews", frozenset({"CR1"}), f"{low} - {low + span}", available)
    assert bool(line.warning_for_one_more()) == (available - 1 < low)
    assert line.is_below == (available < low)
    assert not Line("Crews", frozenset({"CR1"}), ALLOWED, available).warning_for_one_more()


def test_the_warning_comes_before_a_fill_and_with_it_and_stops_nothing(desk, dispatcher, api):
    set_level(by=None, level=3)
    juniper, script = coded_fire(), api(dispatcher)
    first, second, *_ = (resource(f"Crew {n}", "CR1") for n in range(3))
    set_availability(by=None, resource_id=resource("Resting", "CR1").pk, status="unavailable")
    update_resource(by=None, resource_id=resource("Disbanded", "CR1").pk, is_active=False)
    waiting = order(juniper, "CR1")

    def forewarned():
        shown = (
            script.get("/api/v1/requests/available/", {"incident": juniper.pk, "type": "CR1"}),
            desk.get(reverse("incident-available", args=[juniper.pk]), {"type": "CR1"}),
            desk.get(waiting.get_absolute_url()),
        )
        return {"Drawdown of " in words(each) for each in shown}

    assert (forewarned(), warned(juniper, first)) == ({False}, [])
    assert forewarned() == {True}
    [warning] = fill_request(by=dispatcher, request_id=waiting.pk, resource_id=second.pk).warnings
    assert "T1 IHC: this leaves 1 " in warning
    assert [(line.available, line.is_below) for line in lines_for("CR1")] == [(1, True)]


def test_seats_count_by_the_state_where_they_are(office):
    juniper = coded_fire()
    utah = [resource(f"T-80{n}", "SEAT") for n in range(4)]
    for n, at in enumerate(["NV-EIC", "NV-SFC", "ID-BDC"]):
        resource(f"T-81{n}", "SEAT", at)
    update_resource(by=None, resource_id=utah.pop().pk, center=center("NV-EIC"))

    counted = {line.state: (line.available, line.is_below) for line in lines_for("SEAT")}
    assert counted == {"ID": (1, True), "NV": (3, False), "UT": (3, False)}
    [warning] = warned(juniper, *utah[:2])
    assert "SEAT: this leaves 1 available in UT" in warning


def test_a_center_sets_its_own_level_and_the_gacc_is_told(dispatcher):
    juniper, engines = coded_fire(), [resource(f"E-{n}") for n in range(5)]
    resource("Elko's", at="NV-EIC")

    def keep(count, by=dispatcher):
        set_local_drawdown(by=by, center=center("UT-NUC"), type=kind("ENG3"), keep=count, reason="Red flag")

    with pytest.raises(PermissionDenied):
        keep(4, by=person("dispatcher", "NV-EIC"))
    with pytest.raises(ValidationError):
        keep(-1)
    keep(4)
    assert "UT-NUC keeps 4 Engine, Type 3: Red flag" in Alert.objects.get(center__code="UT-GBC").title

    assert warned(juniper, engines[0], is_initial_attack=False) == []
    assert "leaves 3" in warned(juniper, engines[1], is_initial_attack=False)[0]
    assert warned(juniper, engines[2], is_initial_attack=True) == []  # which is what they are kept for
    keep(0)
    assert warned(juniper, engines[3], is_initial_attack=False) == []
    assert Alert.objects.filter(center__code="UT-GBC").count() == 2


def test_ready_reserve_is_held_above_drawdown_and_only_the_gacc_sends_it(dispatcher):
    set_level(by=None, level=2)
    juniper, coordinator = coded_fire(), person("gacc_coordinator")
    held, other = resource("Logan", "CR1"), resource("Alta", "CR1")
    with pytest.raises(PermissionDenied):
        update_resource(by=dispatcher, resource_id=held.pk, in_ready_reserve=True)
    update_resource(by=coordinator, resource_id=held.pk, in_ready_reserve=True)
    assert "ready reserve" in Alert.objects.get(center__code="UT-NUC").title
    assert [(line.available, line.in_reserve) for line in lines_for("CR1")] == [(1, 1)]

    with pytest.raises(PermissionDenied):
        update_resource(by=dispatcher, resource_id=held.pk, in_ready_reserve=False)
    with pytest.raises(WrongChannel) as refusal:
        warned(juniper, held, by=dispatcher)
    assert refusal.value.offer == "UT-GBC"
    assert warned(juniper, other, by=dispatcher)

    request = order(juniper, "CR1", by=dispatcher, place_with=refusal.value.offer)
    fill_request(by=coordinator, request_id=request.pk, resource_id=held.pk)
    assert (now(held).status, now(held).in_ready_reserve) == ("committed", False)


def test_the_board_shows_the_rows_of_types_that_are_listed_and_a_center_only_its_own_state_s(office):
    def shown(*codes):
        return [
            (line.name, line.state)
            for line in board_panels([center(code) for code in codes])["drawdown_lines"]
        ]

    resource()
    assert shown() == []
    resource("T-801", "SEAT"), resource("T-802", "SEAT", "NV-EIC")
    assert (sorted(shown()), shown("UT-NUC")) == ([("SEAT", "NV"), ("SEAT", "UT")], [("SEAT", "UT")])
