"""Whose turn it is among teams of one type."""

from collections.abc import Sequence


def in_rotation(teams: Sequence[int], *, set_order: Sequence[int], sent_since: Sequence[int]) -> list[int]:
    """The order that was set, then any team that it lacks. Each that has gone out since drops to the bottom."""
    order = [team for team in dict.fromkeys([*set_order, *teams]) if team in teams]
    for team in sent_since:
        if team in order:
            order.remove(team)
            order.append(team)
    return order
