"""Resource types as people write them: ENG3, Type 3 Engine, T3 engines, Engine (Type III)."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4", "v": "5", "vi": "6", "vii": "7"}
_COUNTS = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"]
_BETWEEN_NEEDS = re.compile(
    r"[;\n]|,(?! ?type [^ ,;]+(?: ia)?(?: ?[(x×:-]+ ?\d+\)?)? ?(?:[,;.\n]|$))|\.(?= |$)| and | & | plus ",
    re.I,
)
_NOT_NEEDED = re.compile(r"^(no|none|not|nothing|n/a|releas\w+)\b|\b(not|no longer) (needed|required)")
_PURPOSE = re.compile(r" (?:to|for|due|at|on|in|by|with|within|until|because) .*")
_MEASURE = re.compile(r"\d+[ -]?(?:person|people|man|hour|hr|day|gallon|gal|foot|ft|inch|ton)s?\b")
# A number of its own, and not the 3 of "type 3", "T-3", "E3" or "4x4".
_COUNT = re.compile(
    rf"(?<!type )(?<!type-)(?<!\bt-)(?<!\bt )(?<![\w.])[x×]?([0-9]{{1,3}}|{'|'.join(_COUNTS)})[x×]?(?![\w.])"
)
_DOUBT = re.compile(r"\b(?:or|strike|task ?forces?|st|tf)\b(?! leaders?)(?! team leader)|/")
MOST_NEEDS = 12


def _words(text: str) -> frozenset[str]:
    parts = re.findall(r"[a-z]+|\d+", text.casefold())
    singular = (part[:-1] if len(part) > 3 and part.endswith("s") else part for part in parts)
    return frozenset(_ROMAN.get(part, part) for part in singular) - {"t", "type"}


class TypeNames:
    def __init__(self, names: Mapping[str, Iterable[str]]) -> None:
        """`names` are each type's name and other spellings, by its code."""
        self.codes = {_words(name): code for code, its in names.items() for name in (*its, code)}

    def exactly(self, text: str) -> str:
        return self.codes.get(_words(text), "")

    def within(self, text: str) -> str:
        """The type whose name takes up most of these words, unless another takes up as many."""
        words = _words(text)
        fitting = [(len(name), code) for name, code in self.codes.items() if name and name <= words]
        best = {code for size, code in fitting if size == max(fitting)[0]}
        return best.pop() if len(best) == 1 else ""


@dataclass(frozen=True)
class Need:
    text: str
    count: int
    type_code: str  # blank if the words name none, or several


def read_needs(text: str, names: TypeNames) -> list[Need]:
    """The needs in a 209's own words, like "2 Type 1 crews, five T3 engines"."""
    parts = (" ".join(part.split())[:200].lstrip("-•* ") for part in _BETWEEN_NEEDS.split(text))
    said = (part.removeprefix("and ") for part in parts if part and not _NOT_NEEDED.search(part.casefold()))
    return [need for part in said if (need := _read_need(part, names)).count][:MOST_NEEDS]


def _read_need(text: str, names: TypeNames) -> Need:
    """One click orders what is read here, so any doubt leaves the type blank."""
    asked = _MEASURE.sub(" ", _PURPOSE.sub("", text.casefold()))
    counts = [int(said) if said.isdigit() else _COUNTS.index(said) + 1 for said in _COUNT.findall(asked)]
    is_plain = len(counts) <= 1 and not _DOUBT.search(asked)
    return Need(text, counts[0] if counts else 1, names.within(_COUNT.sub(" ", asked)) if is_plain else "")
