"""What lies behind a count, and typing another in its place."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django.http import Http404, HttpResponse

from office.data.writing import require
from office.rules.roles import Action
from office.rules.times import show_day
from office.views.pages import Request, edits, form_page, posted, tell
from preparedness.forms.counts import CountsForm
from preparedness.models import Worksheet
from preparedness.services.worksheets import action_for, type_counts
from preparedness.views.worksheets import worksheet_or_404


def _typing_page(
    request: Request, worksheet: Worksheet, form: CountsForm, *, again: Mapping[str, int], **page: Any
) -> HttpResponse:
    """`again` are counts to type once more if only their reason has changed."""

    def save() -> str:
        counts = {**(again if "reason" in form.changed_data else {}), **form.changed_counts}
        typed = type_counts(
            by=request.user,
            day=worksheet.day,
            counts=counts,
            reason=form.cleaned_data["reason"],
            is_meant=form.cleaned_data["is_meant"],
        )
        tell(request, f"The worksheet has {typed.sheet.summary}.")
        return typed.get_absolute_url()

    return form_page(request, form, save=save, back=worksheet.get_absolute_url(), **page)


@edits
def one_count(request: Request, day: date, key: str) -> HttpResponse:
    worksheet = worksheet_or_404(request, day)
    if not (line := worksheet.sheet.lines.get(key)):
        raise Http404
    if request.method == "POST":
        require(request.user, action_for(key))
    form = CountsForm(posted(request), lines=[line])
    form.fields[key].label = "Your count" if line.row or key != "national_level" else "Your level"
    form.fields[key].help_text = "Leave it blank to follow the records."
    form.initial["reason"] = line.typed.reason if line.typed else ""
    may_type = request.user.may(action_for(key)) and not worksheet.signed_at
    return _typing_page(
        request,
        worksheet,
        form,
        again={key: line.typed.count} if line.typed else {},
        title=line.input.label,
        button="Save" if may_type else "",
        template="preparedness/count.html",
        context={"line": line, "records": worksheet.records_of(key), "day": day},
    )


@edits
def all_counts(request: Request, day: date) -> HttpResponse:
    require(request.user, Action.KEEP_OUTLOOKS)
    worksheet = worksheet_or_404(request, day)
    lines = [line for key, line in worksheet.sheet.lines.items() if request.user.may(action_for(key))]
    return _typing_page(
        request,
        worksheet,
        CountsForm(posted(request), lines=lines),
        again={},
        title=f"Counts for {show_day(day)}",
        button="Save",
        template="preparedness/counts.html",
        context={"intro": "Type only what the records lack or have wrong. A blank follows the records."},
    )
