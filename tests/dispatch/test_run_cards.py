from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connection
from django.template.loader import render_to_string
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from dispatch.models import RunCardLine
from dispatch.rules.run_cards import Zone, card_level, contacts_in, likely_zone
from dispatch.selectors.run_cards import propose
from dispatch.services.neighborhood import set_local_drawdown, withdraw
from dispatch.services.resources import update_resource
from dispatch.services.run_cards import save_card, save_zone, send_card
from dispatch.services.statuses import set_availability
from incidents.models import LogEntry
from incidents.rules.locations import Point
from office.models import OutboxEmail
from tests.dispatch.helpers import center, coded_fire, kind, resource, status_of
from tests.forms import form_on, values_of
from tests.helpers import change, nothing_changes, person, words

NOTIFY = "Duty officer, 555-0100\nFire warden <warden@example.org>"


def zone_of(name="West Desert", at="UT-NUC", **facts):
    return save_zone(by=None, center=center(at), name=name, **facts)


def card_of(zone, level, *named, **counts):
    lines = [RunCardLine(type=kind(code), count=count) for code, count in counts.items()]
    lines += [RunCardLine(resource=each) for each in named]
    return save_card(by=None, zone=zone, danger_level=level, lines=lines, notify=NOTIFY)


def test_a_card_holds_from_its_level_up_to_the_next_card():
    assert [card_level(level, [2, 4]) for level in range(1, 6)] == [None, 2, 2, 4, 4]


def test_the_protecting_unit_chooses_the_zone_and_then_the_distance():
    west, east = Zone(1, ["UT-WDD"], Point(40, -113)), Zone(2, ["UT-UWF"], Point(40, -111))
    in_the_east = Point(40, -111.2)
    assert likely_zone([west, east], unit="UT-WDD", fire=in_the_east) == 1
    assert likely_zone([west, east], unit="UT-NWS", fire=in_the_east) == 2
    assert likely_zone([west, east], unit="UT-NWS", fire=None) is None


def test_a_contact_with_no_address_is_a_call():
    found = contacts_in("Duty officer @ 555-0100\n\n Warden (a@example.org), b@example.org.\n")
    assert [each.addresses for each in found] == [(), ("a@example.org", "b@example.org")]


def test_one_action_sends_the_nearest_by_open_channels_and_notifies(dispatcher):
    fire, zone = coded_fire(latitude=40.5, longitude=-112.0), zone_of()
    at_the_fire = {"latitude": 40.5, "longitude": -112.0}
    own, neighbors = resource("E-1"), resource("E-2", at="NV-EIC")
    held = resource("E-3", **at_the_fire)
    update_resource(by=None, resource_id=held.pk, in_ready_reserve=True)
    passed_over = [
        held,
        resource("E-4", at="NV-SFC", **at_the_fire),
        resource("E-5", at="UT-RFC", **at_the_fire),
    ]
    withdraw(by=None, center=center("UT-RFC"), ends_at=timezone.now() + timedelta(days=1))
    dozer = resource("Dozer 1", "DOZR")
    set_availability(by=None, resource_id=dozer.pk, status="unavailable")
    card_of(zone, 3, dozer, ENG3=3)
    logged = LogEntry.objects.count()

    sending, done = send_card(by=dispatcher, incident_id=fire.pk, zone_id=zone.pk, danger_level=4)

    assert [(each.state, each.is_with, each.wanted) for each in done.requests] == [
        ("filled", "UT-NUC", None),
        ("open", "NV-EIC", neighbors),
        ("open", "UT-NUC", None),
        ("open", "UT-NUC", None),
    ]
    assert all(each.is_initial_attack for each in done.requests)
    assert [status_of(each) for each in (own, neighbors, *passed_over)] == ["committed", *["available"] * 4]
    assert "Dozer 1 is unavailable" in " ".join(done.warnings)
    assert LogEntry.objects.count() == logged + 1
    assert "To call: Duty officer, 555-0100" in LogEntry.objects.latest("pk").text
    assert "Filled with E-1" in OutboxEmail.objects.get(recipient="warden@example.org").body
    assert (sending.danger_level, sending.calls) == (4, ["Duty officer, 555-0100"])
    with nothing_changes(), pytest.raises(ValidationError, match="has had this card"):
        send_card(by=dispatcher, incident_id=fire.pk, zone_id=zone.pk, danger_level=3)


