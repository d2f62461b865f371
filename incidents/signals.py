"""How higher apps follow an incident. Each is sent inside the transaction, with `by` and what is named here."""

from django.dispatch import Signal

incident_changed = Signal()  # incident, changes; a receiver answers with advice for the person, as a list
incident_voided = Signal()  # incident
incident_restored = Signal()  # incident
fire_merged = Signal()  # merge, child, parent; once for each child
merge_undone = Signal()  # merge, child, parent
duplicate_resolved = Signal()  # pair, duplicate, kept
duplicate_undone = Signal()  # pair, duplicate, kept
accident_recorded = Signal()  # accident; also when it is corrected
accident_withdrawn = Signal()  # accident
