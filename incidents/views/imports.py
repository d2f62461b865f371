from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from incidents.forms.actions import UploadForm
from incidents.models import Feed, ImportJob
from incidents.rules.life import time_to_view
from incidents.services.import_jobs import confirm_import, upload_export
from incidents.tasks import send_to_worker
from office.data.reading import sharing
from office.data.writing import require
from office.rules.roles import Action
from office.tables.layout import MAX_MEGABYTES, MAX_ROWS
from office.tables.writing import csv_chunks, download
from office.views.pages import Request, live, page_of, posted


def upload(request: Request) -> HttpResponse:
    require(request.user, Action.IMPORT_INCIDENTS)
    form = UploadForm(posted(request), request.FILES or None)
    if form.is_valid():
        try:
            job = upload_export(by=request.user, **form.cleaned_data)
        except ValidationError as error:
            form.show_refusal(error)
        else:
            send_to_worker(job.pk)
            return redirect(job)
    context = {
        "form": form,
        "feed": Feed.current(),
        "jobs": sharing(ImportJob.objects.defer("problems"), "uploaded_by")[:10],
        "max_rows": MAX_ROWS,
        "max_megabytes": MAX_MEGABYTES,
    }
    return render(request, "incidents/import.html", context, status=422 if form.errors else 200)


@live
def job_page(request: Request, pk: int) -> HttpResponse:
    job = get_object_or_404(ImportJob, pk=pk)
    context = {
        "job": job,
        "page": page_of(request, job.problems),
        "its_day": time_to_view(job.newest_change_at, now=timezone.now()),
    }
    return render(request, "incidents/import_job.html", context)


@require_POST
def confirm(request: Request, pk: int) -> HttpResponse:
    job = get_object_or_404(ImportJob, pk=pk)
    try:
        send_to_worker(confirm_import(by=request.user, job_id=pk).pk)
    except ValidationError as error:
        messages.error(request, error.messages[0])
    return redirect(job)


def problems_csv(request: Request, pk: int) -> HttpResponseBase:
    problems = get_object_or_404(ImportJob, pk=pk).problems
    rows = ([problem["row"], problem["level"], problem["record"], problem["message"]] for problem in problems)
    return download(
        csv_chunks(["Row", "Kind", "Incident", "Problem"], rows), name="problems", file_format="csv"
    )
