from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from office.data.writing import require
from office.forms.base import DeskForm
from office.rules.roles import Action
from office.rules.text import counted
from office.rules.times import local_day
from office.selectors.area import current_area
from office.views.pages import Request, form_page, live, page_of, posted, tell
from office.web.files import pdf_response
from office.web.links import reverse
from reporting.briefings.filters import BriefingFilter
from reporting.briefings.models import Briefing, BriefingSchedule
from reporting.briefings.pdf import briefing_pdf
from reporting.briefings.rules.document import Document
from reporting.briefings.selectors.archive import issues
from reporting.briefings.selectors.products import compose
from reporting.briefings.selectors.schedule import is_in_season, is_still_to_go, readers_of
from reporting.briefings.services import issue_briefing


def _schedule(product: str) -> BriefingSchedule:
    return get_object_or_404(BriefingSchedule, product=product)


@live
def briefings(request: Request) -> HttpResponse:
    filters, now = BriefingFilter(request.GET, issues().defer("document")), timezone.now()
    context = {
        "schedules": [(each, is_in_season(each, now)) for each in BriefingSchedule.objects.all()],
        "area_zone": f"{now.astimezone(current_area().zone):%Z}",
        "filters": filters,
        "page": page_of(request, filters.qs if filters.is_valid() else Briefing.objects.none()),
    }
    return render(request, "briefings/list.html", context)


def preview(request: Request, product: str) -> HttpResponse:
    schedule, by = _schedule(product), request.GET.get("by", "")
    now = timezone.now()
    issued = Briefing.objects.filter(product=product, day=local_day(now, current_area().zone)).defer(
        "document"
    )
    context = {
        "schedule": schedule,
        "by": by,
        "document": compose(product, now, by=by),
        "issued": issued.first(),
    }
    return render(request, "briefings/briefing.html", context)


def preview_pdf(request: Request, product: str) -> HttpResponse:
    document = compose(_schedule(product).product, timezone.now(), by=request.GET.get("by", ""))
    return pdf_response(briefing_pdf(document), document.title)


def issue(request: Request, product: str) -> HttpResponse:
    require(request.user, Action.DIRECT_REPORTING)
    schedule = _schedule(product)

    def save() -> str:
        briefing = issue_briefing(by=request.user, product=product)
        tell(request, f"Issued: {briefing}.")
        return briefing.get_absolute_url()

    readers = readers_of(schedule)
    sent = f", and emailed to {counted(len(readers), 'reader')}" if readers else ""
    again = (
        f" The issue at {schedule.hour:%H%M} goes out as usual."
        if is_still_to_go(schedule, timezone.now())
        else ""
    )
    nobody = "Nobody will get it by email. An admin adds addresses to accounts, or under Briefing schedules."
    return form_page(
        request,
        DeskForm(posted(request)),
        save=save,
        title=f"Issue the {str(schedule).lower()} now?",
        button="Issue",
        back=reverse("briefing-preview", args=[product]),
        context={
            "intro": f"It is archived as it stands{sent}.{again}",
            "cautions": [] if readers else [nobody],
        },
        leads_on=True,
    )


def archived(request: Request, pk: int) -> HttpResponse:
    briefing = get_object_or_404(issues(), pk=pk)
    context = {
        "briefing": briefing,
        "document": Document.from_json(briefing.document),
        "emails": briefing.pdf.emails.only(
            "recipient", "sent_at", "attempts", "last_error", "attachment"
        ).order_by("recipient"),
    }
    return render(request, "briefings/briefing.html", context)


def archived_pdf(request: Request, pk: int) -> HttpResponse:
    kept = get_object_or_404(Briefing, pk=pk).pdf
    return pdf_response(bytes(kept.content), kept.name.removesuffix(".pdf"))
