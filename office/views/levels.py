from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from office.desk import desk_of
from office.forms import LevelForm
from office.models import LevelChange
from office.rules.roles import Action
from office.services.levels import set_level
from office.views.pages import Request, form_page, live, page_of, posted, tell
from office.writing import require


@live
def level_list(request: Request) -> HttpResponse:
    changes = LevelChange.objects.select_related("entered_by")
    return render(request, "office/levels.html", {"page": page_of(request, changes)})


def level_set(request: Request) -> HttpResponse:
    require(request.user, Action.SET_LEVEL)
    form = LevelForm(posted(request), zone=desk_of(request).zone)

    def save() -> str:
        tell(request, f"{set_level(by=request.user, **form.cleaned_data)}.")
        return reverse("levels")

    return form_page(
        request,
        form,
        save=save,
        title="Set the preparedness level",
        button="Set level",
        back=reverse("levels"),
    )
