import csv
import io
import json
import re

import pytest
from django.core import mail

from reporting.models import Ics209Report, Ics209Settings
from tests.helpers import change, fire, grouped, nothing_changes, person, words
from tests.reporting.helpers import FIRST, approve, draft, large_fire, pdf_text

pytestmark = pytest.mark.usefixtures("evening")
MARKUP = "<b>&amp;</b><script>alert(1)</script> =1+1 Tsé Łichííʼ"


def typing(client, incident, follows="0-1", **entries):
    sent = {"page": "one", "follows": follows, "entries": entries, "seen": dict.fromkeys(entries, 0)}
    return client.post(f"/incidents/{incident.pk}/209/typing/", json.dumps(sent), "application/json")


def test_a_wrong_entry_gets_its_error_and_is_kept_with_all_the_other_text(desk):
    incident = large_fire()
    rows = [{"agency": "BLM", "type": "CR1", "count": "two", "personnel": "40"}]
    typing(
        desk, incident, cost="about 5k", remarks="First.\n\nSecond.", resources=rows, descriptors=["running"]
    )
    page = desk.get(f"/incidents/{incident.pk}/209/").text
    assert all(text in page for text in ('value="about 5k"', "First.\n\nSecond.", 'value="two"'))
    assert "“about 5k” is not a number" in page
    assert "Row 1, how many: “two” is not a number" in page
    assert "Block 45, Cost to date ($)" in words(desk.get(f"/incidents/{incident.pk}/209/verify/"))


def test_typing_is_refused_in_words_when_it_cannot_be_taken(desk, pages):
    incident, address = large_fire(), "/incidents/{}/209/typing/"
    with nothing_changes():
        for body in ("[]", "{", '{"entries": 3}', "[" * 100_000):
            assert desk.post(address.format(incident.pk), body, "application/json").status_code == 400
        assert typing(pages(person("viewer")), incident, remarks="No.").status_code == 403
        assert "since you opened it" in typing(desk, incident, follows="7-1", remarks="No.").json()["refusal"]


@pytest.mark.failure("repeated-number")
def test_an_approval_sent_twice_makes_one_report_and_a_stale_one_makes_none(desk):
    incident = large_fire()
    address = f"/incidents/{incident.pk}/209/verify/"
    seen = draft(incident, **FIRST, prepared_by="Night desk").fingerprint
    change(incident, acres=900)
    refused = desk.post(address, {"fingerprint": seen})
    assert (refused.status_code, "900 acres" in words(refused)) == (422, True)
    sent = {"fingerprint": draft(incident).fingerprint, "submission": "once"}
    onward = {desk.post(address, sent)["Location"] for _ in range(2)}
    assert onward == {f"/209/{Ics209Report.objects.get().pk}/hand-over/"}
    assert desk.post(address, sent | {"submission": "another tab"}).status_code == 422


def test_the_hand_over_lists_every_block_in_order_with_bare_figures_to_copy(desk):
    report = approve(large_fire(), acres=12040)
    address = f"/209/{report.pk}/hand-over/"
    page = desk.get(address).text
    numbers = re.findall(r'class="block-number">([\w-]+)<', page)
    assert (numbers[:9], numbers[-1], len(numbers)) == (
        ["1", "2", "3", "4", "5", "6", "7", "8a", "8b"],
        "53",
        53,
    )
    assert 'data-copy="12040"' in page
    assert 'data-copy="07/20/2026 1400"' in page
    assert "in the future" in words(desk.post(address, {"filed_at": "tomorrow 0900"}))
    desk.post(address)
    assert "Filed in SIT-209 at Jul 22 1710 MDT" in words(desk.get(address))


