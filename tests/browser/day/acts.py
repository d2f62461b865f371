"""The acts of the Great Basin's July 22, in their order. Sums of what is typed here are in its test."""

from playwright.sync_api import expect

from tests.browser.day import chores
from tests.dispatch.days import at
from tests.dispatch.helpers import coded_fire, resource, send

ANA, BEN, TEAM, INTEL, MANAGER, WEATHER = "Ana Ruiz", "Ben Cole", "Cy Diaz", "Di Ito", "Ed Fox", "Flo Gray"
PEOPLE = (
    f"{ANA}, center manager, UT-NUC, ana@example.org",
    f"{BEN}, dispatcher, NV-EIC",
    f"{TEAM}, incident team",
    f"{INTEL}, intel coordinator",
    f"{MANAGER}, GACC manager, ed@example.org",
    f"{WEATHER}, meteorologist",
)
RESOURCES = """Name,Type,Center,Home unit,Head count,Status,Initial attack
E-341,Type 3 engine,UT-NUC,UT-UWF,4,Available,Yes
E-1945,Type 4 engine,NV-EIC,NV-EKD,3,Available,Yes
Team 3,Complex incident management team,UT-GBC,,50,Available,No
"""
FOREST_STARTS = (
    ("Juniper", "40.40 -112.0", 5, "Timber"),
    ("Sage", "40 27.0 112 00.0", 20, "Brush"),
    ("Aspen", "40.50 -112.0", 30, "Brush"),
    ("Birch", "40.52 -112.0", 12, "Brush"),
    ("Cedar", "40.60 -112.0", 0.1, None),
    ("Dogwood", "40.65 -112.0", 0.4, None),
)
DESERT_STARTS = tuple(
    (name, f"40.{n} -113.0", acres, None)
    for n, (name, acres) in enumerate(
        {"Elder": 1, "Fir": 2, "Gambel": 0.5, "Hawthorn": 3, "Iris": 0.25, "Larch": 0.25}.items()
    )
)
ELKO_STARTS = tuple(
    (name, f"41.{n} -115.7", 1.5, None)
    for n, name in enumerate(("Maple", "Nettle", "Oak", "Pinyon", "Quail", "Rush", "Spruce", "Tansy"))
)


def the_admin_sets_up_the_office(desk):
    chores.add_people(desk, PEOPLE)
    desk.use("to the board")

    desk.press("u")
    desk.save({"ID or name": "nellis"})
    desk.use("Edit NV-NFAQ")
    desk.fill_in({"Unit ID": "NV-NAFQ"})
    desk.press("Enter")
    desk.sees("NV-NAFQ")

    desk.press("b")
    desk.use("Open the checklist")
    desk.use("Import a spreadsheet")
    desk.reach(desk.field("Spreadsheet"))
    desk.field("Spreadsheet").set_input_files(
        {"name": "resources.csv", "mimeType": "text/csv", "buffer": RESOURCES.encode()}
    )
    desk.use("Preview")
    desk.use("Import 3 resources")

    desk.press("b")
    desk.use("Open the checklist")
    desk.use("Declare a level")
    chores.declare(desk, 2, {"Who concurred": "The chair", "Reason": "In force since June."})


def two_crews_have_been_on_willow_for_days(desk):
    """Before the day, and so the only act that is not done at the keyboard."""
    desk.page.goto("about:blank")
    desk.clock.move_to(at(8, "15:00"))
    willow = coded_fire(
        "Willow",
        acres=80,
        fuel_group="timber",
        cause="human",
        ownership="usfs",
        latitude=40.9,
        longitude=-111,
    )
    send(willow, resource("Ruby Crew", "CR2", "NV-EIC", agency="BLM"), is_initial_attack=False)
    desk.clock.move_to(at(10, "15:00"))
    send(willow, resource("Lone Peak", "CR2", "UT-NUC", agency="USFS"), is_initial_attack=False)


def dispatchers_confirm_their_resources(desk):
    for dispatcher, center in ((ANA, "UT-NUC"), (BEN, "NV-EIC")):
        desk.seat(dispatcher)
        desk.use(f"Confirm: Morning status, {center}")
        desk.press("Enter")
        desk.sees(f"resources of {center} are confirmed")
        expect(desk.due_line("Morning status")).to_have_count(0)


def the_meteorologist_pastes_fuels_and_the_forecast(desk):
    def yes_in(count):
        return "Y" * count + "N" * (35 - count)

    desk.seat(WEATHER)
    desk.use("Enter: Today's PSA grid")
    desk.paste(zip([95] * 16 + [85] * 12 + [60] * 7, yes_in(22), yes_in(11), yes_in(9), strict=True))
    desk.save()
    desk.press("b")
    desk.use("Enter: Today's 7-day forecast")
    desk.paste([["VL"] * 4 + ["V"] * 3] * 15 + [["D"] * 7] * 20)
    desk.save()


def lightning_starts_twenty_fires(desk):
    desk.seat(BEN)
    chores.take_starts(desk, "NV-EKD", "BLM", ELKO_STARTS)
    desk.seat(ANA)
    chores.take_starts(desk, "UT-UWF", "USFS", FOREST_STARTS)
    chores.take_starts(desk, "UT-WDD", "BLM", DESERT_STARTS)


