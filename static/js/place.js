// Saving a dialog loads the page again, and a report is written on a page of its own. This puts someone back where they
// were: the same groups open, and the focus on what they came from, or on the next line if theirs is now answered.
(() => {
  const here = location.pathname + location.search;
  const CONTROLS = "a[href], button, summary";
  const groups = () => [...document.querySelectorAll("details[data-stays-open]")];
  const read = (key) => JSON.parse(sessionStorage.getItem(key));
  let from = null;

  function note(control) {
    const row = control.closest("li[id], tr[id]");
    const rows = row ? [...document.querySelectorAll(row.matches(".due-line") ? "li.due-line" : "li[id], tr[id]")] : [];
    const place = rows.indexOf(row);
    const nearest = [...rows.slice(place, place + 5), ...rows.slice(Math.max(0, place - 2), place).reverse()];
    from = { link: control.getAttribute("href"), rows: nearest.map(({ id }) => id) };
  }

  function comeBack({ link, rows }) {
    const row = rows.map((id) => document.getElementById(id)).find(Boolean);
    const same = [...(row ?? document).querySelectorAll(row ? "a.btn, a[data-dialog]" : "a[data-dialog]")].find((each) => each.getAttribute("href") === link);
    const control = same ?? (row?.matches("[data-row]") ? row : (row?.querySelector(".btn") ?? row?.querySelector(CONTROLS)));
    // Out of sight, it stands for its group or its menu. A message at the top matters more than the place.
    const shown = control?.closest("details:not([open])")?.querySelector("summary") ?? control;
    shown?.focus({ preventScroll: Boolean(document.querySelector("main > .notice.warning[role], main > .notice.danger:not([hidden])")) && !shown.closest("#due-lines") });
  }

  document.addEventListener("click", ({ target }) => {
    const control = target.closest("a[data-dialog], .due-line button, #due .due-line a");
    if (control && !control.closest("dialog")) note(control);
  });

  // A band's link takes the focus there too, so that j goes on from it.
  document.addEventListener("click", (event) => {
    const link = event.target.closest(".due-counts a");
    if (!link) return;
    event.preventDefault();
    const band = document.querySelector(link.hash);
    const list = document.getElementById("due-lines");
    list.scrollTop += band.getBoundingClientRect().top - list.getBoundingClientRect().top - band.previousElementSibling.offsetHeight;
    (band.firstElementChild.querySelector("summary, .btn") ?? band.querySelector("a")).focus();
  });
  document.getElementById("dialog").addEventListener("close", () => (from = null));

  addEventListener("pagehide", () => {
    sessionStorage.setItem(`desk-focus ${here}`, JSON.stringify(from));
    if (groups().length) sessionStorage.setItem(`desk-open ${here}`, JSON.stringify(groups().filter(({ open }) => open).map(({ id }) => id)));
  });

  for (const group of groups()) group.open ||= Boolean(read(`desk-open ${here}`)?.includes(group.id));
  if (read(`desk-focus ${here}`)) comeBack(read(`desk-focus ${here}`));

  // Paper cannot be opened.
  addEventListener("beforeprint", () => {
    const closed = groups().filter(({ open }) => !open);
    for (const group of closed) group.open = true;
    addEventListener("afterprint", () => closed.forEach((group) => (group.open = false)), { once: true });
  });
})();