def test_the_pdf_holds_long_narratives_whole_and_text_stays_text(desk):
    sentences = [f"Sentence {n} of the long night." for n in range(600)]
    one_word, lines = "x" * 3000, "\n".join(f"Line {n}." for n in range(300))
    report = approve(
        large_fire(),
        remarks=" ".join(sentences),
        weather=MARKUP + " 🔥",
        discussion=one_word,
        objectives=lines,
    )
    response = desk.get(f"/209/{report.pk}/pdf/")
    text = re.sub(
        r"ICS 209 Initial #1\. Juniper, 2026-UTUWF-000001\. Page \d+ ", "", pdf_text(response.content)
    )
    assert " ".join(sentences) in text
    assert (text.count("x" * 10) >= 280, "Line 0." in text, "Line 299." in text) == (True, True, True)
    assert f"{MARKUP} [U+1F525]" in text
    assert "53. Cooperating and assisting organizations" in text
    assert (
        "<script>alert"
        not in desk.get(f"/209/{report.pk}/").text + desk.get(f"/incidents/{report.incident_id}/209/").text
    )


@pytest.mark.failure("wrong-zone")
def test_page_pdf_and_export_give_one_instant_with_its_zone(office, admin, pages):
    report = approve(large_fire(center="NV-EIC", protecting_unit="NV-EKD"), remarks="=1+1")
    client = pages(admin)
    assert "Jul 22, 2026 1610 PDT" in words(client.get(f"/209/{report.pk}/"))
    assert "Jul 22, 2026 1610 PDT" in pdf_text(client.get(f"/209/{report.pk}/pdf/").content)
    (line,) = csv.DictReader(io.StringIO(b"".join(client.get("/209/export.csv?center=NV-EIC")).decode()))
    assert (line["period_to"], line["remarks"], line["acres"]) == ("2026-07-22T16:10-07:00", "'=1+1", "500")


def test_an_unsuitable_name_leaves_the_office_in_no_report(desk):
    incident = large_fire("Rude")
    report = approve(incident)
    change(incident, name_is_unsuitable=True)
    response = desk.get(f"/209/{report.pk}/pdf/")
    assert "rude" not in (pdf_text(response.content) + response["Content-Disposition"]).lower()
    assert 'data-copy="Rude"' not in desk.get(f"/209/{report.pk}/hand-over/").text


@pytest.mark.failure("bare-record")
def test_records_with_only_their_required_fields_render_everywhere(desk):
    Ics209Settings.objects.update(required_blocks=[])
    bare = [fire("Bare"), fire("Flood", category="AH-FL"), grouped(fire("One"), fire("Two"))]
    for incident in bare:
        for page in ("", "verify/", "pdf/", "series/"):
            assert desk.get(f"/incidents/{incident.pk}/209/{page}").status_code == 200
        sent = {"fingerprint": draft(incident, prepared_by="Night desk").fingerprint}
        onward = desk.post(f"/incidents/{incident.pk}/209/verify/", sent)["Location"].removesuffix(
            "hand-over/"
        )
        for page in ("", "pdf/", "hand-over/", "correct/"):
            assert desk.get(onward + page).status_code == 200
    products = [
        f"/briefings/{name}/{pdf}"
        for name in ("morning", "situation", "evening", "late")
        for pdf in ("", "pdf/")
    ]
    for address in ("/209/", "/209/export.xlsx", "/priorities/", "/sit/UT-NUC/", "/sit/", *products):
        assert desk.get(address).status_code == 200
    assert mail.outbox == []


def test_the_series_charts_each_standing_report(desk, evening):
    incident = large_fire()
    approve(incident, personnel=40)
    evening.shift(86400)
    approve(incident, acres=800, percent_contained=20, cost=9000)
    page = desk.get(f"/incidents/{incident.pk}/209/series/")
    figures = {
        name: [value for _, value in points] for name, points in page.context["chart"]["lines"].items()
    }
    assert figures == {
        "acres": [500, 800],
        "percent_contained": [20],
        "personnel": [40, 40],
        "cost": [5000, 9000],
    }


