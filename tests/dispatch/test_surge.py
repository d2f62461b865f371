import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError, connection, transaction
from django.test.utils import CaptureQueriesContext

from dispatch.models import SurgePackage
from dispatch.rules.surge import stay_warning
from dispatch.selectors.surge import Progress, all_packages
from dispatch.services.extensions import withdraw_extension
from dispatch.services.reassigning import reassign
from dispatch.services.statuses import set_availability
from dispatch.services.surge import move_package, release_package, save_package
from tests.dispatch.days import extended
from tests.dispatch.helpers import coded_fire, now, resource, send, status_of
from tests.dispatch.steps import step
from tests.forms import resend
from tests.helpers import due, merged, nothing_changes, person, t, words

HOME = {"home_center": "Duty officers"}


@pytest.fixture
def coordinator(office):
    return person("gacc_coordinator")


def package_of(resources, *fires, name="Surge 1"):
    return save_package(by=None, name=name, resources=resources, stops=[(fire, 4) for fire in fires])[0]


def progress(package):
    return Progress(all_packages().get(pk=package.pk))


def where(resources):
    return [(each := now(one).assignment) and each.request.incident.name for one in resources]


def test_a_stay_outside_3_to_7_days_warns():
    assert [days for days in range(1, 10) if not stay_warning("Juniper", days)] == [3, 4, 5, 6, 7]


def test_a_package_goes_through_its_incidents_as_one_or_not_at_all(evening, coordinator):
    juniper, sage = coded_fire(), coded_fire("Sage", center="ID-BDC")
    group = [resource("E-1"), resource("E-2", at="NV-SFC"), resource("Crew 3", "CR2IA", at="ID-BDC")]
    package = package_of(group, juniper, sage)
    ours = {"by": coordinator, "package_id": package.pk}
    set_availability(by=None, resource_id=group[2].pk, status="unavailable")
    with nothing_changes(), pytest.raises(ValidationError, match="Crew 3 is unavailable"):
        move_package(**ours)
    assert due("2026-08-01 12:00-06", "surge") == []
    set_availability(by=None, resource_id=group[2].pk, status="available")
    move_package(**ours, incident_id=juniper.pk)
    assert where(group) == ["Juniper"] * 3
    [line] = due("2026-07-23 12:00-06", "surge")
    assert (line.title, line.center, line.due_at) == (
        "Move Surge 1 to Sage",
        "UT-GBC",
        t("2026-07-26 17:10-06"),
    )

    evening.move_to(t("2026-07-26 17:00-06"))
    with nothing_changes():
        with pytest.raises(ValidationError, match="Its next incident is Sage"):
            move_package(**ours, incident_id=juniper.pk, permissions=HOME)
        with pytest.raises(
            ValidationError, match="E-2 and Crew 3 needs, for each, the permission of its home"
        ):
            move_package(**ours)
    extension = extended(now(group[0]).assignment)
    with nothing_changes(), pytest.raises(ValidationError, match="home supervisor"):
        move_package(**ours, permissions=HOME)
    withdraw_extension(by=None, extension_id=extension.pk)
    move_package(**ours, permissions=HOME)
    assert where(group) == ["Sage"] * 3
    assert {now(each).assignment.mobilized_at for each in group} == {t("2026-07-22 17:10-06")}
    assert [each.title for each in due("2026-07-27 12:00-06", "surge")] == ["Release Surge 1"]

    release_package(**ours)
    assert [now(each).status for each in group] == ["returning"] * 3  # they have been out four days
    for each in group:
        step(now(each).assignment, "in_quarters")
    assert (where(group), due("2026-08-01 12:00-06", "surge")) == ([None] * 3, [])
    assert [each.entered_by for each in package.steps.all()] == [None, *[coordinator] * 3]
    with pytest.raises(ValidationError, match="is released"):
        move_package(**ours)
    assert progress(package_of(group, sage)).state == "planned"


def test_a_member_split_off_is_shown_and_left_unless_it_is_gathered(desk):
    juniper, sage, aspen, cedar, pine = (
        coded_fire(name, acres=9) for name in ("Juniper", "Sage", "Aspen", "Cedar", "Pine")
    )
    group = [resource("E-1"), resource("E-2")]
    send(juniper, group[0])
    package = package_of(group, juniper, sage, aspen)
    ours = {"by": None, "package_id": package.pk}
    assert len(move_package(**ours).requests) == 1
    merged(pine, juniper)
    assert progress(package).split_off == []

    def split():
        reassign(by=None, assignment_id=now(group[1]).assignment_id, incident_id=cedar.pk)

    split()
    assert "Split off: E-2" in words(desk.get(package.get_absolute_url()))
    assert "without E-2" in " ".join(move_package(**ours).warnings)
    assert where(group) == ["Sage", "Cedar"]
    move_package(**ours, gathers=True)
    assert where(group) == ["Aspen", "Aspen"]
    split()
    release_package(**ours)
    assert where(group) == [None, "Cedar"]


