"""Says of each figure whether it met its target, and remembers those that did not."""

missed: list[str] = []


def judge(what: str, figure: float, *, at_most: float) -> str:
    """A mark to print after the figure."""
    if figure <= at_most:
        return ""
    missed.append(f"{what}: {figure:,.2f}, over {at_most:g}")
    return " MISSED"
