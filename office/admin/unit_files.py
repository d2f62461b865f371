"""The admin's pages for importing the NWCG list and exporting a month's changes."""

import uuid
from pathlib import Path
from typing import Any

from django import forms
from django.contrib import admin
from django.core.files.storage import default_storage
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils import timezone

from office.exports import CHANGE_COLUMNS, unit_change_rows
from office.models import Unit
from office.rules.text import Unreadable
from office.rules.times import YEARS, local_day
from office.selectors.area import current_area
from office.services.unit_import import import_units
from office.tables.writing import csv_chunks, download

PROBLEMS_SHOWN = 200


class UploadForm(forms.Form):
    file = forms.FileField(help_text="CSV or Excel, with the columns Country, State, Code and Name.")
    keep_names = forms.BooleanField(
        label="Keep our names",
        required=False,
        help_text="For an older list: ours keep their names and agencies.",
    )


class MonthForm(forms.Form):
    month = forms.DateField(input_formats=["%Y-%m"], widget=forms.DateInput({"type": "month"}, "%Y-%m"))

    def clean_month(self) -> Any:
        if self.cleaned_data["month"].year not in YEARS:
            raise forms.ValidationError("Give a month like 2026-07.")
        return self.cleaned_data["month"]


def _page(request: Any, template: str, **context: Any) -> HttpResponse:
    context |= admin.site.each_context(request) | {"opts": Unit._meta}
    return render(request, f"admin/office/unit/{template}", context)


def import_list(request: Any) -> HttpResponse:
    """Upload and preview, then confirm. The file waits in the uploads folder in between."""
    if request.method != "POST":
        return _page(request, "import.html", title="Import units", form=UploadForm())
    if waiting := request.session.pop("unit_import", None):
        try:
            if request.POST.get("confirm") == waiting["stored"]:
                return _run(request, waiting, dry_run=False)
        finally:
            default_storage.delete(waiting["stored"])
    form = UploadForm(request.POST, request.FILES)
    if form.is_valid():
        upload = form.cleaned_data["file"]
        waiting = {"stored": default_storage.save(f"units/{uuid.uuid4()}", upload), "name": upload.name}
        waiting["keep_names"] = form.cleaned_data["keep_names"]
        request.session["unit_import"] = waiting
        try:
            return _run(request, waiting, dry_run=True)
        except Unreadable as error:
            default_storage.delete(request.session.pop("unit_import")["stored"])
            form.add_error("file", str(error))
    return _page(request, "import.html", title="Import units", form=form)


def _run(request: Any, waiting: dict[str, Any], *, dry_run: bool) -> HttpResponse:
    path = Path(default_storage.path(waiting["stored"]))
    report = import_units(
        by=request.user, path=path, name=waiting["name"], dry_run=dry_run, keep_names=waiting["keep_names"]
    ).as_json()
    return _page(
        request,
        "import.html",
        title=f"{'Preview of' if dry_run else 'Imported'} {waiting['name']}",
        report=report,
        problems=report["problems"][:PROBLEMS_SHOWN],
        waiting=waiting if dry_run else None,
    )


def export_changes(request: Any) -> HttpResponseBase:
    form = MonthForm(request.GET or None, initial={"month": local_day(timezone.now(), current_area().zone)})
    if not form.is_valid():
        return _page(request, "changes.html", title="Export a month's changes", form=form)
    month = form.cleaned_data["month"]
    chunks = csv_chunks(CHANGE_COLUMNS, unit_change_rows(month))
    return download(chunks, name=f"unit-changes-{month:%Y-%m}", file_format="csv")
