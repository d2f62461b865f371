"""What the centers have to tell the GACC, and their answers."""

from django.db.models import F, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from dispatch.forms.fields import ticks
from dispatch.forms.requests import CallForm
from dispatch.models import Notice
from dispatch.selectors.neighborhood import may_order
from dispatch.selectors.requests import is_not_void, unanswered_notices
from dispatch.services.guards import require_any
from dispatch.services.notices import answer_notices
from dispatch.views.acting import act
from office.data.reading import sharing
from office.forms.base import DeskForm
from office.rules.text import counted
from office.selectors.area import gacc_center, watched_centers
from office.views.pages import Request, live, page_of, posted
from office.web.links import reverse


@live
def notice_list(request: Request) -> HttpResponse:
    centers = watched_centers(request.user)
    rows = Notice.objects.filter(Q(center__in=centers) if centers else Q(), is_not_void())
    rows = sharing(rows, "center", "resource", "request", "answered_by")
    newest = rows.order_by(F("answered_at").desc(nulls_first=True), "-pk")
    context = {"page": page_of(request, newest), "is_gacc": may_order(request.user, gacc_center())}
    return render(request, "orders/notices.html", context)


def answer(request: Request, pk: int) -> HttpResponse:
    """With the center's other notices ticked, or with `?all` those of every center."""
    notice = get_object_or_404(sharing(Notice.objects, "center"), pk=pk)
    require_any(request.user, notice.center)
    acknowledges = notice.is_to_the_gacc and may_order(request.user, gacc_center())
    whose = Q() if acknowledges and "all" in request.GET else Q(center=notice.center)
    waiting = unanswered_notices().filter(whose).exclude(pk=pk) if notice.is_to_the_gacc else []
    others = {each.pk: f"{each.center}: {each}" for each in waiting if each.is_to_the_gacc}
    more = {"others": ticks("And these", others, list(others))} if others else {}
    form = (DeskForm if acknowledges else CallForm)(
        posted(request), zone=notice.center.zone, more_fields={**more}
    )
    ticked = {*request.POST.getlist("others")} & {*map(str, others)}

    def service() -> object:
        facts = {name: value for name, value in form.cleaned_data.items() if name != "others"}
        return answer_notices(by=request.user, notice_ids=[pk, *map(int, ticked)], **facts)

    what = counted(len(ticked) + 1, "notice") if ticked else notice
    return act(
        request,
        form,
        service,
        title="Acknowledge" if acknowledges else "Log a call",
        button="Acknowledge" if acknowledges else "Log the call",
        back=reverse("notices"),
        done=f"{'Acknowledged' if acknowledges else 'Logged'}: {what}.",
        intro=f"{notice.center}: {notice}.",
    )
