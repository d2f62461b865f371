"""Verifying a report. An error stops its approval; a warning is acknowledged. Hidden blocks are not checked."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime, tzinfo

from dispatch.rules.type_names import Need
from office.rules.text import counted, figure, listed, quoted
from office.rules.times import day_ended_by, show_day, show_time
from reporting.ics209.rules import lists
from reporting.ics209.rules.blocks import MOST_PEOPLE, Shape, blocks_for
from reporting.ics209.rules.filling import (
    STATUS_COUNTS,
    casualties,
    has_fallen,
    listed_personnel,
    nearest_filled,
)
from reporting.ics209.rules.items import Values, is_blank

FILL_THIS_IN = "Fill this in."
_ALWAYS_REQUIRED = ("3", "11")  # without them it has no place in a series
_STAMPED = ("approved_by", "submitted_at")


@dataclass(frozen=True)
class Finding:
    item: str
    text: str
    warning: str = ""  # the name by which it is acknowledged; an error has none


@dataclass(frozen=True)
class Surroundings:
    """What a report is checked against."""

    zone: tzinfo
    required: Collection[str]
    last: Values = field(default_factory=dict)
    follows_a_report: bool = False
    earlier_ends_at: datetime | None = None
    later_starts_at: datetime | None = None
    is_empty_complex: bool = False  # made here, and all its fires are gone
    open_orders: Collection[
        tuple[str, str]
    ] = ()  # each one's type, and the words of the need that it answers
    needs_in: Callable[[str], list[Need]] = lambda text: []
    has_successor: bool = False  # a complex or a parent, which is why its series ends
    casualties: Mapping[str, int | None] = field(default_factory=dict)  # on the incident's record, by status
    on_record: Mapping[str, int | None] = field(default_factory=dict)  # totals whose kinds nobody has given


def findings(values: Values, shape: Shape, around: Surroundings) -> list[Finding]:
    return [
        *_missing(values, shape, around),
        *_series_errors(values, around),
        *_sum_errors(values, around),
        *_figure_warnings(values, around),
        *_casualty_warnings(values, around),
        *_complex_warnings(values),
        *_other_warnings(values, shape, around),
    ]


def _missing(values: Values, shape: Shape, around: Surroundings) -> Iterator[Finding]:
    for block in blocks_for(shape):
        if block.key not in (*around.required, *_ALWAYS_REQUIRED) or block.items[0].name in _STAMPED:
            continue
        needed = [item for item in block.items if item.is_needed]
        if not needed and all(is_blank(values[item.name]) for item in block.items):
            needed = [block.items[0]]
        for item in needed:
            if not is_blank(values[item.name]):
                continue
            if shape.has_members and item.name in ("acres", "cost"):
                yield Finding("members", f"Give the fires' {item.name}. Block {block.number} is the sum.")
            elif item.is_derived:
                source = item.hint or "Taken from the incident"
                yield Finding(item.name, f"{source}, and not known. Enter it there.")
            else:
                yield Finding(item.name, FILL_THIS_IN)


def _series_errors(values: Values, around: Surroundings) -> Iterator[Finding]:
    start, end, zone = values["period_from"], values["period_to"], around.zone
    if values["report"] == "initial" and around.follows_a_report:
        yield Finding("report", "The series has begun. Make this an Update, or correct the Initial.")
    if values["report"] == "update" and not around.follows_a_report:
        yield Finding("report", "The first report is an Initial, or a lone Final.")
    if start and end and end < start:
        yield Finding("period_to", f"The period runs backwards: it starts {show_time(start, zone)}.")
    if start and (earlier := around.earlier_ends_at) and start < earlier:
        yield Finding("period_from", f"It overlaps the last report, which ran to {show_time(earlier, zone)}.")
    if end and (later := around.later_starts_at) and end > later:
        yield Finding("period_to", f"It overlaps the next report, which ran from {show_time(later, zone)}.")
    if around.is_empty_complex:
        yield Finding("complexity", "The complex has no fires. Add them, or void it.")


def _sum_errors(values: Values, around: Surroundings) -> Iterator[Finding]:
    shares = [values[name] for name in lists.STRATEGIES if values.get(name) is not None]
    if "full_suppression_percent" in values and sum(shares) != 100 and (shares or "9" in around.required):
        text = f"The strategy shares add up to {sum(shares)}%. Make them 100."
        yield Finding("full_suppression_percent", text if shares else FILL_THIS_IN)
    if (values.get("origin_acres") or 0) < 0:
        shared = counted(values["acres"] - values["origin_acres"], "acre")
        yield Finding("shares", f"That puts {shared} on other land, of {figure(values['acres'])} in all.")
    lands = [(row["protecting_unit"], row["ownership"]) for row in values.get("shares", ())]
    if len(set(lands)) < len(lands):
        yield Finding("shares", "Two rows have the same unit and ownership. Put their acres in one.")
    if (values["unit"].partition(" ")[0], values.get("ownership")) in lands:
        yield Finding("shares", "The land of origin has all the acres not listed. Take its row out.")
    for name in STATUS_COUNTS:
        if (values[f"{name}_total"] or 0) < 0:
            yield Finding(name, "That takes the total to date below 0.")
    sums = {f"public_{status}": casualties(values, status) for status in ("injured", "fatalities")}
    for name, count in (
        sums | {n: values[n] for n in ("structures_threatened", "structures_destroyed", "personnel")}
    ).items():
        if (count or 0) > MOST_PEOPLE:
            yield Finding(name, f"The total is over {MOST_PEOPLE:,}. Check the figures.")
    people = listed_personnel(values) + (values["additional_personnel"] or 0)
    if people != (values["personnel"] or 0):
        yield Finding("personnel", f"The resources and the additional personnel add up to {people:,}.")


def _figure_warnings(values: Values, around: Surroundings) -> Iterator[Finding]:
    has_remark = values["remarks"] not in ("", around.last.get("remarks"))  # yesterday's explains nothing
    for name, words, sign in (("acres", "size", ""), ("cost", "cost", "$")):
        if has_fallen(name, around.last, values) and not has_remark:
            fall = f"from {sign}{figure(around.last[name])} to {sign}{figure(values[name])}"
            yield Finding(name, f"The {words} fell {fall}. Say why in the remarks.", f"{name}_fell")
        projected = values[f"projected_{name}"]
        if projected is not None and projected < (values[name] or 0):
            text = f"It is below the {words} to date, {sign}{figure(values[name])}."
            yield Finding(f"projected_{name}", text, f"projected_{name}_low")
    for name, count in around.on_record.items():
        if count and count != values[name]:
            text = f"The incident's record has {count:,} {name.replace('_', ' ')}. Enter them here by kind."
            yield Finding(name, text, f"{name}_differ")


def _casualty_warnings(values: Values, around: Surroundings) -> Iterator[Finding]:
    for status, count in around.casualties.items():
        if count is not None and (listed := casualties(values, status) or 0) < count:
            text = f"The incident's record has {count:,}, and blocks 31 and 32 have {listed:,} together."
            yield Finding(f"responders_{status}", text, f"{status}_differ")


def _complex_warnings(values: Values) -> Iterator[Finding]:
    """Its percent is of all its fires' perimeters, which we do not have. It must lie among theirs."""
    own, theirs = (
        values["percent_contained"],
        [row["percent_contained"] for row in values.get("members", ()) if row["adds_its_acres"]],
    )
    if own is not None and theirs and None not in theirs and not min(theirs) <= own <= max(theirs):
        span = " to ".join(dict.fromkeys(map(str, (min(theirs), max(theirs)))))
        text = f"Its fires are {span}% contained. Check theirs in block 10."
        yield Finding("percent_contained", text, "percent_unlike_members")