def test_a_card_takes_the_center_s_own_before_a_nearer_neighbor_s(office):
    fire = coded_fire(latitude=40.7, longitude=-114.0)
    resource("Wendover", at="NV-EIC", latitude=40.7, longitude=-114.1)
    resource("Vernal", latitude=40.5, longitude=-109.5)
    resource("Tooele", latitude=40.5, longitude=-112.3)
    picks = propose(card_of(zone_of(), 1, ENG3=3), fire, fire.center, timezone.now()).picks
    assert [pick.candidate.resource.name for pick in picks] == ["Tooele", "Vernal", "Wendover"]


def test_a_higher_card_sends_the_balance_and_drawdown_counts_the_whole_card(office):
    fire, zone = coded_fire(), zone_of()
    own, *_ = resource("E-1"), *(resource(f"E-{n}", at="NV-EIC") for n in (2, 3))
    set_local_drawdown(by=None, center=center("NV-EIC"), type=kind("ENG3"), keep=1)
    card_of(zone, 1, ENG3=1)
    extreme = card_of(zone, 5, own, ENG3=2)

    def proposed():
        picks = propose(extreme, fire, fire.center, timezone.now()).picks
        return [(pick.candidate.resource.name, len(pick.candidate.warnings)) for pick in picks]

    assert proposed() == [("E-2", 0), ("E-3", 1), ("E-1", 0)]
    send_card(by=None, incident_id=fire.pk, zone_id=zone.pk, danger_level=1)
    assert proposed() == [("E-2", 0), ("E-3", 1)]


def test_cards_and_sendings_that_make_no_sense_are_refused(dispatcher):
    fire, zone, engine, other = coded_fire(), zone_of(), resource(), zone_of(at="NV-EIC")
    burn, three = coded_fire("Unit 4 RX", category="RX"), kind("ENG3")
    card_of(zone, 3, ENG3=1)

    def card(*lines, **facts):
        return lambda: save_card(by=None, zone=zone, lines=lines, **{"danger_level": 1, **facts})

    def send(**facts):
        return lambda: send_card(
            **{"by": None, "incident_id": fire.pk, "zone_id": zone.pk, "danger_level": 3, **facts}
        )

    refusals = {
        "1 to 20 lines": card(),
        "twice": card(RunCardLine(type=three), RunCardLine(type=three)),
        "only one E-341": card(RunCardLine(resource=engine, count=2)),
        "Supplies": card(RunCardLine(type=kind("SUPPLY"))),
        "not an email address": card(RunCardLine(type=three), notify="Warden, warden@nowhere"),
        "already": card(RunCardLine(type=three), danger_level=3),
        "zone of that name": lambda: zone_of("west  desert"),
        "both the latitude": lambda: zone_of("East", latitude=40),
        "no card for moderate": send(danger_level=2),
        "zone that UT-NUC has": send(zone_id=other.pk),
        "for a wildfire": send(incident_id=burn.pk),
        "has changed": send(resource_ids=[]),
    }
    outsider, other_manager = person("dispatcher", "NV-EIC"), person("center_manager", "NV-EIC")
    with nothing_changes():
        for reason, attempt in refusals.items():
            with pytest.raises(ValidationError, match=reason):
                attempt()
        with pytest.raises(PermissionDenied):
            send(by=outsider)()
        for by in (dispatcher, other_manager):
            with pytest.raises(PermissionDenied):
                save_card(by=by, zone=zone, danger_level=1, lines=[RunCardLine(type=three)])


def test_a_manager_writes_a_card_and_a_dispatcher_sends_it_once(desk, manager, pages):
    fire, engine, managing = coded_fire(), resource(), pages(manager)
    assert "Run card" not in words(desk.get(fire.get_absolute_url()))
    managing.post("/run-cards/zones/new/", {"center": "UT-NUC", "name": "Wasatch", "units": "utuwf"})
    zone = center("UT-NUC").response_zones.get()
    address = f"/run-cards/zones/{zone.pk}/3/"
    assert desk.get(address).status_code == 403
    typed = values_of(form_on(managing.get(address))) | {"what_0": "ENG3", "notify": NOTIFY}
    assert managing.post(address, typed).status_code == 302
    stale = managing.post(address, typed | {"number_0": 2})
    assert "Someone changed this card" in words(stale)
    managing.post(address, values_of(form_on(stale)))
    history = words(desk.get(f"/run-cards/zones/{zone.pk}/history/"))
    assert f"{manager}: High card" in history
    assert f"1 × {engine.type} → 2 × {engine.type}" in history
    card_of(zone_of(), 1, ENG6=1)

    assert "Run card" in words(desk.get(fire.get_absolute_url()))
    address = f"/incidents/{fire.pk}/run-card/"
    assert desk.get(address).context["form"].initial == {"zone": zone.pk, "danger_level": None}
    chosen = {"zone": zone.pk, "danger_level": 4}
    shown = words(desk.get(f"{address}proposal/", chosen))
    assert all(text in shown for text in ("E-341", "Own center", "Not met", "Duty officer"))
    for _ in range(2):
        assert desk.post(address, chosen | {"proposed": engine.pk, "submission": "one"}).status_code == 302
    assert fire.requests.count() == 2
    assert "Committed E-341. Note: Now call Duty officer" in words(desk.get(fire.get_absolute_url()))
    assert desk.get(address).context["form"].initial["danger_level"] == 4


