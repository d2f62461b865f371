"""Each committed team once, and whether it has one incident or several."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from office.rules.text import listed

CIMT, TYPE_3_TEAM = "cimt", "type3_team"
# Records from before CIMTs name Type 1 and Type 2 teams.
TEAMS = (CIMT, TYPE_3_TEAM, "type2_team", "type1_team")
TYPE_3 = ("type3_ic", TYPE_3_TEAM)


@dataclass(frozen=True)
class Command:
    """A team on an incident: one assigned through an order, or one that only the incident's record names."""

    incident_id: int
    incident: str
    organization: str
    team: str = ""  # the resource's name, if it is assigned
    commander: str = ""
    complex: str = ""  # what tells its complex from others; a complex's own is that too
    is_on_the_complex: bool = False
    is_grouped: bool = False


def committed_teams(assigned: Sequence[Command], named: Sequence[Command]) -> list[Command]:
    """With `is_grouped` on those that have a complex, or several fires under one commander."""
    ordered = {each.incident_id for each in assigned}
    teams = list(assigned)
    # A complex speaks for its fires, so it goes first.
    for command in sorted(named, key=lambda each: not each.is_on_the_complex):
        if command.incident_id in ordered:
            continue
        place = next((n for n, team in enumerate(teams) if _is_the_same(team, command)), None)
        if place is None:
            teams.append(command)
        elif command.is_on_the_complex:
            teams[place] = replace(teams[place], incident=command.incident, is_grouped=True)
        elif not teams[place].is_on_the_complex:
            both = listed([teams[place].incident, command.incident])
            teams[place] = replace(teams[place], incident=both, is_grouped=True)
    in_complex: dict[str, int] = defaultdict(int)
    for team in teams:
        in_complex[team.complex] += 1
    return [
        replace(team, is_grouped=True)
        if team.is_on_the_complex or (team.complex and in_complex[team.complex] == 1)
        else team
        for team in teams
    ]


def _is_the_same(team: Command, named: Command) -> bool:
    if team.complex and team.complex == named.complex:
        return team.is_on_the_complex or team.organization == named.organization
    commanders = [" ".join(each.commander.casefold().split()) for each in (team, named)]
    return team.organization == named.organization and commanders[0] == commanders[1] != ""
