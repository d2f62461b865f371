from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.db import IntegrityError, connection, transaction

from incidents.models import Incident
from incidents.rules.life import size_class
from incidents.services.voiding import void_incident
from office.models import Center, Unit
from tests.helpers import fire, load, row, start, t

JULY = t("2026-07-22 12:00-06")


def numbers():
    return sorted(Incident.objects.values_list("unique_fire_id", flat=True))


@pytest.mark.parametrize(
    ("acres", "letter"),
    [("0.25", "A"), ("0.26", "B"), ("9.99", "B"), ("10", "C"), ("99.9", "C"), ("100", "D"), ("299.9", "D"),
     ("300", "E"), ("999.9", "E"), ("1000", "F"), ("4999.9", "F"), ("5000", "G")],
)  # fmt: skip
@pytest.mark.failure("table-edge")
def test_size_classes(acres, letter):
    assert size_class(Decimal(acres)) == letter


@pytest.mark.failure("wrong-day")
def test_a_center_counts_from_its_own_first_number_each_local_year(office):
    Center.objects.filter(code="NV-EIC").update(first_number=10_001)
    for at in ("2024-12-31 17:30-08", "2024-12-31 23:59-08", "2025-01-01 00:00-08"):
        last = fire(center="NV-EIC", protecting_unit="NV-EKD", discovered_at=t(at))
    assert numbers() == ["2024-NVEKD-010001", "2024-NVEKD-010002", "2025-NVEKD-010001"]
    assert last.short_id == "NV-EKD-010001"


def test_numbers_taken_by_an_import_a_cad_or_another_center_are_skipped(office, tmp_path):
    load(tmp_path, [row(1)])
    load(
        tmp_path,
        [row(1, UniqueFireIdentifier="2026-UTUWF-000002", ModifiedOnDateTime_dt="2026-07-23T00:00Z")],
    )
    fire(local_number="000003", protecting_unit="UT-WDD", discovered_at=JULY)
    fire(local_number="000004", center="UT-RFC", discovered_at=JULY)
    assert fire(discovered_at=JULY).unique_fire_id == "2026-UTUWF-000005"


@pytest.mark.parametrize(
    ("typed", "message"), [("000001", "taken by First"), ("12345", "6 to 10"), ("12345678901", "6 to 10")]
)
def test_a_typed_number_must_be_free_and_well_formed(office, typed, message):
    void_incident(by=None, incident_id=fire("First").pk, reason="A void record keeps its number")
    with pytest.raises(ValidationError, match=message):
        fire(local_number=typed)


def test_the_database_itself_refuses_a_number_issued_twice(office):
    twin = fire("Twin")
    with pytest.raises(IntegrityError), transaction.atomic():
        Incident.objects.filter(pk=twin.pk).update(unique_fire_id=fire().unique_fire_id)


@pytest.mark.django_db(transaction=True)
@pytest.mark.failure("repeated-number")
def test_twenty_at_once_a_back_entry_and_a_void_never_repeat_a_number(office):
    def enter(number):
        try:
            return fire(f"Start {number}", discovered_at=JULY)
        finally:
            connection.close()

    with ThreadPoolExecutor(20) as threads:
        list(threads.map(enter, range(20)))
    late = fire("Paper Log", discovered_at=t("2026-07-01 09:00-06"))
    void_incident(by=None, incident_id=late.pk, reason="Entered twice")
    fire("Next", discovered_at=JULY)
    assert numbers() == [f"2026-UTUWF-{number:06}" for number in range(1, 23)]


def test_a_refused_start_uses_no_number_and_adds_no_unit(office):
    with pytest.raises(ValidationError):
        fire("!", protecting_unit="UT-NEW", add_unit=True)
    assert not Unit.objects.filter(code="UT-NEW").exists()
    assert fire(discovered_at=JULY).unique_fire_id == "2026-UTUWF-000001"


@pytest.mark.parametrize(
    ("facts", "warning"),
    [
        ({"protecting_unit": "UT-TOX", "add_unit": True}, "UT-TOX is a provisional unit"),
        ({"protecting_unit": "UT-DIF"}, "UT-DIF is served by UT-CDC"),
        ({"latitude": 39.7, "longitude": -104.9}, "outside the Great Basin"),
        ({"fire_code": "s4o1"}, "seldom have an I or an O"),
    ],
)
def test_what_is_only_advised_against_is_saved_with_a_warning(office, facts, warning):
    (only,) = start(**facts).warnings
    assert warning in only


