"""The office's types, centers, units and resources, found by what a sheet calls them. Each is read once."""

import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from difflib import get_close_matches
from functools import cache
from typing import Generic

from django.db.models import QuerySet

from dispatch.models import Catalog, Resource, ResourceType
from dispatch.rules.names import name_key, plain
from dispatch.selectors.resources import type_names
from office.models import Center, Unit
from office.rules.text import Unreadable, quoted
from office.rules.unit_ids import parse_unit_id
from office.selectors.area import area_centers
from office.selectors.units import Coded, ids_by_any_code

_CATALOG_WORDS = {"aircraft", "aviation", "crew", "crews", "equipment", "overhead", "a", "c", "e", "o"}
_PEOPLE = re.compile(r"\b(boss|operator|leader|manager|member|crewmember|driver|strike)\b")
_ONLY_A_NUMBER = re.compile(r"(type|t)? ?(\d|i{1,3}|iv|vi{0,2})( ?ia)?")
_CENTER_WORDS = re.compile(r" (interagency|dispatch|fire|communications?|center)\b")
_SHORT = {"national forest": "nf", "national park": "np", "national wildlife refuge": "nwr"}


def either(items: Iterable[object]) -> str:
    return " or ".join(map(str, items))


class Types:
    def __init__(self) -> None:
        self.by_code, self.names = ResourceType.objects.in_bulk(), type_names()
        in_order = sorted(self.by_code.values(), key=lambda each: each.is_active)
        self.as_listed = {text.casefold(): each for each in in_order for text in (each.name, each.code)}
        self.exactly = cache(self._exactly)

    def _exactly(self, text: str) -> ResourceType | None:
        return self.as_listed.get(text.casefold()) or self.by_code.get(self.names.exactly(text))

    def read(self, kind: str, typed: str, *, hints: Iterable[str] = ()) -> tuple[ResourceType, bool]:
        """The type, and whether the cells said just that. `hints` may tell what a bare "3" is a Type 3 of."""
        typed = re.sub(r"^(\d)[.,]0$", r"\1", typed)
        both = f"{kind} {typed}".strip()
        if found := self.exactly(both):
            return found, True
        if found := self.exactly(typed):
            words = plain(kind).removesuffix("s")
            fits = plain(kind) in _CATALOG_WORDS or words in plain(found.name) or self.exactly(kind) == found
            if not fits and (other := self.exactly(kind)) and other.catalog != found.catalog:
                raise Unreadable(f"{quoted(kind)} and {quoted(typed)} are two types. Keep the right one.")
            return found, fits
        if _ONLY_A_NUMBER.fullmatch(plain(both)):
            hinted = {found for hint in hints if hint and (found := self.exactly(f"{hint} {both}"))}
            if len(hinted) == 1:
                return hinted.pop(), False
            raise Unreadable(
                f"{quoted(both)} does not say of what kind. Write it like Engine 3, or add a Kind column."
            )
        near = self.by_code.get(self.names.within(both))
        # A dozer boss is no dozer, and a Type 3 airtanker is not a large one.
        if near and near.catalog != Catalog.AIRCRAFT and not _PEOPLE.search(plain(both)):
            return near, False
        raise Unreadable(f"{quoted(both)} {self._advice(both)}")

    def _advice(self, text: str) -> str:
        words = {word.removesuffix("s") for word in plain(text).split() if len(word) > 3} - {"type"}
        alike = [
            each for each in self.by_code.values() if each.is_active and words & {*plain(each.name).split()}
        ]
        such = f", such as {either(f'{each.code} ({each.name})' for each in alike[:3])}" if alike else ""
        return f"does not name one of the catalog's types. Write its code or name{such}."


