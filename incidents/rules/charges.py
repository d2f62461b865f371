"""Charge codes, built and checked from patterns like "{cost_center} FF.F20000{region}{fire_code}0"."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher

from incidents.rules.identifiers import fire_code_advice
from office.rules.text import quoted

MAX_LENGTH = 120
FOREST_SERVICE_SEVERITY = "D0YY"  # Interior's FireCode in support of it


@dataclass(frozen=True)
class Part:
    label: str
    width: str  # what it takes up in a code, as a regular expression
    form: str
    how: str


PARTS = {
    "fire_code": Part("FireCode", r"\w{4}", r"[A-Z0-9]{4}", "4 letters or digits"),
    "project": Part("project number", r"\S+", r"[A-Z0-9][A-Z0-9.-]{3,29}", "4 to 30 letters or digits"),
    "project_code": Part("project code", r"\w{4}", r"[A-Z0-9]{4}", "4 letters or digits"),
    "region": Part("FWS region", r"\w\w", r"0[1-9]", "01 to 09"),
    "cost_center": Part("cost center", r"\w+", r"[A-Z0-9]{10}", "10 letters or digits"),
    "fund": Part("fund code", r"\w+", r"[A-Z0-9]{10}", "10 letters or digits"),
    "object_class": Part("budget object class", r"\w{6}", r"[A-Z0-9]{6}", "6 letters or digits"),
    "forest_region": Part("Forest Service region", r"\w", r"[A-Z0-9]", "one digit or letter"),
    "fema_job": Part("rest of the F code", r"\w{5}", r"[A-Z0-9]{5}", "the 5 letters or digits after the F"),
    "override": Part("override", r"\w+", r"[0-9]{4}", "4 digits, like 0419"),
}
_SLOT = re.compile(r"\{(\w+)(\??)\}")
_LABEL = "WBS"  # people write it before the work breakdown structure, or leave it out
_LOOK_ALIKES = str.maketrans("OI", "01")


@dataclass(frozen=True)
class Activity:
    id: int
    agency: str
    name: str
    pattern: str
    categories: tuple[str, ...] = ()  # of the incidents that it suits; none is any
    is_severity: bool = False

    def __str__(self) -> str:
        return f"{self.agency} {self.name}"

    @property
    def parts(self) -> dict[str, bool]:
        """Each part that the pattern names, and whether it is required."""
        return {name: not optional for name, optional in _SLOT.findall(self.pattern)}

    @property
    def key(self) -> str:
        """The word of the pattern that tells this activity from the others."""
        return next((word for word in self.pattern.split() if _SLOT.sub("", word) not in ("", _LABEL)), "")

    @property
    def shape(self) -> str:
        return _SLOT.sub(lambda slot: f"[{PARTS[slot[1]].label}]", self.pattern)


@dataclass(frozen=True)
class Charged:
    """The incident that a code is meant for, as far as it is known."""

    name: str = ""
    category: str = ""
    fire_code: str = ""


@dataclass
class CodeCheck:
    code: str
    activity: Activity | None = None
    parts: dict[str, str] = field(default_factory=dict)
    errors: dict[str, str] = field(default_factory=dict)  # by part, or under "code"
    warnings: list[str] = field(default_factory=list)


def pattern_fault(pattern: str) -> str:
    slots = _SLOT.findall(pattern)
    if unknown := [name for name, _ in slots if name not in PARTS]:
        return f"{{{unknown[0]}}} is not a part. The parts are {', '.join(PARTS)}."
    if len(dict(slots)) < len(slots):
        return "Name each part only once."
    if not re.fullmatch(r"[A-Z0-9. -]*", _SLOT.sub("", pattern)):
        return "Outside its {parts}, a pattern has capital letters, digits, dots, hyphens and spaces."
    if any("?" in word and not _SLOT.fullmatch(word) for word in pattern.split()):
        return "An optional part is a word of its own."
    return "" if Activity(0, "", "", pattern).key else "A pattern needs some fixed letters or digits."


def build(activity: Activity, typed: Mapping[str, str], charged: Charged) -> CodeCheck:
    """The incident's FireCode stands in for a blank one, and for the project number of work on that fire."""
    parts = {name: "".join(typed.get(name, "").upper().split()) for name in activity.parts}
    fire_code = typed.get("fire_code", "").strip().upper() or charged.fire_code
    is_for_the_fire = activity.is_severity or not charged.category or charged.category in activity.categories
    for name in ("fire_code", "project") if is_for_the_fire else ("fire_code",):
        if name in parts:
            parts[name] = parts[name] or fire_code
    if len(parts.get("region", "")) == 1:
        parts["region"] = f"0{parts['region']}"
    code = " ".join(_SLOT.sub(lambda slot: parts[slot[1]], activity.pattern).split())
    return _judged(CodeCheck(code, activity, {name: text for name, text in parts.items() if text}), charged)


def check(typed: str, activities: Sequence[Activity], charged: Charged) -> CodeCheck:
    words = (
        re.sub(r"\s*\.\s*", ".", re.sub(r"[(),/]", " ", typed[: MAX_LENGTH + 1].upper())).strip(".").split()
    )
    result = CodeCheck(" ".join(words))
    if not words or len(typed) > MAX_LENGTH or not re.fullmatch(r"[A-Z0-9. -]+", result.code):
        result.errors["code"] = f"A charge code has up to {MAX_LENGTH} letters, digits, dots and spaces."
        return result
    fitting = [
        (len(_SLOT.sub("", activity.key)), -place, activity)
        for activity in activities
        for place, word in enumerate(words)
        if _fit(activity.key, word)
    ]
    best = max(fitting, key=lambda fit: fit[:2], default=None)
    near = None if best and best[0] > 1 else _nearest(words, activities)
    # A word that only starts with P or F is more likely the project number of a mistyped code.
    if best is None or (near and len(words[-best[1]]) < len(near[0])):
        result.errors["code"] = _why_unknown(result.code, near)
        return result
    result.activity = best[2]
    _read_parts(result, best[2], words, -best[1])
    return _judged(result, charged)


