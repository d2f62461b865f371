from django.http import HttpResponse

from incidents.selectors.incidents import all_incidents
from incidents.services.ownership import fill_in_ownerships
from office.data.writing import require
from office.rules.roles import Action
from office.views.pages import Request, form_page, posted, tell
from office.web.links import reverse
from reporting.sit.forms.ownership import OwnershipForm
from reporting.sit.selectors.sheets import Sheet
from reporting.sit.selectors.tables import Figures


def set_ownership(request: Request, sheet: Sheet, figures: Figures) -> HttpResponse:
    """All of the day's fires that lack one, in one form."""
    require(request.user, Action.EDIT_INCIDENTS, sheet.center)
    back = f"{reverse('sit-sheet', args=[sheet.center.code])}?day={sheet.day}{'&revise' if sheet.submitted else ''}"
    of_the_day = {part.incident for row in figures.daily for part in row.parts if part.incident}
    fires = all_incidents().filter(pk__in=of_the_day).order_by("discovered_at", "pk")
    form = OwnershipForm(posted(request), fires=(fire for fire in fires if fire.is_open_to_change))

    def save() -> str:
        chosen = form.ownerships()
        warnings = fill_in_ownerships(by=request.user, ownerships=chosen)
        tell(request, "The ownership is saved." if chosen else "Nothing was changed.", warnings)
        return back

    frozen = [
        f"{fire.name} is merged, so its record is frozen. Overrule its figure instead."
        for fire in fires
        if fire.merged_at and not fire.ownership
    ]
    intro = "Whose land each fire began on." if form.fields else "No fire of this day is left to set."
    return form_page(
        request,
        form,
        save=save,
        title=f"Ownership at origin: {sheet.center}",
        button="Save" if form.fields else "",
        back=back,
        context={"intro": intro, "cautions": frozen},
    )
