from office.models.alerts import Alert, Attachment, Heartbeat, OutboxEmail
from office.models.area import Area, Center, LevelChange
from office.models.people import ApiToken, User
from office.models.units import Unit, UnitRequest
from office.models.writes import ChangeCounter, Submission

__all__ = [
    "Alert",
    "ApiToken",
    "Area",
    "Attachment",
    "Center",
    "ChangeCounter",
    "Heartbeat",
    "LevelChange",
    "OutboxEmail",
    "Submission",
    "Unit",
    "UnitRequest",
    "User",
]
