from dataclasses import dataclass
from datetime import date, timedelta
from http import HTTPStatus
from typing import Any

from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_POST

from dispatch.views.acting import act
from office.data.writing import require
from office.forms.base import DeskForm
from office.rules.roles import Action
from office.rules.text import Unreadable
from office.rules.times import show_day
from office.views.pages import Request, form_page, live, posted, tell
from office.web.links import reverse
from preparedness.forms.grids import GridForm
from preparedness.models import PsaGrid, Worksheet
from preparedness.rules.grid_counts import dryness_of
from preparedness.rules.grids import (
    DRYNESS,
    TRIGGERS,
    Column,
    GridKind,
    as_typed,
    cell_name,
    columns_of,
    in_words,
)
from preparedness.rules.pasting import read_pasted
from preparedness.selectors.grids import boundaries_version, grid_of, grid_to_carry, psa_names
from preparedness.selectors.history import grid_history
from preparedness.services.grids import CONFLICT, carry_grid, save_grid
from preparedness.views.frame import days_around, history_page, tabbed, today_of

_KEY = {"dryness": DRYNESS, "triggers": TRIGGERS}


@dataclass(frozen=True)
class Cell:
    text: str = ""
    words: str = "Blank"
    look: str = ""


def _cell(column: Column, value: Any) -> Cell:
    if value is None:
        return Cell()
    if column.day:
        return Cell(value, in_words(value), value[0] + " trigger" * len(value[1:]))
    words = ("Yes" if value else "No") if isinstance(value, bool) else f"Percentile {as_typed(value)}"
    return Cell(as_typed(value), words, dryness_of(value))


def _last_day(request: Request, day: date) -> date:
    """Tomorrow's may be entered the evening before."""
    if day > (last := today_of(request) + timedelta(days=1)):
        raise Http404
    return last


def _other_to_enter(request: Request, kind: GridKind, day: date) -> GridKind | None:
    """The two grids are entered one after the other."""
    other = next(each for each in GridKind if each != kind)
    is_open = day >= today_of(request) and request.user.may(Action.KEEP_OUTLOOKS)
    return other if is_open and not grid_of(other, day) else None


@live
def grid_page(request: Request, kind: GridKind, day: date | None = None) -> HttpResponse:
    day, psas = day or today_of(request), psa_names()
    own, columns = grid_of(kind, day), columns_of(kind, day)
    shown = own if own and own.cells else grid_to_carry(kind, day, psas, own={})
    cells = shown.cells if shown else {}
    context = {
        **days_around(day, _last_day(request, day)),
        **_KEY,
        "kind": kind,
        "own": own,
        "shown": shown,
        "age": (day - shown.as_of).days if shown else 0,
        "columns": columns,
        "rows": [
            (psa, name, [_cell(each, cells.get(psa, {}).get(each.key)) for each in columns])
            for psa, name in psas.items()
        ],
        "boundaries": boundaries_version(),
        "other_to_enter": _other_to_enter(request, kind, day) if own else None,
    }
    return tabbed(request, "grid", kind, context)


def edit(request: Request, kind: GridKind, day: date) -> HttpResponse:
    require(request.user, Action.KEEP_OUTLOOKS)
    _last_day(request, day)
    psas, grid = psa_names(), grid_of(kind, day)
    cells = grid.cells if grid else {}
    form = GridForm(posted(request), psas=psas, columns=columns_of(kind, day), cells=cells)

    def save() -> str:
        try:
            saved = save_grid(
                by=request.user, kind=kind, day=day, cells=form.cells, shown=form.cleaned_data["version"]
            )
        except ValidationError as error:
            faults = getattr(error, "error_dict", {})
            if conflicts := [name for name, its in faults.items() if its[0].code == CONFLICT]:
                form.show_conflicts(conflicts, cells)
            raise
        blanks = sum(key not in saved.cells.get(psa, ()) for psa, key in form.places.values())
        note = f"{blanks} of its {len(form.places)} cells {'is' if blanks == 1 else 'are'} blank."
        scored = (
            Worksheet.objects.filter(day=day, signed_at=None).first() if day == today_of(request) else None
        )
        score = f" The worksheet has {scored.sheet.summary}." if scored else ""
        tell(request, f"The {saved} is saved.{score}", [note] if blanks else [])
        return saved.get_absolute_url()

    return form_page(
        request,
        form,
        save=save,
        title=f"{kind.label}, {show_day(day)}",
        button="Save",
        back=reverse("grid", args=[kind, day]),
        template="preparedness/grid_form.html",
        context={
            **_KEY,
            "kind": kind,
            "day": day,
            "grid": grid,
            "to_carry": grid_to_carry(kind, day, psas, own=cells),
        },
    )


@require_POST
def paste(request: Request, kind: GridKind, day: date) -> HttpResponse:
    """Says which boxes the pasted text fills. It saves nothing."""
    require(request.user, Action.KEEP_OUTLOOKS)
    columns, sent = {each.key: each for each in columns_of(kind, day)}, request.POST
    psa, _, column = sent.get("at", "").partition(".")
    try:
        pasted = read_pasted(
            sent.get("text", ""), psa_names(), list(columns.values()), psa=psa, column=column
        )
    except Unreadable as error:
        return JsonResponse({"refusal": str(error)}, status=HTTPStatus.UNPROCESSABLE_ENTITY)
    boxes, unread = {}, []
    for psa, row in pasted.cells.items():
        for key, text in row.items():
            try:
                boxes[cell_name(psa, key)] = as_typed(columns[key].read(text))
            except Unreadable:
                boxes[cell_name(psa, key)] = text
                unread.append(cell_name(psa, key))
    return JsonResponse({"boxes": boxes, "unread": unread, "notes": pasted.notes})


def carry(request: Request, kind: GridKind, day: date) -> HttpResponse:
    require(request.user, Action.KEEP_OUTLOOKS)
    return act(
        request,
        DeskForm(posted(request)),
        lambda: carry_grid(by=request.user, kind=kind, day=day),
        title=f"Carry the last {kind.label} to {show_day(day)}?",
        button="Carry it",
        back=reverse("grid", args=[kind, day]),
        done="Carried.",
        intro="It fills the blanks, and leaves alone what is typed.",
        onward=lambda: reverse("grid-edit", args=[kind, day]),
    )


def history(request: Request, kind: GridKind, day: date) -> HttpResponse:
    grid = get_object_or_404(PsaGrid, kind=kind, day=day)
    return history_page(request, grid, grid_history(grid))
