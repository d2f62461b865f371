"""What is available against what must be kept."""

from django.http import HttpResponse
from django.shortcuts import render

from dispatch.forms import neighborhood as forms
from dispatch.forms.fields import centers_of
from dispatch.models import DrawdownRow, LocalDrawdown, Resource
from dispatch.selectors.drawdown import drawdown
from dispatch.selectors.neighborhood import may_order
from dispatch.selectors.resources import all_resources
from dispatch.services import neighborhood as services
from dispatch.views.acting import act
from office.data.narrowing import among
from office.data.reading import sharing
from office.data.shared import shared
from office.data.writing import require
from office.models import Center
from office.rules.roles import Action
from office.views.pages import Request, live, posted
from office.web.links import reverse


@live
def drawdown_page(request: Request) -> HttpResponse:
    levels = shared(drawdown)
    kept = {(each.center.code, each.type_id): each for each in sharing(LocalDrawdown.objects, "center")}
    context = {
        "drawdown": levels,
        "local": [
            (line, code, each.reason, may_order(request.user, each.center))
            for line in levels.local_lines
            for code in line.types
            if (each := kept.get((line.center, code)))
        ],
        "rows": DrawdownRow.objects.exclude(level_1="", level_3="", level_5=""),
        "reserve": all_resources().filter(
            among(Resource.objects.filter(in_ready_reserve=True, is_active=True))
        ),
    }
    return render(request, "resources/drawdown.html", context)


def local_drawdown(request: Request) -> HttpResponse:
    require(request.user, Action.ORDER_RESOURCES)
    form = forms.LocalDrawdownForm(posted(request), initial=request.GET.dict())
    form.fields["center"].queryset = centers_of(request.user).exclude(kind=Center.Kind.GACC)  # type: ignore[attr-defined]
    return act(
        request,
        form,
        lambda: services.set_local_drawdown(by=request.user, **form.cleaned_data),
        title="A center's own drawdown",
        button="Save",
        back=reverse("drawdown"),
        done="It is saved, and the GACC is told.",
    )
