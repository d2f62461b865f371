"""How higher apps follow the office's lists. Each is sent inside the transaction, with `by` and what is named here."""

from django.dispatch import Signal

center_recoded = Signal()  # former, code; for whatever keeps a center's unit ID as text
