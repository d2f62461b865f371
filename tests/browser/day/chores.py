"""What is done in the same way in any area's day."""


def add_people(desk, people):
    """From the checklist. Each person will sign in with the slip that this prints."""
    desk.seat("admin")
    desk.use("Open the checklist")
    desk.use("Add people")
    desk.fill_in({"People": "\n".join(people)})
    desk.use("Add them")
    for slip in desk.page.locator(".slips section").all():
        _, username, password = slip.locator("dd").all_inner_texts()
        desk.sign_ins[slip.locator("h2").inner_text()] = (username, password)


def take_starts(desk, unit, ownership, starts):
    """A run of lightning starts on one unit. The form keeps the unit and the cause from one to the next."""
    desk.press("n")
    kept = {"Protecting unit": unit, "Cause": "Lightning"}
    for name, position, acres, fuel in starts:
        desk.type(name)
        known = {"Fuel": fuel} if fuel else {}
        desk.fill_in({**kept, "Point of origin": position, "Acres": acres, **known, "Ownership": ownership})
        desk.press("Shift+Enter")
        desk.sees(f"{name} is {unit}-")
        kept = {}
    desk.use("Done")


def resize(desk, acres):
    desk.press("s")
    desk.type(acres)
    desk.press("Enter")


def write_209(desk, answers):
    """The required blocks that no record can fill, and then these."""
    desk.fill_in(
        {
            "Full suppression": 100,
            "Short location": "5 miles west of town",
            "Fire behavior": "Active",
            "Projected activity, 12": "Runs to the north.",
            **answers,
        }
    )


def approve_209(desk):
    desk.save()
    desk.use("Approve")
    desk.use("Record as filed")


def file_sit(desk, center):
    """No figure is typed."""
    desk.use(f"Review: SIT, {center}")
    desk.save({"Fire danger": "Very high"})
    desk.use("Record as filed")


def declare(desk, level, answers):
    desk.tick(str(level))
    desk.save(answers)
    desk.sees(f"Level {level} is declared")


def read_209(desk, incident):
    desk.press("p")
    desk.use(incident, desk.page.get_by_role("row", name=f"{incident} 209 Initial #1"))


def read_briefing(desk, title):
    """As it was issued."""
    desk.open_reports("Briefings")
    desk.use(title)
