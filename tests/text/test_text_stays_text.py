"""With awkward text in every field, everything that the product puts out is fetched and read back."""

import csv
import email
import email.policy
import io
import re
from collections import Counter
from html import unescape

import openpyxl
from django.core import mail
from django.test import Client
from pypdf import PdfReader

from dispatch.models import RunCard
from dispatch.pdf.parts import heading, table
from dispatch.services.run_cards import send_card
from gacc.tasks import every_minute
from office import pdf
from office.models import Alert, OutboxEmail, User
from office.services.mail import send_queued_email
from office.services.unit_requests import answer_unit_request, request_unit_change
from reporting.briefings.models import Product
from reporting.briefings.services import issue_briefing
from tests.routes import all_routes
from tests.text.spoiling import AWKWARD, START, spoil_everything

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
HEADERS = {
    "Content-Type",
    "MIME-Version",
    "Content-Transfer-Encoding",
    "Subject",
    "From",
    "To",
    "Date",
    "Message-ID",
}


def addresses(records):
    """Each GET route, in each format and for each briefing."""
    for route in all_routes():
        if "GET" not in route.methods or (route.is_api and not re.search("file_format|pdf", route.pattern)):
            continue  # JSON has no markup
        if re.match(r"admin/.*/(add|delete)/$|accounts/", route.pattern):
            continue  # the libraries' own
        address = route.address(records)
        if "{file_format}" in route.pattern:
            yield from (address.replace("csv", each) for each in ("csv", "xlsx", "pdf", "ics", "geojson"))
        elif "{product}" in route.pattern:
            yield from (address.replace("morning", each) for each in Product.values)
        else:
            yield address
    yield from (
        f"/{page}={START.replace('=', '%3D')}"
        for page in ("search/?q", "incidents/new/?name", "incidents/?q")
    )


def signed_in():
    client = Client(raise_request_exception=False)
    client.force_login(User.objects.get(role="admin"))
    return client


def around(found):
    return found.string[max(found.start() - 90, 0) : found.end() + 20]


def read_html(content):
    """Each reader gives the text that a person sees, and fails on any that has become something else."""
    text = content.decode()
    assert not (found := re.search("<zq>|\"'&gt;", text, re.I)), f"became markup: {around(found)}"
    assert not (found := re.search("&amp;lt;zq", text, re.I)), f"escaped twice: {around(found)}"
    return unescape(text)


def read_csv(content):
    rows = list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""), strict=True))
    assert len({len(row) for row in rows}) == 1, "rows of different widths"
    cells = [cell for row in rows for cell in row]
    assert not [cell for cell in cells if re.match(r"\s*([=+@]|-[^\d])", cell)], "a formula"
    return " ".join(cells)


def read_xlsx(content):
    cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(content)) for row in sheet for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f"], "a formula"
    return " ".join(str(cell.value) for cell in cells)


def read_pdf(content):
    text = "".join("".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages)
    # reportlab drops a tag that it does not know, and turns an entity into its character.
    assert not (found := re.search("\"'>&|<zq>&Zq|&lt;zq", text, re.I)), f"read as markup: {around(found)}"
    return text


def read_calendar(content):
    """By RFC 5545, sections 3.1 and 3.3.11."""
    lines = content.decode().replace("\r\n ", "").split("\r\n")[:-1]
    assert not [line for line in lines if not re.fullmatch(r"[A-Z-]+(;VALUE=DATE)?:[^\r\n]*", line)], (
        "a stray line"
    )
    texts = [line.partition(":")[2] for line in lines if START in line]
    assert not [text for text in texts if re.search("[,;]", re.sub(r"\\.", "", text))], (
        "an unescaped separator"
    )
    text = re.sub(r"\\(.)", lambda found: "\n" if found[1] in "nN" else found[1], " ".join(texts))
    assert "\nZq: 1,;\\N<" in text.replace("\u2060", ""), "changed"
    return text


READERS = {
    "text/html": read_html, "text/csv": read_csv, XLSX: read_xlsx, "application/pdf": read_pdf,
    "text/calendar": read_calendar,
    **dict.fromkeys(["application/json", "application/geo+json", "text/plain", "text/javascript"], bytes.decode),
}  # fmt: skip


def read(answer):
    assert answer.status_code < 500, repr(answer.exc_info[1])
    disposition = answer.get("Content-Disposition", "inline")
    assert re.fullmatch(r'(inline|attachment)(; filename="\w[\w.-]*")?', disposition), disposition
    kind = answer.get("Content-Type", "text/plain").partition(";")[0]
    return kind, READERS[kind](answer.getvalue())


def faults_in(client, wanted, shown):
    faults = {}
    for address in wanted:
        try:
            kind, text = read(client.get(address))
        except AssertionError as error:
            faults[address] = str(error).partition("\nassert")[0]
        else:
            shown[kind] += "<zq>" in text.lower()
    return faults


def test_in_every_page_and_file(full_office):
    wanted = list(addresses(full_office))
    spoiled = spoil_everything()
    assert {"Incident.name", "User.full_name", "Ics209Report.blocks", "Briefing.document"} < spoiled
    assert faults_in(signed_in(), wanted, shown := Counter()) == {}
    # Or else the sweep has stopped reaching them.
    assert shown >= Counter(
        {"text/html": 250, "text/csv": 15, XLSX: 12, "application/pdf": 10, "text/calendar": 1}
    )


def test_a_table_row_that_is_taller_than_a_page_goes_on_to_the_next():
    lines = [f"line{number}." for number in range(200)]
    story = [
        heading("Tall"),
        table({"Name": 0.5, "Remarks": 0.5}, [["first", "\n".join(lines)], ["last", ""]]),
    ]
    text = read_pdf(pdf.build(story, title="", footer=""))
    assert re.findall(r"line\d+\.|last", text) == [*lines, "last"]


def test_in_every_email(full_office):
    OutboxEmail.objects.all().delete()
    Alert.objects.all().delete()
    spoil_everything()
    User.objects.update(email="desk@example.org")
    admin, card = User.objects.get(role="admin"), RunCard.objects.get(pk=full_office["run card"])
    RunCard.objects.update(notify=f"{START} duty@example.org")
    send_card(
        by=None, incident_id=full_office["incident"], zone_id=card.zone_id, danger_level=card.danger_level
    )
    asked = request_unit_change(by=admin, change="add", code="UT-ZZZ", name=AWKWARD, reason=AWKWARD)
    answer_unit_request(by=admin, request=asked, status="declined", answer=AWKWARD)
    for product in Product.values:
        issue_briefing(by=None, product=product)
    every_minute()
    send_queued_email()

    assert not OutboxEmail.objects.filter(sent_at=None).values_list("last_error")
    subjects = []
    for sent in mail.outbox:
        message = email.message_from_bytes(sent.message().as_bytes(), policy=email.policy.default)
        assert set(message) <= HEADERS
        assert re.fullmatch(r"[\w.-]+@[\w.-]+", message["To"])
        assert message["Subject"].split() == sent.subject.split()
        subjects.append(sent.subject)
        assert "&lt;" not in message.get_body(["plain"]).get_content()
        if page := message.get_body(["html"]):
            assert START in read_html(page.get_content().encode())
        for attached in message.iter_attachments():
            assert re.fullmatch(r"[\w-]+\.pdf", attached.get_filename())
    for words in ("Initial attack", "Unit ID request:", "request declined", "morning brief", "Late"):
        assert any(words in subject for subject in subjects), words
