"""How higher apps follow an order. Each is sent inside the transaction, with `by` and what is named here."""

from django.dispatch import Signal

team_requested = Signal()  # request
mac_ground_claimed = Signal()  # at, and no `by`. A receiver refuses if MAC support is not active then
