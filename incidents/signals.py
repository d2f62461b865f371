"""How higher apps follow an incident. Each is sent inside the transaction, with `incident` and `by`."""

from django.dispatch import Signal

incident_voided = Signal()
incident_restored = Signal()