def test_a_card_that_is_all_ordered_offers_no_send_until_a_higher_one_is_chosen(desk):
    zone, juniper = zone_of(), coded_fire()
    card_of(zone, 1, ENG3=1), card_of(zone, 3, ENG3=2)
    send_card(by=None, incident_id=juniper.pk, zone_id=zone.pk, danger_level=1)
    address = f"/incidents/{juniper.pk}/run-card/"
    assert "data-nothing-to-send" in desk.get(address).text
    assert (
        "data-nothing-to-send"
        not in desk.get(f"{address}proposal/", {"zone": zone.pk, "danger_level": 3}).text
    )


def test_the_button_costs_one_query_and_none_where_it_cannot_show(office, django_assert_num_queries):
    fire, burn, contained = coded_fire(), coded_fire("Unit 4 RX", category="RX"), coded_fire("Sage")
    change(contained, contained_at=timezone.now())
    card_of(zone_of(), 1, ENG3=1)
    for incident, may_order, shows in [
        (fire, True, 1),
        (fire, False, 0),
        (burn, True, 0),
        (contained, True, 0),
    ]:
        with django_assert_num_queries(shows):
            context = {"incident": incident, "orders": {"may_order": may_order}}
            assert render_to_string("run_cards/button.html", context).count("Run card") == shows


def test_the_list_takes_the_same_queries_however_many_cards(desk):
    counts = []
    for names in ("A", "BCD"):
        for name in names:
            zone = zone_of(name)
            card_of(zone, 1, resource(f"E-{name}"), ENG6=1)
            send_card(by=None, incident_id=coded_fire(f"Juniper {name}").pk, zone_id=zone.pk, danger_level=1)
        with CaptureQueriesContext(connection) as queries:
            assert f"E-{names[-1]}" in words(desk.get("/run-cards/"))
        counts.append(len(queries))
    assert counts == [20, 20]


def test_the_api_keeps_proposes_and_sends_a_card(api, manager):
    client, fire, engine = api(manager), coded_fire(), resource()
    zone = client.post("/api/v1/response-zones/", {"center": "UT-NUC", "name": "West"}, format="json")
    address = f"/api/v1/response-zones/{zone.data['id']}/"
    assert client.patch(address, {"name": "Far West"}, HTTP_IF_MATCH=zone["ETag"]).data["name"] == "Far West"
    card = {"zone": zone.data["id"], "danger_level": 2, "lines": [{"resource": engine.pk}]}
    made = client.post("/api/v1/run-cards/", card, format="json")
    assert made.status_code == 201
    address, more = (
        f"/api/v1/run-cards/{made.data['id']}/",
        {"lines": [*made.json()["lines"], {"type": "DOZR"}]},
    )
    assert client.patch(address, more, format="json").status_code == 428
    assert client.patch(address, more, format="json", HTTP_IF_MATCH=made["ETag"]).status_code == 200
    assert client.patch(address, more, format="json", HTTP_IF_MATCH=made["ETag"]).status_code == 412
    asked = {"incident": fire.pk, "danger_level": 2}
    picks = client.get("/api/v1/run-cards/proposal/", asked).data["picks"]
    assert [(pick["type"], pick["resource"]) for pick in picks] == [("ENG3", engine.pk), ("DOZR", None)]
    sent = client.post("/api/v1/run-cards/send/", asked | {"resources": [engine.pk]}, format="json")
    assert (sent.status_code, len(sent.data["requests"]), status_of(engine)) == (201, 2, "committed")
    assert client.get("/api/v1/run-card-sendings/", {"incident": fire.pk}).data["count"] == 1
