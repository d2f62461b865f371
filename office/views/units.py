from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import render

from office.exports import UNIT_COLUMNS, unit_rows
from office.filters import UnitFilter
from office.forms.units import UnitRequestForm
from office.models import Unit, UnitRequest
from office.rules.roles import Action
from office.selectors.area import our_centers, watched_centers
from office.selectors.units import open_unit_requests
from office.services.unit_requests import request_unit_change
from office.tables.writing import TABLE_WRITERS, download
from office.views.pages import Request, bad_filters, form_page, page_of, posted, tell
from office.web.links import reverse


def unit_list(request: Request) -> HttpResponse:
    filters = UnitFilter(request.GET, Unit.objects.prefetch_related("centers"))
    # A custodian sees what waits for an answer, and anyone else their own last few.
    answers = request.user.may(Action.EDIT_UNITS)
    asked = open_unit_requests() if answers else UnitRequest.objects.filter(requested_by=request.user)[:5]
    context = {
        "filters": filters,
        "centers": our_centers(),
        "page": page_of(request, filters.qs if filters.is_valid() else []),
        "requests": asked.select_related("requested_by"),
    }
    return render(request, "office/units.html", context)


def unit_export(request: Request, file_format: str) -> HttpResponseBase:
    filters = UnitFilter(request.GET, Unit.objects.all())
    if file_format not in TABLE_WRITERS:
        raise Http404
    if not filters.is_valid():
        return bad_filters(filters.form)
    chunks = TABLE_WRITERS[file_format](UNIT_COLUMNS, unit_rows(filters.qs))
    return download(chunks, name="units", file_format=file_format)


def _about(request: Request) -> dict[str, object]:
    """From a row of the list, it is about that unit. A new unit is most often for the asker's own center."""
    if code := request.GET.get("code"):
        return {"change": UnitRequest.Change.CORRECT, "code": code}
    return {"center": next(iter(watched_centers(request.user)), None)}


def unit_request(request: Request) -> HttpResponse:
    form = UnitRequestForm(posted(request), initial=_about(request))

    def save() -> str:
        request_unit_change(by=request.user, **form.cleaned_data)
        tell(request, "Your request went to the data custodian.")
        return reverse("units")

    return form_page(
        request,
        form,
        save=save,
        title="Request a unit ID or a change",
        button="Send request",
        back=reverse("units"),
    )
