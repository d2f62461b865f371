from dispatch.models import Assignment, Resource, ResourceRequest, ResourceType
from dispatch.services.filling import fill_request
from dispatch.services.ordering import order_resources
from dispatch.services.resources import add_resource
from dispatch.services.travel import record_step
from incidents.models import Incident
from office.models import Center
from tests.helpers import fire


def center(code):
    return Center.objects.get(code=code)


def kind(code):
    return ResourceType.objects.get(pk=code)


def resource(name="E-341", code="ENG3", at="UT-NUC", **facts):
    return add_resource(by=None, name=name, type=kind(code), home_center=center(at), **facts)


def coded_fire(name="Juniper", **facts):
    """A fire of UT-NUC with a FireCode of its own."""
    return fire(name, **{"fire_code": f"Q{Incident.objects.count():03}", **facts})


def order(incident, code="ENG3", *, by=None, **need):
    """One request, or the first of several."""
    return order_resources(by=by, incident_id=incident.pk, type=kind(code), **need).requests[0]


def send(incident, sent, *, status="on_scene", **need):
    """Order a resource, through the GACC unless it is the center's own, and bring it as far as `status`."""
    way = {} if sent.center == incident.center else {"place_with": "GACC"}
    request = order(incident, sent.type_id, **way, **need)
    fill_request(by=None, request_id=request.pk, resource_id=sent.pk)
    assignment = Assignment.objects.get(request=request)
    if status != "committed":
        record_step(by=None, assignment_id=assignment.pk, status=status)
    return now(assignment)


def now(record):
    """The record as it stands."""
    return type(record).objects.get(pk=record.pk)


def status_of(sent):
    return Resource.objects.get(pk=sent.pk).status


def trail(request):
    return [step.text for step in ResourceRequest.objects.get(pk=request.pk).steps.all()]
