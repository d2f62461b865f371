from http import HTTPStatus

from django.http import HttpResponse, JsonResponse
from django.shortcuts import render

from office.data.writing import require
from office.rules.roles import Action
from office.rules.text import Unreadable
from office.views.pages import Request, posted
from preparedness.boundary_files import MAX_BYTES
from preparedness.forms.grids import BoundariesForm
from preparedness.selectors.grids import boundaries_as_geojson
from preparedness.services.boundaries import import_boundaries


def upload(request: Request) -> HttpResponse:
    require(request.user, Action.KEEP_OUTLOOKS)
    form, report = BoundariesForm(posted(request), request.FILES or None), None
    if form.is_valid():
        content = form.cleaned_data["file"].read(MAX_BYTES + 1)
        try:
            report = import_boundaries(by=request.user, content=content, dry_run=form.cleaned_data["dry_run"])
        except Unreadable as error:
            form.add_error("file", str(error))
    context = {"form": form, "report": report and report.as_json()}
    status = HTTPStatus.UNPROCESSABLE_ENTITY if form.errors else HTTPStatus.OK
    return render(request, "preparedness/boundaries.html", context, status=status)


def geojson(request: Request) -> HttpResponse:
    # Pages ask for it by version, so a browser may keep it.
    kept = "private, max-age=604800" if "version" in request.GET else "no-cache"
    return JsonResponse(
        boundaries_as_geojson(), content_type="application/geo+json", headers={"Cache-Control": kept}
    )