def test_the_api_does_all_that_the_page_does(dispatcher, api):
    client, incident = api(dispatcher), large_fire()
    made = client.post("/api/v1/ics209/", {"incident": incident.pk, "acres": "1,200"})
    address = f"/api/v1/ics209/{made.data['id']}/"
    assert (made.status_code, made.data["acres"], made.data["status"]) == (201, 1200, "draft")
    assert {error["block"] for error in made.data["errors"]} == {"9", "28", "36", "45"}
    assert "draft already" in words(client.post("/api/v1/ics209/", {"incident": incident.pk}))
    assert client.patch(address, FIRST).status_code == 428
    assert client.patch(address, FIRST, HTTP_IF_MATCH='"old"').status_code == 412
    with nothing_changes():
        for wrong in ({"cost": "lots"}, {"acrse": 1}, {"utm": "12T"}, {"status": "approved"}, {"\ud800": 1}):
            sent = json.dumps(wrong | {"remarks": "Lost?"})
            assert (
                client.patch(
                    address, sent, content_type="application/json", HTTP_IF_MATCH=made["ETag"]
                ).status_code
                == 400
            )
    whole = client.patch(address, made.json() | FIRST, HTTP_IF_MATCH=made["ETag"])
    assert (whole.status_code, whole.data["errors"]) == (200, [])
    assert "DRAFT" in pdf_text(client.get(f"{address}pdf/").content)
    assert api(person("viewer")).post(f"{address}approve/").status_code == 403
    approved = client.post(f"{address}approve/")
    assert (approved.data["status"], approved.data["awaits_hand_over"]) == ("approved", True)
    assert "Correct it" in words(client.patch(address, {"acres": 1}, HTTP_IF_MATCH=approved["ETag"]))
    assert client.post(f"{address}hand-over/").data["handed_over_by"] == dispatcher.username
    revision = client.post(f"{address}correct/")
    assert (revision.status_code, revision.data["revision"], revision.data["acres"]) == (201, 2, 1200)
    assert client.post(f"/api/v1/ics209/{revision.data['id']}/discard/").data["status"] == "discarded"
    listed = client.get(f"/api/v1/ics209/?incident={incident.pk}&status=approved").data
    assert [(each["report"], each["acres"]) for each in listed["results"]] == [("initial", 1200)]


def test_the_form_and_the_list_use_a_fixed_number_of_queries(desk, evening, django_assert_num_queries):
    incident = large_fire()
    for n in range(4):
        approve(incident)
        approve(large_fire(f"Sage {n}", latitude=41 + n / 10))
        evening.shift(86400)
    with django_assert_num_queries(24):
        desk.get(f"/incidents/{incident.pk}/209/")
    with django_assert_num_queries(31):
        desk.get("/209/")


def test_a_size_in_another_measure_never_reads_as_acres(desk, evening):
    flood = large_fire("Jordan Flood", category="AH-FL", acres=None)
    for size, unit in ((900, "acres"), (12, "square_miles"), (14, "square_miles")):
        approve(flood, acres=size, size_unit=unit, significant_events="The levee broke.")
        evening.shift(3600)
    series = desk.get(f"/incidents/{flood.pk}/209/series/")
    chart = series.context["charts"]["acres"]
    assert (chart["label"], [size for _, size in chart["points"]]) == ("Square miles", [12, 14])
    for page in (series, desk.get("/209/"), desk.get(f"/incidents/{flood.pk}/209/verify/")):
        assert "14 square miles" in words(page)


def test_taking_a_report_back_says_what_stays_and_a_reader_is_offered_no_such_form(desk, pages):
    incident = large_fire()
    report = approve(incident)
    take_back = f"/209/filings/{report.filing_id}/take-back/"
    asked = words(desk.get(take_back))
    assert ("“209 Initial #1”" in asked, "put on the incident stay" in asked) == (True, True)
    begun, reader = draft(incident, remarks="More.").report, pages(person("viewer"))
    for address in (take_back, f"/209/{report.pk}/correct/", f"/209/{begun.pk}/discard/"):
        assert reader.get(address).status_code == 403
