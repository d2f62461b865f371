from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render

from incidents.filters import IncidentFilter
from incidents.models import Incident
from incidents.selectors.incidents import all_incidents, wildfire_totals
from incidents.selectors.sources import incident_history
from incidents.wfigs.export import FORMATS, export_chunks
from office.data.reading import sharing
from office.selectors.area import our_centers
from office.tables.writing import download
from office.views.pages import Request, bad_filters, live, page_of


@live
def incident_list(request: Request) -> HttpResponse:
    filters = IncidentFilter(request.GET, sharing(all_incidents(), "complex"))
    incidents = filters.qs if filters.is_valid() else Incident.objects.none()
    context = {
        "filters": filters,
        "page": page_of(request, incidents),
        "totals": wildfire_totals(incidents.filter(in_area=request.GET.get("area") != "other")),
        "centers": our_centers(),
    }
    return render(request, "incidents/list.html", context)


def incident_export(request: Request, file_format: str) -> HttpResponseBase:
    filters = IncidentFilter(request.GET, all_incidents())
    if file_format not in FORMATS:
        raise Http404
    if not filters.is_valid():
        return bad_filters(filters.form)
    return download(export_chunks(filters.qs, file_format), name="incidents", file_format=file_format)


def history(request: Request, pk: int) -> HttpResponse:
    incident = get_object_or_404(all_incidents(), pk=pk)
    context = {"incident": incident, "page": page_of(request, incident_history(incident))}
    return render(request, "incidents/history.html", context)