@pytest.mark.parametrize(
    ("facts", "field", "message"),
    [
        ({"protecting_unit": "UT-TOX"}, "protecting_unit", "add it as a provisional unit"),
        ({"protecting_unit": "SWS"}, "protecting_unit", "ID-SWS"),
        ({"category": "CX", "name": "Elk Complex"}, "category", "two or more fires"),
        ({"latitude": 40}, "longitude", "both"),
        ({"latitude": 91, "longitude": -111}, "latitude", "between -90 and 90"),
        ({"fire_code": "ABC"}, "fire_code", "4 letters or digits"),
        ({"acres": -1}, "acres", "from 0"),
        ({"fuel_group": "moss"}, "fuel_group", "not a valid choice"),
        ({"discovered_at": t("2099-01-01 00:00Z")}, "discovered_at", "in the future"),
        (
            {"discovered_at": JULY, "out_at": t("2026-07-22 11:59-06")},
            "out_at",
            "out before it is discovered",
        ),
    ],
)
def test_what_is_forbidden_is_refused_at_its_field(office, facts, field, message):
    with pytest.raises(ValidationError) as refusal:
        fire(**facts)
    assert message in refusal.value.message_dict[field][0]


def test_a_fire_code_belongs_to_one_fire_unless_it_is_abcd_misc(office):
    fire("First", fire_code="ek2x", is_abcd_misc=True)
    assert fire("Second", fire_code="EK2X", is_abcd_misc=True).fire_code == "EK2X"
    with pytest.raises(ValidationError, match="EK2X belongs to First"):
        fire("Third", fire_code="EK2X")


def test_a_deactivated_unit_takes_no_new_fire(office):
    Unit.objects.filter(code="UT-UWF").update(is_active=False)
    with pytest.raises(ValidationError, match="deactivated"):
        fire()


def test_the_form_needs_only_a_name_and_a_unit(desk):
    page = desk.post(
        "/incidents/new/", {"name": "Elk", "protecting_unit": "uwf", "category": "WF"}, follow=True
    )
    assert "Elk is UT-UWF-000001" in page.text


def test_the_form_reads_times_in_the_incidents_center_and_keeps_why_it_is_unprotected(client, admin):
    client.force_login(admin)
    typed = {"name": "Elk", "protecting_unit": "NV-EKD", "category": "WF", "unprotected_reason": "threatens"}
    client.post(
        "/incidents/new/",
        typed | {"discovered_at": "7/22/2026 1430", "acres": "1,200", "position": "41 30 115 45"},
    )
    incident = Incident.objects.get()
    assert (incident.center.code, incident.discovered_at) == ("NV-EIC", t("2026-07-22 14:30-07"))
    assert (incident.acres, incident.latitude, incident.longitude) == (1200, 41.5, -115.75)
    assert incident.unprotected_reason == "threatens"


def test_a_unit_of_five_centers_asks_which(client, admin):
    client.force_login(admin)
    page = client.post("/incidents/new/", {"name": "Elk", "protecting_unit": "NV-HTF", "category": "WF"})
    assert "served by NV-CNC, NV-ECC, NV-EIC, NV-LIC, NV-SFC" in page.context["form"].errors["center"][0]


def test_a_refused_form_keeps_the_typing(desk):
    page = desk.post(
        "/incidents/new/", {"name": "Elk!", "protecting_unit": "UT-TOX", "category": "WF", "place": "Mile 9"}
    )
    assert page.status_code == 422
    assert 'value="Mile 9"' in page.text
    assert '<option value="UT-TOX" selected>' in page.text


@pytest.mark.django_db(transaction=True)
@pytest.mark.failure("sent-again")
def test_a_form_sent_three_times_at_once_makes_one_incident_and_one_log_line(desk):
    typed = {"name": "Elk", "protecting_unit": "UT-UWF", "category": "WF", "submission": "one-showing"}

    def send(_):
        try:
            return desk.post("/incidents/new/", typed)["Location"]
        finally:
            connection.close()

    with ThreadPoolExecutor(3) as threads:
        answers = set(threads.map(send, range(3)))
    assert answers == {Incident.objects.get().get_absolute_url()}
    assert Incident.objects.get().log.count() == 1


@pytest.mark.parametrize(
    ("unit", "acres", "advice"),
    [("UT-UWF", 299, []), ("UT-UWF", 300, ["class E"]), ("UT-WDD", 5, ["UT-WDD is BLM"])],
)
def test_abcd_misc_draws_a_warning_off_the_forests_or_past_class_d(office, unit, acres, advice):
    warnings = start(protecting_unit=unit, acres=acres, fire_code="EK2X", is_abcd_misc=True).warnings
    said = [each for each in warnings if "ABCD Misc" in each]
    assert all(words in each for words, each in zip(advice, said, strict=True))
