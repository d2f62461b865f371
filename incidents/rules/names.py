"""Incident names, after the NWCG Incident Name data standard."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from enum import StrEnum

from office.rules.text import quoted

WILDFIRE = "WF"
COMPLEX = "CX"
MAX_LENGTH = 50
MARKS = "./:'#&()-–_~"

_APOSTROPHES = str.maketrans("‘’ʼ", "'''")
_WORD = re.compile(r"[^_\W]+")
_BARE_HIGHWAY = re.compile(r" (highway|hwy|interstate|route|i|us|sr) ?\d+ ")
_PLAIN = re.compile(r"[A-Za-z0-9 ]*")


class Concern(StrEnum):
    REDUNDANT = "redundant"
    PROPHETIC = "prophetic"
    GENERIC_ENDING = "generic_ending"
    LIABILITY = "liability"
    PRIVATE = "private"
    CATASTROPHIC = "catastrophic"


_ADVICE = {
    Concern.REDUNDANT: "Leave out {word}: it adds nothing to a wildfire's name.",
    Concern.PROPHETIC: "{word} may sound prophetic or in poor taste.",
    Concern.GENERIC_ENDING: "Drop the ending {word} unless it is needed for clarity.",
    Concern.LIABILITY: "{word} may point to a cause or a liable party.",
    Concern.PRIVATE: "{word} may name private property or a brand.",
    Concern.CATASTROPHIC: "{word} is the name of a catastrophic fire.",
}


@dataclass(frozen=True)
class NameCheck:
    name: str
    errors: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    suggestion: str | None = None


def mend(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).translate(_APOSTROPHES).split())


def _words(text: str) -> str:
    """Lower case with a space around each word, so that `in` finds whole words only."""
    return f" {' '.join(_WORD.findall(text.casefold()))} "


def _place(name: str) -> str:
    return _words(name).replace(" complex ", " ").replace(" fire ", " ")


def faults(name: str, *, category: str, required_word: str = "") -> list[str]:
    """What the standard forbids in a mended name."""
    found = []
    if sum(map(str.isalnum, name)) < 2:
        found.append("A name needs at least 2 letters or digits.")
    if len(name) > MAX_LENGTH:
        found.append(f"A name has at most {MAX_LENGTH} characters; this has {len(name)}.")
    if not _PLAIN.fullmatch(name):
        barred = dict.fromkeys(c for c in name if not (c.isalpha() or c.isdecimal() or c in f" {MARKS}"))
        if barred:
            listed = ", ".join(map(_shown, list(barred)[:5]))
            found.append(
                f"A name may not have {listed}. Use letters, digits, spaces or these marks: {' '.join(MARKS)}"
            )
    words = _words(name)
    if required_word and _words(required_word) not in words:
        found.append(f"The name of a {category} incident needs the word {required_word}.")
    if category != COMPLEX and " complex " in words:
        found.append("Only a complex may have the word Complex in its name.")
    return found


def _shown(character: str) -> str:
    return f"“{character}”" if character.isprintable() else f"the hidden character U+{ord(character):04X}"


def member_faults(complex_name: str, member_names: Iterable[str]) -> list[str]:
    return [
        f"A complex is not named after one of its fires, and {quoted(member)} would be in {quoted(complex_name)}."
        for member in member_names
        if _place(member) == _place(complex_name)
    ]


def advice(name: str, watched: Iterable[tuple[str, str]]) -> list[str]:
    """What the standard advises against, given the watched words and each one's concern."""
    words = _words(name)
    found = []
    for word, concern in watched:
        if concern == Concern.GENERIC_ENDING:
            unnumbered = re.sub(r"(\d+ |fire )+$", "", words)
            hit = unnumbered.endswith(_words(word)) and unnumbered != _words(word)
        elif concern == Concern.CATASTROPHIC:
            hit = _place(name) == _words(word)
        else:
            hit = _words(word) in words
        if hit:
            found.append(_ADVICE[Concern(concern)].format(word=quoted(word)))
    if _BARE_HIGHWAY.fullmatch(words):
        found.append(f"A highway is long: add the mile marker or a cross street, like “{name} MM121”.")
    return found


def next_free(name: str, taken: Collection[str]) -> str | None:
    """Arch Rock 2, if Arch Rock is taken."""
    folded = {other.casefold() for other in taken}
    if name.casefold() not in folded:
        return None
    stem = re.sub(r" \d$", "", name)
    stem = (stem if stem.casefold() in folded else name)[: MAX_LENGTH - 4].rstrip()
    number = 2
    while f"{stem} {number}".casefold() in folded:
        number += 1
    return f"{stem} {number}"
