"""A count laid out as a calendar."""

from datetime import date

from dispatch.rules.lengths import DAY, Count

MOST_DAYS_DRAWN = 70


def calendar_of(count: Count) -> list[tuple[date, str, str]]:
    """Each day from day 1 until it is available: its date, its kind, and its number or a word."""
    if not (count.last_day and count.available_on):
        return []
    drawn: list[tuple[date, str, str]] = []
    day = min(count.first_day, count.return_day)
    while day <= count.available_on and len(drawn) < MOST_DAYS_DRAWN:
        number = count.number_of(day)
        if 0 < number <= count.days_assigned:
            is_off = number in count.days_off_inside
            drawn.append(
                (day, "off", "off")
                if is_off
                else (day, "over" if count.has_limit and number > count.length else "work", str(number))
            )
        elif day <= count.return_day:
            drawn.append((day, "travel", "travel"))
        elif day < count.available_on:
            drawn.append((day, "off", "off" if day in count.dates_off else "rest"))
        else:
            drawn.append((day, "free", "free"))
        day += DAY
    return drawn