class _Codes(Generic[Coded]):
    """Centers or units: by ID in any spelling, a former ID, the code without its state, or name."""

    def __init__(self, model: type[Coded], records: Iterable[Coded], example: str) -> None:
        self.noun: str = str(model._meta.verbose_name)
        self.example: str = example
        by_id: dict[int, Coded] = {each.pk: each for each in records}
        self.by_id: dict[int, Coded] = by_id
        self.by_code: dict[str, Coded] = {
            code: by_id[pk] for code, pk in ids_by_any_code(model).items() if pk in by_id
        }
        self.by_words: dict[str, list[Coded]] = defaultdict(list)
        for pk in by_id:
            name = _short(by_id[pk].name)
            for words in {_short(by_id[pk].code[3:]), name, name.removesuffix(" nf")} - {""}:
                self.by_words[words].append(by_id[pk])

    def fitting(self, text: str) -> list[Coded]:
        with suppress(Unreadable):
            if found := self.by_code.get(parse_unit_id(text)):
                return [found]
        if named := self.by_words.get(_short(text)):
            return named
        codes = {"-".join(each) for each in re.findall(r"\b([A-Z]{2})-([A-Z0-9]{3,4})\b", text)}
        return [self.by_code[code] for code in sorted(codes) if code in self.by_code]

    def read(self, text: str, *, likely: Iterable[int] = ()) -> Coded:
        """`likely` are the ids of those to prefer if several fit."""
        found = self.fitting(text)
        if len(found) > 1:
            found = [each for each in found if each.pk in likely] or found
        if len(found) > 1:
            raise Unreadable(f"{quoted(text)} could be {either(found)}. Write the whole ID.")
        if not found:
            # Those of its own center that are spelled most like it.
            theirs = sorted(self.by_id[pk].code for pk in likely)
            alike = either(get_close_matches(text.upper(), theirs, cutoff=0) or [self.example])
            raise Unreadable(
                f"{quoted(text)} is not a {self.noun} of this office. Write its ID, like {alike}."
            )
        return found[0]


def _short(name: str) -> str:
    words = _CENTER_WORDS.sub("", plain(name))
    for long, short in _SHORT.items():
        words = words.replace(long, short)
    return words


class Places:
    def __init__(self) -> None:
        centers = area_centers().in_bulk()
        self.serving: dict[int, list[Center]] = defaultdict(list)
        self.served: dict[int, set[int]] = defaultdict(set)
        links = Unit.centers.through.objects.filter(center__in=centers).order_by("center__code")
        for unit_id, center_id in links.values_list("unit_id", "center_id"):
            self.serving[unit_id].append(centers[center_id])
            self.served[center_id].add(unit_id)
        units = list(Unit.objects.all())
        self.centers = _Codes(Center, centers.values(), next(map(str, centers.values()), "UT-NUC"))
        self.units = _Codes(
            Unit, units, next((each.code for each in units if each.pk in self.serving), "UT-UWF")
        )


def with_relations(resources: QuerySet[Resource]) -> QuerySet[Resource]:
    """Thousands of resources share a few types and centers, which a join would build again for each."""
    return resources.select_related(None).prefetch_related(
        "type",
        "center",
        "home_center",
        "home_unit",
        "assignment__request__incident",
        "assignment__request__ordering_center",
    )


class Listed:
    """The resources on the list at one moment."""

    def __init__(self) -> None:
        self.alike: dict[tuple[int, str], list[tuple[int, str, str, bool]]] = defaultdict(list)
        for pk, home_id, name, outside, is_visitor in Resource.objects.values_list(
            "pk", "home_center", "name", "outside_home", "is_visitor"
        ):
            self.alike[home_id, name_key(name)].append((pk, name, outside, is_visitor))

    def find(self, name: str, home: Center, outside_home: str | None) -> int | None:
        """`outside_home` is None if the sheet has no such column, and so cannot tell a hosted resource apart."""
        alike = self.alike.get((home.pk, name_key(name)), [])
        found = [each for each in alike if plain(each[2]) == plain(outside_home or "")]
        if outside_home is None:
            found = found or [each for each in alike if not each[3]]
        if len(found) > 1:
            found = [each for each in found if each[1].casefold() == name.casefold()] or found
        if len(found) > 1:
            names = either(f"{each[1]} of {each[2] or home}" for each in found)
            raise Unreadable(f"{quoted(name)} could be {names}. Write it as the status board's export does.")
        return found[0][0] if found else None