def _fit(pattern_word: str, word: str) -> re.Match[str] | None:
    pieces = _SLOT.split(pattern_word)
    fixed, names = pieces[::3], pieces[1::3]
    slots = [f"(?P<{name}>{PARTS[name].width})" for name in names]
    # The BLM's activities may be followed by a program element, as in LF2100000.HT0000.
    element = r"(\.\w{6})?" if not names and "." not in pattern_word else ""
    expression = "".join(re.escape(text) + slot for text, slot in zip(fixed, [*slots, element], strict=True))
    return re.fullmatch(expression, word)


def _read_parts(result: CodeCheck, activity: Activity, words: list[str], at: int) -> None:
    """Read outward from the key, so that a cost center or fund left out in front does no harm."""
    pattern = activity.pattern.split()
    key_at = pattern.index(activity.key)
    unread = []
    for expected, given in ((pattern[:key_at][::-1], words[:at][::-1]), (pattern[key_at:], words[at:])):
        left = [word for word in given if word != _LABEL]
        for pattern_word in expected:
            if match := next(filter(None, (_fit(pattern_word, word) for word in left)), None):
                result.parts |= match.groupdict()
                left.remove(match[0])
            elif pattern_word != _LABEL and _SLOT.sub("", pattern_word):
                result.errors["code"] = f"{activity} is written {activity.shape}."
        unread += left
    if unread and not result.errors:
        result.warnings.append(f"{quoted(' '.join(unread))} is no part of {activity}, and was not checked.")


def _nearest(words: Sequence[str], activities: Sequence[Activity]) -> tuple[str, Activity] | None:
    def likeness(pair: tuple[str, Activity]) -> float:
        word, fixed = pair[0], _SLOT.split(pair[1].key)[0]
        compared = word if fixed == pair[1].key else word[: len(fixed)]
        return SequenceMatcher(None, compared.translate(_LOOK_ALIKES), fixed).ratio() if len(fixed) > 2 else 0

    best = max(((word, activity) for word in words for activity in activities), key=likeness, default=None)
    return best if best and likeness(best) >= 0.7 else None


def _why_unknown(code: str, near: tuple[str, Activity] | None) -> str:
    unknown = f"{quoted(code)} is in none of the agencies' tables."
    if re.fullmatch(PARTS["fire_code"].form, code):
        is_support = code.translate(_LOOK_ALIKES) == FOREST_SERVICE_SEVERITY
        what = "Interior's FireCode for support of Forest Service severity" if is_support else "a FireCode"
        return f"{code} is {what}, which is only part of a code. Choose the agency and activity to build the rest."
    if near is None:
        return f"{unknown} Build it from its agency and activity, or ask an admin to add the activity."
    word, activity = near
    slip = (
        " It has an O for a 0, or an I for a 1." if _fit(activity.key, word.translate(_LOOK_ALIKES)) else ""
    )
    return f"{unknown}{slip} The nearest is {activity}, written {activity.shape}."


def _judged(result: CodeCheck, charged: Charged) -> CodeCheck:
    activity = result.activity
    assert activity
    for name, is_required in activity.parts.items():
        part, text = PARTS[name], result.parts.get(name)
        if text and not re.fullmatch(part.form, text):
            result.errors[name] = f"The {part.label} is {part.how}, and {quoted(text)} is not."
        elif is_required and not text and "code" not in result.errors:
            result.errors[name] = f"{activity} needs the {part.label}: {part.how}."
    is_named_severity = re.search(r"(?<![^\W_])severity(?![^\W_])", charged.name, re.IGNORECASE)
    if activity.is_severity and charged.name and not is_named_severity:
        result.errors.setdefault(
            "code",
            "A severity incident has the word Severity in its name. Rename it, or charge a fire to its own code.",
        )
    if is_named_severity and not activity.is_severity:
        result.warnings.append(f"This is a severity incident, and {activity} is not a severity code.")
    elif charged.category and activity.categories and charged.category not in activity.categories:
        suited = ", ".join(activity.categories)
        result.warnings.append(
            f"{activity} suits incidents of type {suited}, and this is {charged.category}."
        )
    result.warnings += _fire_code_warnings(result.parts, activity, charged)
    return result


def _fire_code_warnings(parts: Mapping[str, str], activity: Activity, charged: Charged) -> list[str]:
    used = parts.get("fire_code") or parts.get("project", "")
    if used.translate(_LOOK_ALIKES) == FOREST_SERVICE_SEVERITY:
        meaning = f"Interior's support of Forest Service severity is {FOREST_SERVICE_SEVERITY}"
        if used != FOREST_SERVICE_SEVERITY:
            return [f"{meaning}, with a zero."]
        return [] if activity.is_severity else [f"{meaning}, and {activity} is not a severity code."]
    is_for_the_fire = "fire_code" in parts or charged.category in activity.categories
    if used and is_for_the_fire and charged.fire_code and charged.fire_code not in used:
        return [f"The incident's FireCode is {charged.fire_code}, and this code has {used}."]
    return fire_code_advice(parts.get("fire_code", ""))
