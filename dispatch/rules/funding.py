"""What an order is charged to."""

import re
from dataclasses import dataclass

from dispatch.rules.names import is_federal

_SUPPRESSION = ("WF", "CX", "OR")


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
        return self.category == "CX" or not is_federal(self.agency)

    @property
    def is_in_the_tables(self) -> bool:
        """Whether its code should be a federal one. With no agency on record, it may well be."""
        return self.category != "CX" and (is_federal(self.agency) or not self.agency)

    @property
    def has_code(self) -> bool:
        return bool(self.fire_code or self.charge_code)

    @property
    def lacks_fire_code(self) -> bool:
        return self.is_suppression and not (self.fire_code or (self.charge_code and self.takes_another_code))
