"""Resources to and from spreadsheets."""

from http import HTTPStatus
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render

from dispatch.filters import ResourceFilter
from dispatch.forms.spreadsheets import DefaultCenterForm, SheetForm
from dispatch.selectors.resources import all_resources
from dispatch.services.resource_uploads import confirm_upload, find_upload, preview_upload, upload_sheet
from dispatch.spreadsheets.layout import MOST_MEGABYTES, MOST_ROWS
from dispatch.spreadsheets.writing import export_chunks, template_chunks
from office.data.writing import require
from office.models import Center
from office.rules.roles import Action
from office.rules.text import Unreadable
from office.tables.writing import TABLE_WRITERS, download
from office.views.pages import Request, bad_filters, page_of, posted
from office.web.files import table_download

CHANGES_SHOWN = 200


def upload(request: Request) -> HttpResponse:
    require(request.user, Action.ORDER_RESOURCES)
    initial = {"center": request.GET.get("center")}
    form = SheetForm(posted(request), request.FILES or None, user=request.user, initial=initial)
    if form.is_valid():
        try:
            return redirect("resource-upload", upload_sheet(by=request.user, **form.cleaned_data).key)
        except Unreadable as error:
            form.add_error("file", str(error))
    context = {"form": form, "most_rows": MOST_ROWS, "most_megabytes": MOST_MEGABYTES}
    status = HTTPStatus.UNPROCESSABLE_ENTITY if form.errors else HTTPStatus.OK
    return render(request, "resources/import.html", context, status=status)


def upload_page(request: Request, key: UUID) -> HttpResponse:
    """The preview, and after it the result."""
    require(request.user, Action.ORDER_RESOURCES)
    if not (sheet := find_upload(by=request.user, key=key)):
        messages.warning(request, "That file is no longer kept. Choose it again.")
        return redirect("resource-import")
    center = Center.objects.filter(pk=sheet.center_id or 0).first()
    form = DefaultCenterForm(posted(request), user=request.user, initial={"center": center})
    if request.method == "POST":
        if "confirm" in request.POST:
            confirm_upload(by=request.user, upload=sheet)
        elif form.is_valid() and sheet.path.exists():
            preview_upload(by=request.user, upload=sheet, **form.cleaned_data)
        return redirect("resource-upload", key)
    context = {
        "upload": sheet,
        "report": sheet.report,
        "center": center,
        "form": form,
        "page": page_of(request, sheet.report["problems"]),
        "changes": sheet.report["changes"][:CHANGES_SHOWN],
    }
    response = render(request, "resources/import_report.html", context)
    response["Cache-Control"] = "no-store"
    return response


def problems(request: Request, key: UUID) -> HttpResponseBase:
    if not (sheet := find_upload(by=request.user, key=key)):
        raise Http404
    rows = (
        [each["row"], each["level"], each["record"], each["message"]] for each in sheet.report["problems"]
    )
    return table_download(["Row", "Kind", "Resource", "Problem"], rows, name="problems", file_format="csv")


def template(request: Request, file_format: str) -> HttpResponseBase:
    if file_format not in TABLE_WRITERS:
        raise Http404
    return download(template_chunks(file_format), name="resources-template", file_format=file_format)


def export(request: Request, file_format: str) -> HttpResponseBase:
    if file_format not in TABLE_WRITERS:
        raise Http404
    filters = ResourceFilter(request.GET, all_resources())
    if not filters.is_valid():
        return bad_filters(filters.form)
    return download(export_chunks(filters.qs, file_format), name="resources", file_format=file_format)
