"""Unit IDs: a state and 3 or 4 letters or digits, written UT-NUC."""

import re

from office.rules.text import Unreadable, quoted

# The NWCG list files one island unit under a numeric state, so digits pass there.
UNIT_ID_PATTERN = r"^([A-Z]{2}|[0-9]{2})-[A-Z0-9]{3,4}$"

_WHOLE = re.compile(r"(?:US|CA|UM)?([A-Z]{2}|[0-9]{2}(?=[A-Z]{3}$))([A-Z0-9]{3,4})")


def compact(text: str) -> str:
    """UTNUC, as WFIGS and the Unique Fire Identifier write it."""
    return re.sub(r"[\s\-–_.]", "", text).upper()


def is_bare(text: str) -> bool:
    """EIC: a code without its state."""
    return re.fullmatch(r"[A-Za-z0-9]{3,4}", text.strip()) is not None


def parse_unit_id(text: str) -> str:
    """UT-NUC from UT-NUC, UTNUC, USUTNUC or ut nuc."""
    match = _WHOLE.fullmatch(compact(text))
    if not match:
        raise Unreadable(
            f"{quoted(text)} is not a unit ID. Give the state and 3 or 4 letters or digits, like UT-NUC."
        )
    return f"{match[1]}-{match[2]}"
