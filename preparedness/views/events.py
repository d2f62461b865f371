from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from dispatch.views.acting import act
from office.data.writing import require
from office.forms.base import changed, drop_fields
from office.rules.roles import Action
from office.views.pages import Request, edits, live, page_of, posted
from office.web.desk import desk_of
from office.web.links import reverse
from preparedness.forms.records import EventForm
from preparedness.models import PlannedEvent
from preparedness.selectors.history import plain_history
from preparedness.services.events import save_event
from preparedness.views.frame import tabbed, values_of


@live
def event_list(request: Request) -> HttpResponse:
    return tabbed(request, "events", "events", {"page": page_of(request, PlannedEvent.objects.reverse())})


@edits
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    require(request.user, Action.KEEP_WORKSHEET)
    event, zone = (
        get_object_or_404(PlannedEvent, pk=pk) if pk is not None else None,
        desk_of(request).area.zone,
    )
    form = EventForm(posted(request), zone=zone, initial=values_of(event, EventForm.base_fields))
    if not event:
        drop_fields(form, "is_cancelled")
    return act(
        request,
        form,
        lambda: save_event(by=request.user, event_id=pk, **(changed(form) if event else form.cleaned_data)),
        title="Edit a planned event" if event else "Plan a non-fire event",
        button="Save",
        back=reverse("planned-events"),
        template="preparedness/event_form.html",
        changes=plain_history(event, zone) if event else [],
    )
