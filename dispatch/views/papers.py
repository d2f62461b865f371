"""The printed resource order, and the manifest."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from dispatch.pdf.orders import manifest_pdf, order_pdf
from dispatch.selectors.requests import all_requests, with_subordinates
from dispatch.selectors.resources import all_resources
from incidents.selectors.incidents import all_incidents
from office.views.pages import Request
from office.web.files import pdf_response


def incident_order(request: Request, pk: int) -> HttpResponse:
    incident = get_object_or_404(all_incidents(), pk=pk)
    content = order_pdf(incident, all_requests().filter(incident=incident))
    return pdf_response(content, f"Resource order {incident.public_name}")


def request_order(request: Request, pk: int) -> HttpResponse:
    order = get_object_or_404(all_requests(), pk=pk)
    content = order_pdf(order.incident, with_subordinates(order), with_trail=True)
    return pdf_response(content, f"Resource order {order.incident.public_name} {order}")


def manifest(request: Request, pk: int) -> HttpResponse:
    resource = get_object_or_404(all_resources(), pk=pk)
    return pdf_response(manifest_pdf(resource), f"Manifest {resource}")
