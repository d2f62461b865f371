"""Resource types as people write them: ENG3, Type 3 Engine, T3 engines, Engine (Type III)."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4", "v": "5", "vi": "6", "vii": "7"}
_COUNTS = {
    word: count
    for count, word in enumerate(
        ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"], 1
    )
}
_COUNT_FIRST = re.compile(
    rf"(?:needs?:? )?\(?(\d{{1,3}}|{'|'.join(_COUNTS)})\)?(?: ?[x×-] ?| )(?:ea\.? |each )?", re.I
)
_COUNT_LAST = re.compile(r"\((\d{1,3})\)|\s[x×] ?(\d{1,3})\b", re.I)
_BETWEEN_NEEDS = re.compile(r"[;\n]|,(?! ?type\b[^,]{1,5}(?:,|$))|\.(?= |$)| and | & | plus ", re.I)
_NOT_NEEDED = re.compile(r"\b(no|none|not|n/a|release[ds]?)\b", re.I)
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
    needs = []
    for part in _BETWEEN_NEEDS.split(text):
        part = " ".join(part.split())[:200].lstrip("-•* ").removeprefix("and ")
        if not part or _NOT_NEEDED.search(part):
            continue
        count, rest = 1, part
        if match := _COUNT_FIRST.match(part) or _COUNT_LAST.search(part):
            said = match[match.lastindex or 1].lower()
            count, rest = _COUNTS.get(said) or int(said), part.replace(match[0], " ", 1)
        if count:
            needs.append(Need(part, count, names.within(rest)))
    return needs[:MOST_NEEDS]
