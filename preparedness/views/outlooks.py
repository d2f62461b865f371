from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from office.data.reading import sharing
from office.data.writing import require
from office.forms.base import changed, drop_fields
from office.rules.roles import Action
from office.views.pages import Request, edits, form_page, live, page_of, posted, tell
from office.web.desk import desk_of
from office.web.links import reverse
from preparedness.filters import OutlookFilter
from preparedness.forms.records import OutlookForm
from preparedness.models import Outlook
from preparedness.selectors.history import plain_history
from preparedness.selectors.outlooks import current_outlooks
from preparedness.services.outlooks import save_outlook
from preparedness.views.frame import tabbed, today_of, values_of


@live
def outlook_list(request: Request) -> HttpResponse:
    filters = OutlookFilter(request.GET, Outlook.objects.defer("text"))
    context = {
        "current": current_outlooks(today_of(request)),
        "filters": filters,
        "page": page_of(request, filters.qs if filters.is_valid() else Outlook.objects.none()),
    }
    return tabbed(request, "outlooks", "outlooks", context)


def outlook_page(request: Request, pk: int) -> HttpResponse:
    outlook = get_object_or_404(sharing(Outlook.objects, "written_by"), pk=pk)
    edits = [each for each in plain_history(outlook, desk_of(request).zone) if not each.is_creation]
    return tabbed(request, "outlook", "outlooks", {"outlook": outlook, "page": page_of(request, edits)})


@edits
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    require(request.user, Action.KEEP_OUTLOOKS)
    outlook = get_object_or_404(Outlook, pk=pk) if pk is not None else None
    shown = values_of(outlook, OutlookForm.base_fields)
    form = OutlookForm(posted(request), zone=desk_of(request).area.zone, initial=shown)
    if not outlook:
        drop_fields(form, "is_withdrawn")
        form.fields["kind"].initial = request.GET.get("kind")

    def save() -> str:
        saved = save_outlook(
            by=request.user, outlook_id=pk, **(changed(form) if outlook else form.cleaned_data)
        )
        tell(request, f"Saved: {saved}.")
        return saved.get_absolute_url()

    return form_page(
        request,
        form,
        save=save,
        title=f"Edit: {outlook}" if outlook else "Write an outlook",
        button="Save",
        back=outlook.get_absolute_url() if outlook else reverse("outlooks"),
    )