def a_second_report_of_sage_is_caught(desk):
    desk.press("n")
    desk.type("Sagebrush")
    desk.save({"Protecting unit": "UT-UWF", "Point of origin": "40.452 -112.001"})
    desk.sees("Sage (UT-UWF-000003), UT-NUC: 0.15 miles away")
    desk.use("Log this report on it")
    desk.save()
    desk.sees("Added to the log of Sage")
    desk.use("Cancel")


def a_neighbor_sends_an_engine(desk):
    desk.find("Juniper")
    desk.press("g")
    desk.fill_in({"What it needs": "Engine, Type 4", "FireCode": "AB12"})
    desk.use("Order E-1945 from NV-EIC")
    desk.seat(BEN)
    desk.use("Fill", desk.due_line("Answer E-1, Juniper"))
    desk.save({"ETD": "now", "ETA": "1400"})
    desk.press("o")
    desk.use("En route: E-1945")


def juniper_grows_and_the_gacc_sends_a_cimt(desk):
    desk.seat(ANA)
    desk.find("Juniper")
    chores.resize(desk, 1500)
    desk.sees("1800 MDT", desk.due_line("209 initial, Juniper"))
    desk.press("g")
    desk.fill_in({"What it needs": "Complex incident management team"})
    desk.use("Order Team 3 from UT-GBC")
    desk.seat(MANAGER)
    desk.use("Fill", desk.due_line("Answer O-1, Juniper"))
    desk.save({"ETD": "now", "ETA": "1400"})
    desk.press("o")
    desk.use("En route: Team 3")


def the_team_arrives_and_juniper_is_complexed_with_sage(desk):
    desk.seat(ANA)
    desk.find("Juniper")
    desk.use("On scene: E-1945")
    desk.use("On scene: Team 3")
    desk.use("Takes command: Team 3")
    desk.save({"Commander": TEAM})
    desk.use_menu("More", "Team accounts")
    desk.tick(TEAM)
    desk.save()
    desk.use_menu("More", "Make a complex")
    desk.type("Oquirrh Complex")
    desk.tick("Sage")
    desk.save()
    desk.sees("Oquirrh Complex is UT-UWF-000014")


def aspen_takes_in_birch_and_gets_a_type_3_team(desk):
    desk.find("Aspen")
    desk.use_menu("More", "Merge with")
    desk.tick("Birch")
    desk.press("Enter")
    desk.save({"Agency administrator": "The forest supervisor"})
    desk.sees("Aspen has taken in Birch, and is 42 acres")


def aspen_runs_and_its_209_is_made_in_the_national_program(desk):
    chores.resize(desk, 400)
    desk.use("Command")
    desk.save({"Commander": "T. Young", "Organization": "Type 3 Team"})
    desk.use("Record as filed in SIT-209")
    desk.save()


def the_team_files_the_complexs_209(desk):
    desk.seat(TEAM)
    desk.use("File: 209 initial, Oquirrh Complex")
    desk.fill_in({"Percent contained or": 10})
    members = desk.page.locator("#control-members tr")
    desk.fill_in({"Acres": 1650, "Cost": 250000}, members.filter(has_text="Juniper"))
    desk.fill_in({"Cost": 5000}, members.filter(has_text="Sage"))
    chores.write_209(desk, {"Single residences, threatened": 40})
    chores.approve_209(desk)


def the_centers_file_their_sits(desk):
    for dispatcher, center in ((BEN, "NV-EIC"), (ANA, "UT-NUC")):
        desk.seat(dispatcher)
        chores.file_sit(desk, center)


def the_manager_signs_the_worksheet_and_declares_level_4(desk):
    desk.seat(MANAGER)
    desk.sees("92 points", desk.due_line("Raise the level to 4"))
    desk.press("w")
    desk.use("Sign")
    desk.save()
    desk.use("Decide")
    chores.declare(desk, 4, {"Who concurred": "The chair"})


def intel_ranks_aspen_first_and_sends_the_summary(desk):
    desk.seat(INTEL)
    desk.use("Rank: Rank the fires")
    desk.reach(desk.page.get_by_role("button", name="Move Aspen"))
    desk.press("ArrowUp")
    desk.use("Keep this order")
    desk.open_reports("Briefings")
    desk.use("Evening summary")
    desk.use("Issue now")
    desk.use("Issue")


def lone_peak_is_extended_and_ruby_crew_is_released(desk):
    desk.seat(ANA)
    desk.use("Extend: Lone Peak, day 12")
    desk.tick("Suppression objectives")
    desk.save({"Extend to": 21})
    for approver in ("The crew boss", "The district's FMO", "Willow's IC"):
        desk.use("Record")
        desk.save({"Who gave it": approver})
    desk.find("Willow")
    desk.use("Release Ruby Crew")
    desk.save()
    desk.sees("Ruby Crew is released")


def ruby_crew_gets_home(desk):
    desk.seat(BEN)
    desk.press("t")
    desk.use("Back in quarters: Ruby Crew")
