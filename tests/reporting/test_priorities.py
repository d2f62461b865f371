from datetime import date, timedelta

import pytest
from django.utils import timezone

from office.services.levels import set_level
from reporting.models import Ranking
from reporting.priorities.obligations import ranking_obligations
from reporting.priorities.selectors import worksheet
from reporting.priorities.services import keep_ranking
from tests.helpers import grouped, nothing_changes, person, t, words
from tests.reporting.helpers import approve, center, large_fire

pytestmark = pytest.mark.usefixtures("evening")


@pytest.fixture
def fires(office, evening):
    made = {
        "Remote": large_fire("Remote", acres=9000, latitude=40.1),
        "Homes": large_fire("Homes", latitude=40.2),
        "Elko": large_fire("Elko", center="NV-EIC", protecting_unit="NV-EKD", latitude=40.3),
    }
    approve(made["Remote"])
    approve(
        made["Homes"],
        single_residences_threatened=30,
        threat_management=["evacuation_in_progress"],
        needs_24h="Crews",
    )
    approve(made["Elko"], threats_48h="A power line")
    return made


def names(code):
    return [
        each.incident.name
        for each in worksheet(center(code), timezone.now().date(), timezone.now()).candidates
    ]


def kept(ranking):
    return [(each["name"], each["total"]) for each in ranking.fires]


def test_the_worksheet_lists_open_209s_and_proposes_an_order_from_them(fires, desk):
    large_fire("Unreported", latitude=41)
    approve(large_fire("Over", latitude=41.2), report="final")
    assert (names("UT-GBC"), names("UT-NUC")) == (["Homes", "Elko", "Remote"], ["Homes", "Remote"])
    assert "Threats: 30 structures. Needs: Crews" in words(desk.get("/priorities/"))
    approve(grouped(fires["Homes"], fires["Remote"]))
    assert names("UT-NUC") == ["Geyser Complex"]


def test_people_decide_the_center_and_the_gacc_apart_and_each_day_is_kept(fires, desk, pages, evening):
    remote, homes = fires["Remote"].pk, fires["Homes"].pk
    desk.post("/priorities/", {"version": 0, "fire": [remote, homes], f"cost-{remote}": "3"})
    assert kept(Ranking.objects.get()) == [("Remote", 8), ("Homes", 14)]
    assert names("UT-GBC") == ["Homes", "Elko", "Remote"]
    assert "UT-NUC (its no. 1)" in words(pages(person("intel_coordinator")).get("/priorities/"))
    evening.shift(timedelta(days=1))
    approve(large_fire("New", latitude=41), single_residences_threatened=99)
    assert names("UT-NUC") == ["Remote", "Homes", "New"]
    with nothing_changes():
        proposed = desk.post("/priorities/", {"version": 0, "fire": [remote, homes], "propose": "1"})
    assert [each.incident.name for each in proposed.context["sheet"].candidates] == ["Homes", "New", "Remote"]
    desk.post("/priorities/", {"version": 0, "fire": [homes]})
    assert [ranking.day for ranking in Ranking.objects.all()] == [date(2026, 7, 23), date(2026, 7, 22)]
    assert kept(desk.get("/priorities/?day=7/22").context["ranking"]) == [("Remote", 8), ("Homes", 14)]


@pytest.mark.failure("two-editors")
def test_an_order_kept_meanwhile_is_shown_and_not_overwritten(fires, desk):
    order = [fires["Remote"].pk, fires["Homes"].pk]
    assert {desk.post("/priorities/", {"version": 0, "fire": order}).status_code for _ in range(2)} == {302}
    with nothing_changes():
        clash = desk.post("/priorities/", {"version": 0, "fire": order[::-1]})
        assert desk.post("/priorities/?center=UT-GBC", {"version": 0, "fire": order}).status_code == 403
    assert "kept another order while you were ranking: Remote (6), Homes (14)" in words(clash)
    assert [each.incident.name for each in clash.context["sheet"].candidates] == ["Homes", "Remote"]


def test_the_api_ranks_and_refuses_what_the_page_cannot_send(fires, api, evening):
    client, remote = api(person("intel_coordinator")), fires["Remote"].pk
    with nothing_changes():
        for wrong in (
            {"incident": 999},
            {"incident": remote, "scores": {"life": 2}},
            {"incident": remote, "scores": {"x": 1}},
        ):
            assert (
                client.post("/api/v1/priorities/", {"center": "UT-GBC", "fires": [wrong]}).status_code == 400
            )
    made = client.post("/api/v1/priorities/", {"center": "UT-GBC", "fires": [{"incident": remote}]})
    address = f"/api/v1/priorities/{made.data['id']}/"
    assert [each["name"] for each in made.data["fires"]] == ["Remote", "Homes", "Elko"]
    assert client.post("/api/v1/priorities/", {"center": "UT-GBC"}).status_code == 400
    assert client.get("/api/v1/priorities/worksheet/?center=UT-GBC").data["proposed"][-1] == remote
    changed = client.patch(address, made.json() | {"by_scores": True}, HTTP_IF_MATCH=made["ETag"])
    assert [each["name"] for each in changed.data["fires"]] == ["Homes", "Elko", "Remote"]
    assert Ranking.history.count() == 2
    evening.shift(timedelta(days=1))
    assert "stays as it was kept" in words(client.patch(address, {}, HTTP_IF_MATCH=changed["ETag"]))


def test_the_gacc_is_asked_to_rank_until_the_evening_summary_goes_out(office, evening):
    def asked(hour="19:59"):
        return [(line.reasons[0], line.due_at) for line in ranking_obligations(t(f"2026-07-22 {hour}-06"))]

    approve(large_fire("One")), approve(large_fire("Two", latitude=41))
    assert asked() == []
    set_level(by=None, level=3)
    assert (asked(), asked("20:00")) == (
        [("2 fires with an open 209 not ranked today", t("2026-07-22 20:00-06"))],
        [],
    )
    keep_ranking(by=None, center=center("UT-GBC"), version=0, order=None, scores={})
    assert asked() == []
    approve(large_fire("Three", latitude=40.6))
    assert asked()[0][0].startswith("1 fire ")
