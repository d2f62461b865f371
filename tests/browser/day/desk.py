"""One terminal that the office's people take in turn, under a clock that the story moves."""

from gacc.tasks import every_minute
from reporting.tasks import issue_briefings
from tests.browser.day.keyboard import Keyboard
from tests.helpers import PASSWORD, t


class Desk(Keyboard):
    def __init__(self, page, clock):
        super().__init__(page)
        self.clock = clock
        self.sign_ins = {"admin": ("admin", PASSWORD)}  # by name, as the admin's slips give them
        self.sessions = {}

    def at(self, time):
        """The clock comes to this minute, and the scheduler does what it does in every one."""
        self.clock.move_to(t(time))
        every_minute()
        issue_briefings()

    def seat(self, name):
        """This person sits down at their board, signing in if it is their first time."""
        context = self.page.context
        context.clear_cookies()
        context.add_cookies(self.sessions.get(name, []))
        self.page.goto("/")
        self.rest()
        if name not in self.sessions:
            username, password = self.sign_ins[name]
            self.fill_in({"Username": username, "Password": password})
            self.press("Enter")
            self.sessions[name] = context.cookies()

    def find(self, incident):
        self.press("/")
        self.type(incident)
        self.press("Enter")
        self.sees(incident, self.page.locator("h1"))

    def open_reports(self, tab):
        self.press("p")
        self.use(tab, self.page.locator("main"))

    def due_line(self, title):
        return self.page.locator("li.due-line", has_text=title)
