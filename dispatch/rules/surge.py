"""How long a surge package stays on one incident."""

from office.rules.text import counted

USUAL_DAYS = range(3, 8)
MOST_DAYS = 30
MOST_STOPS = 20
MOST_MEMBERS = 50


def stay_warning(incident: str, days: int) -> str:
    if days in USUAL_DAYS:
        return ""
    usual = f"{USUAL_DAYS[0]} to {USUAL_DAYS[-1]} days"
    return f"A surge package stays {usual} on an incident, and {incident} has {counted(days, 'day')}."