def _other_warnings(values: Values, shape: Shape, around: Surroundings) -> Iterator[Finding]:
    is_final, day, end = values["report"] == "final", values["completion_date"], values["period_to"]
    is_done = values["percent_contained"] == 100
    if day and end and day < day_ended_by(end, around.zone) and not is_done:
        yield Finding("completion_date", f"{show_day(day)} is past.", "completion_past")
    if values["number"] is not None and values["number"] <= around.last.get("number", 0):
        yield Finding(
            "number", f"The report before this one is number {around.last['number']}.", "number_used"
        )
    if is_final and not is_done and not around.has_successor:
        words = "contained" if shape.is_fire else "completed"
        yield Finding("percent_contained", f"This Final is under 100% {words}.", "final_under_100")
    if (need := nearest_filled(values, "needs")) and not around.has_successor:
        wanted = listed(_unordered_needs(values, around)) if around.open_orders else "the incident"
        if wanted:
            text = f"No open order for {wanted} is on record here. A need on the 209 orders nothing."
            yield Finding(need, text, "need_without_order")


def _unordered_needs(values: Values, around: Surroundings) -> list[str]:
    """Words that name no one type may be answered by any open order, so they are passed over."""
    types = {code for code, _ in around.open_orders}
    answered = {words.casefold() for _, words in around.open_orders}
    said = filter(None, (values.get(f"needs_{horizon}") for horizon in lists.HORIZONS))
    unordered = (
        quoted(need.text)
        for text in said
        for need in around.needs_in(text)
        if need.type_code and need.type_code not in types and need.text.casefold() not in answered
    )
    return list(dict.fromkeys(unordered))
