"""What an order is charged to."""

import re
from dataclasses import dataclass

_SUPPRESSION = ("WF", "CX", "OR")
_FEDERAL = frozenset(
    {"BIA", "BLM", "BOR", "DOD", "DOE", "DOW", "FS", "FWS", "NPS", "USACE", "USFS", "USFWS", "USWFS"}
)


@dataclass(frozen=True)
class Funding:
    category: str
    name: str
    agency: str  # the protecting unit's
    fire_code: str = ""
    charge_code: str = ""  # the request's own

    @property
    def is_suppression(self) -> bool:
        return self.category in _SUPPRESSION and not re.search(r"\bseverity\b", self.name, re.I)

    @property
    def takes_another_code(self) -> bool:
        """A state or local fire has its agency's code, and a complex is charged to one of its fires."""
        return self.category == "CX" or self.agency.upper() not in _FEDERAL

    @property
    def has_code(self) -> bool:
        return bool(self.fire_code or self.charge_code)

    @property
    def lacks_fire_code(self) -> bool:
        return self.is_suppression and not (self.fire_code or (self.charge_code and self.takes_another_code))