def test_only_the_gacc_plans_and_a_plan_must_hold_together(dispatcher):
    juniper, sage, engine, other = coded_fire(), coded_fire("Sage"), resource(), resource("E-2")
    package, second = package_of([engine], juniper), package_of([other], sage, name="Surge 2")
    move_package(by=None, package_id=package.pk)
    refusals = {
        "is in the package Surge 2": {"resources": [engine, other]},
        "1 to 50 resources": {"resources": []},
        "has that name": {"name": "surge 2"},
        "must begin that way": {"stops": [(sage, 3)]},
        "follows itself": {"stops": [(juniper, 3), (juniper, 3)]},
        "Someone changed": {"name": "Surge 3", "version": 1},
    }
    with nothing_changes():
        for reason, changes in refusals.items():
            with pytest.raises(ValidationError, match=reason):
                save_package(by=None, package_id=package.pk, **changes)
        for service in (save_package, move_package, release_package):
            with pytest.raises(PermissionDenied):
                service(by=dispatcher, package_id=second.pk)
    with pytest.raises(IntegrityError), transaction.atomic():
        second.members.create(resource=engine)


def test_the_pages_make_send_extend_and_release_a_package(coordinator, pages):
    client, juniper, sage, engine = (
        pages(coordinator),
        coded_fire(),
        coded_fire("Sage"),
        resource(at="NV-EIC"),
    )
    typed = {"name": "Surge 1", "resources": engine.pk, "what_0": juniper.pk, "number_0": 9}
    assert "3 to 7 days on an incident, and Juniper has 9" in words(
        client.post("/surge-packages/new/", typed, follow=True)
    )
    address = SurgePackage.objects.get().get_absolute_url()
    client.post(f"{address}move/", {"incident_id": juniper.pk})
    resend(client, f"{address}edit/", number_0=3, what_1=sage.pk)
    assert "Juniper (9 d) → Juniper (3 d), then Sage (5 d)" in words(client.get(address))
    assert client.post(f"{address}move/", {"incident_id": sage.pk}).status_code == 422
    client.post(f"{address}move/", {"incident_id": sage.pk, "home_center_permission": "Duty officer"})
    assert where([engine]) == ["Sage"]
    counts = []
    for name in ("Surge 2", "Surge 3"):
        move_package(by=None, package_id=package_of([resource(name)], juniper, sage, name=name).pk)
        with CaptureQueriesContext(connection) as queries:
            assert name in words(client.get("/surge-packages/"))
        counts.append(len(queries))
    assert counts == [19, 19]
    client.post(f"{address}release/")
    assert status_of(engine) == "available"


def test_the_form_lists_a_few_resources_and_finds_the_rest_keeping_what_is_ticked(coordinator, pages):
    first, *_ = [resource(f"E-{n:02}") for n in range(31)]
    crew = resource("Ruby Crew", "CR1", "NV-EIC", status="unavailable")

    def offered(**asked):
        form = pages(coordinator).get("/surge-packages/new/", asked).context["form"]
        return list(form.listed.values()), form["resources"].value()

    assert len(offered()[0]) == 30
    assert offered(find="hotshots eic", resources=first.pk) == ([first, crew], [first.pk])


def test_the_api_makes_patches_moves_and_releases(api, coordinator):
    client, juniper, engine = api(coordinator), coded_fire(), resource()
    plan = {"name": "Surge 1", "resources": [engine.pk], "stops": [{"incident": juniper.pk, "days": 2}]}
    made = client.post("/api/v1/surge-packages/", plan, format="json")
    assert (made.status_code, len(made.data["warnings"])) == (201, 1)
    address, version = (
        f"/api/v1/surge-packages/{made.data['id']}/",
        {"format": "json", "HTTP_IF_MATCH": made["ETag"]},
    )
    assert client.patch(address, {"stops": [{"days": 3}]}, **version).status_code == 400
    assert client.patch(address, made.json() | {"name": "North"}, **version).data["name"] == "North"
    assert client.patch(address, {"name": "South"}, **version).status_code == 412
    assert client.post(f"{address}move/").data["state"] == "assigned"
    assert client.get("/api/v1/surge-packages/").data["results"][0]["resources"] == [engine.pk]
    assert client.post(f"{address}release/").data["state"] == "released"
