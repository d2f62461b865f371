from collections.abc import Iterator
from decimal import Decimal

from django.http import HttpResponse

from office.rules.roles import Action
from office.rules.text import whole
from office.views.pages import Request, form_page, posted, tell
from office.web.links import reverse
from reporting.hand_over.copying import ToCopy
from reporting.hand_over.forms import SitHandOverForm
from reporting.public_names import with_public_names
from reporting.sit.models import SitReport
from reporting.sit.selectors.tables import Figures, Row, submitted_figures
from reporting.sit.services.submitting import hand_over_sit
from reporting.sit.views.reports import submitted_report


def _figure(label: str, figure: int | Decimal) -> ToCopy:
    return ToCopy(label, whole(figure), whole(figure).replace(",", ""))


def _to_copy(report: SitReport, figures: Figures) -> Iterator[tuple[str, list[tuple[str, list[ToCopy]]]]]:
    """The five parts, in the national program's order."""

    def words(text: object, label: str = "") -> list[ToCopy]:
        return [ToCopy(label, str(text), str(text))] if text not in (None, "") else []

    def tallies(rows: list[Row]) -> list[tuple[str, list[ToCopy]]]:
        return [
            (row.label, [_figure("Fires", row.tally.fires), _figure("Acres", row.tally.acres)])
            for row in rows
        ]

    yield (
        "Daily fire statistics",
        [
            *(tallies([row for row in figures.daily if row.tally]) or [("Fires and acres", words(0))]),
            ("Fire danger", words(report.get_fire_danger_display())),
            ("Preparedness level", words(report.level)),
            ("Uncontrolled A to C fires", words(report.uncontrolled)),
        ],
    )
    yield (
        "Planned RX",
        [
            (
                f"{plan['name']}, {plan['unit']}",
                [
                    *words(f"{plan['planned_date']:%m/%d/%Y}", "Date"),
                    *([_figure("Acres", plan["acres"])] if plan["acres"] else ()),
                ],
            )
            for plan in with_public_names(report.plans)
        ],
    )
    yield "Remarks", [("Remarks", words(figures.remarks_with(report)))]
    yield "Year-to-date statistics", tallies(figures.year_to_date)
    ranked = with_public_names(report.priorities)
    yield "Incident priority", [(fire["name"], words(rank)) for rank, fire in enumerate(ranked, 1)]


def hand_over(request: Request, pk: int) -> HttpResponse:
    report = submitted_report(pk)
    form = SitHandOverForm(posted(request), initial={"revision": report.revision}, zone=report.center.zone)

    def save() -> str:
        hand_over_sit(by=request.user, report_id=pk, **form.cleaned_data)
        tell(request, f"{report} is recorded as filed in SIT-209.")
        return reverse("board")

    context = {
        "report": report,
        "zone": report.center.zone,
        "parts": list(_to_copy(report, submitted_figures(report))),
        "may_file": request.user.may(Action.FILE_SIT, report.center),
    }
    return form_page(
        request,
        form,
        save=save,
        title=f"Hand over to SIT-209: {report}",
        button="Record as filed",
        back=report.get_absolute_url(),
        template="sit/hand_over.html",
        context=context,
    )
