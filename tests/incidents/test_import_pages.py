from datetime import timedelta
from pathlib import Path

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from incidents.models import ImportJob, Incident
from incidents.services import import_jobs
from tests.helpers import csv_text, row

ROWS = [row(1), row(IrwinID="", UniqueFireIdentifier="", IncidentName="=Nameless")]


@pytest.fixture
def post(client, admin, django_capture_on_commit_callbacks):
    """Post as the admin, let the worker run, and give back the job's page."""
    client.force_login(admin)

    def post_and_work(address, text=None):
        upload = {"file": SimpleUploadedFile("july.csv", text.encode())} if text else {}
        with django_capture_on_commit_callbacks(execute=True):
            onward = client.post(address, upload)["Location"]
        return client.get(onward)

    return post_and_work


@pytest.mark.failure("sent-again")
def test_a_preview_lists_problems_by_row_and_confirming_twice_imports_once(post, client):
    job = post("/imports/", csv_text(ROWS)).context["job"]
    upload = Path(job.file.path)
    assert (job.counts["created"], Incident.objects.count()) == (1, 0)
    assert "3,rejected,'=Nameless," in client.get(f"/imports/{job.pk}/problems.csv").getvalue().decode()
    for _ in range(2):
        page = post(f"/imports/{job.pk}/confirm/")
    assert (page.context["job"].counts["created"], Incident.history.count()) == (1, 1)
    assert "?at=2026-07-22T16:01Z" in page.text
    assert not upload.exists()


def test_a_file_that_is_no_export_is_refused_with_what_it_lacks_and_cannot_be_confirmed(post):
    page = post("/imports/", "Name,Phone\nDesk,555\n")
    assert "It lacks an IrwinID or UniqueFireIdentifier column" in page.text
    assert post(f"/imports/{page.context['job'].pk}/confirm/").context["job"].status == "refused"


def test_the_page_shows_progress_while_the_worker_imports(post, client, monkeypatch):
    job = post("/imports/", csv_text([row(number) for number in range(1, 1001)])).context["job"]
    seen = []
    monkeypatch.setattr(
        "office.data.bulk.time.sleep", lambda _: seen.append(client.get(job.get_absolute_url()).text)
    )
    post(f"/imports/{job.pk}/confirm/")
    assert ["50% done" in page for page in seen] == [True]


def test_an_error_in_the_worker_stops_the_job_and_says_what_to_do(post, monkeypatch):
    monkeypatch.setattr(import_jobs, "import_incidents", lambda **_: 1 / 0)
    assert "safe to upload the file again" in post("/imports/", csv_text(ROWS)).text


def test_a_preview_that_nobody_confirms_is_discarded_after_a_week(post):
    upload = Path(post("/imports/", csv_text(ROWS)).context["job"].file.path)
    for days, is_kept in ((6, True), (8, False)):
        with time_machine.travel(timezone.now() + timedelta(days=days)):
            import_jobs.discard_old_previews()
        assert (upload.exists(), ImportJob.objects.get().status == "preview") == (is_kept, is_kept)
