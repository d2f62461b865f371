"""A page worked with a keyboard and no mouse. Focus moves only by keys, so what Tab cannot reach fails the test."""

import re

from playwright.sync_api import Error, expect

# Chromium tells of a navigation before it starts, so a page that is about to go is never taken to be at rest.
WATCH = """
navigation.addEventListener("navigate", (event) => window.isLeaving ||= !event.destination.sameDocument);
addEventListener("submit", (event) => window.isLeaving ||= !event.defaultPrevented);
window.fetching = 0;
window.fetch = ((fetch) => (...given) => {
  const answer = fetch(...given);
  window.fetching++;
  answer.then((response) => response.clone().text()).catch(() => {}).then(() => setTimeout(() => window.fetching--));
  return answer;
})(window.fetch);
"""
AT_REST = """async () => {
  const busy = ".htmx-request, .htmx-swapping, .htmx-settling, .htmx-added, [aria-busy=true]";
  for (const end = performance.now() + 60000; performance.now() < end; ) {
    const isLoaded = !window.isLeaving && document.readyState === "complete";
    if (isLoaded && !window.fetching && !document.querySelector(busy)) return true;
    await new Promise((resume) => setTimeout(resume, 15));
  }
  return false;
}"""
# Only a guess at the number of Tabs, backward if negative. It is 0 only once the control has the focus.
# Tab stops once in a set of radio buttons, so any one of the set will do.
TABS_TO = """(control) => {
  const here = document.activeElement;
  if (here === control || (control.type === "radio" && here.name === control.name)) return 0;
  if (here === document.body) return 1;
  const isStop = (each) => each.tabIndex >= 0 && !each.disabled && (each.type !== "radio" || each.checked)
    && each.checkVisibility({ visibilityProperty: true });
  const follows = (one, other) => one.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_FOLLOWING;
  const [first, last, way] = follows(here, control) ? [here, control, 1] : [control, here, -1];
  const all = [...document.querySelectorAll("a[href], button, input, select, textarea, summary, [tabindex]")];
  return way * (1 + all.filter((each) => follows(first, each) && follows(each, last) && isStop(each)).length);
}"""
MOST_TRIES = 12


def starting(words):
    return re.compile(rf"^\s*{re.escape(words)}".replace("/", r"\/"))


class Keyboard:
    """Controls are named by the first words of their label, and are looked for in the open dialog or the page."""

    def __init__(self, page):
        self.page = page
        self.front = page.locator("dialog:modal, body:not(:has(dialog:modal))")
        page.add_init_script(WATCH)

    def rest(self):
        """Waits until the page has done all that the last key began."""
        while True:
            try:
                assert self.page.evaluate(AT_REST), f"{self.page.url} never came to rest"
                return
            except Error as error:
                if "context was destroyed" not in error.message:
                    raise

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
            self.rest()

    def type(self, text):
        """Into whatever has the focus."""
        self.page.keyboard.insert_text(str(text))

    def paste(self, rows):
        """As from a spreadsheet."""
        text = "\n".join("\t".join(map(str, row)) for row in rows)
        self.page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
        self.press("ControlOrMeta+v")

    def reach(self, control):
        """Tabs to it, and says what kind of control it is."""
        for _ in range(MOST_TRIES):
            tabs, kind = control.evaluate(
                f"(control) => [({TABS_TO})(control), control.role ?? control.type]"
            )
            if not tabs:
                return kind
            self.page.keyboard.press("+".join(["Shift"] * (tabs < 0) + ["Tab"] * abs(tabs)))  # held down
        raise AssertionError(f"Tab does not reach {control}")

    def use(self, name, within=None):
        """Enter on a link or a button."""
        place, name = within or self.front, starting(name)
        self.reach(place.get_by_role("link", name=name).or_(place.get_by_role("button", name=name)).first)
        self.press("Enter")

    def use_menu(self, menu, name):
        fold = self.front.locator("details.menu", has=self.page.locator("summary", has_text=starting(menu)))
        self.reach(fold.locator("summary"))
        self.press("Enter")
        self.use(name, fold)

    def field(self, label, within=None):
        place = within or self.front
        fields = place.locator(":is(input, select, textarea):not(.tomselected)")
        return place.get_by_label(starting(label)).and_(fields).first

    def fill_in(self, answers, within=None):
        """Types over what each box holds, or picks from its list."""
        for label, answer in answers.items():
            field = self.field(label, within)
            kind = self.reach(field)
            if kind == "select-one":
                self._choose(answer)
            elif kind == "combobox":
                self.type(answer)
                expect(self.page.locator(".ts-dropdown:visible .option.active")).to_contain_text(answer)
                self.press("Enter")
            else:
                self.page.keyboard.press("ControlOrMeta+a")
                self.type(answer)

    def _choose(self, choice):
        """Its first letter, until it comes up. A whole word would be cut in two by any pause of a second."""
        for _ in range(MOST_TRIES):
            self.page.keyboard.press(choice[0])
            if self.page.evaluate("() => document.activeElement.selectedOptions[0].text").startswith(choice):
                return
        raise AssertionError(f"The list does not offer {choice}")

    def tick(self, label):
        """A box, or one of a set of radio buttons."""
        box = self.field(label)
        self.reach(box)
        for _ in range(MOST_TRIES):
            if box.evaluate("(box) => box === document.activeElement"):
                break
            self.press("ArrowDown")
        self.press("Space")
        expect(box).to_be_checked()

    def save(self, answers=None):
        self.fill_in(answers or {})
        self.press("Control+Enter")

    def sees(self, words, within=None):
        expect(within or self.front).to_contain_text(words)
