// Buttons that act on a row without leaving the page, and keys that work down a list.
(() => {
  const SHOWN_MS = 6000;
  const NO_ANSWER = "The server did not answer, so that may not be saved. Check the row, and try again.";
  const told = document.getElementById("told");

  function show(html, isPassing) {
    const note = document.createElement("div");
    note.innerHTML = html;
    told.querySelector("[data-passing]")?.remove();
    told.append(note);
    if (!isPassing) return;
    note.dataset.passing = "";
    setTimeout(() => note.remove(), SHOWN_MS);
  }

  function showFailure(text) {
    const notice = document.getElementById("told-failure").content.firstElementChild.cloneNode(true);
    notice.querySelector("p").textContent = text;
    show(notice.outerHTML, false);
  }

  document.addEventListener("desk:failed", ({ detail }) => showFailure(detail));

  // Each button is sent by itself, so that a slow link loses none of them.
  document.addEventListener("submit", async (event) => {
    if (event.target.id !== "quick") return;
    event.preventDefault();
    const button = event.submitter;
    if (button.ariaBusy) return;
    const body = new FormData(event.target, button);
    const token = document.cookie.match(`(?:^|; )${document.getElementById("desk").dataset.csrfCookie}=([^;]+)`)?.[1];
    if (token) body.set("csrfmiddlewaretoken", token);
    button.ariaBusy = "true";
    button.closest("[data-row]")?.setAttribute("data-sent", "1"); // until the next update
    // Word of the action before is stale now. It keeps its room, so that no row moves under the pointer.
    for (const notice of document.querySelectorAll("main > .notice.success")) notice.classList.add("invisible");
    button.closest("#told > div")?.remove();
    try {
      const headers = { "X-Quick": "1", "HX-Request": "true" };
      const response = await fetch(button.formAction, { method: "POST", body, headers, keepalive: true });
      const text = await response.text();
      if (response.ok || response.status === 422) show(text, response.ok && !text.includes("data-warning"));
      else if (response.status === 401) showFailure("You are signed out, so that is not saved.");
      else if ([502, 503, 504].includes(response.status)) showFailure(NO_ANSWER);
      else showFailure(response.status === 403 ? text : `The server could not save that (${response.status}).`);
    } catch {
      showFailure(NO_ANSWER);
    }
    button.ariaBusy = null;
    document.dispatchEvent(new Event("desk:written"));
  });

  document.addEventListener("click", (event) => {
    const { target } = event;
    if (target.matches(".dismiss")) target.closest("#told > div").remove();
    // By a double click's second half, the next step's button may lie under the pointer.
    if (event.detail > 1 && target.form?.id === "quick") event.preventDefault();
  });

  // An update may take away the button in focus, or its whole row. Focus then stays as near as it can.
  let nearest = [];
  let waitingKey;
  document.addEventListener("focusin", ({ target }) => {
    const row = target.closest("tr[id]");
    const rows = row ? [row, row.nextElementSibling, row.previousElementSibling] : [];
    nearest = rows.filter(Boolean).map((each) => each.id);
    if (row) nearest.push(row.closest("[data-live]")?.id);
    else if (target.form?.id === "quick") nearest.push(target.closest("section[id]")?.id);
  });
  document.addEventListener("pointerdown", () => (nearest = []));
  document.addEventListener("desk:updated", () => {
    const left = nearest.map((id) => document.getElementById(id)).find(Boolean);
    if (left && document.activeElement === document.body) {
      const step = left.id === nearest[0] && left.querySelector('button[data-row-key="m"]');
      left.tabIndex = -1;
      (step || left).focus({ preventScroll: true });
    }
    const control = waitingKey && document.querySelector(waitingKey);
    waitingKey = null;
    control?.click();
  });

  // Enter in a box that finds more choices must not send the form.
  document.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.matches("[data-finds]")) event.preventDefault();
  });

  // A key acts on the row in focus, and moves on to the next.
  document.addEventListener(
    "keydown",
    (event) => {
      const row = event.target.closest?.("[data-row]");
      if (!row || event.ctrlKey || event.metaKey || event.altKey) return;
      const by = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[event.key];
      const isRowKey = /^[a-z]$/.test(event.key) || (event.key === "Enter" && event.target === row);
      const control = isRowKey && row.querySelector(`[data-row-key="${event.key}"]`);
      const passes = !control && ["v", "x"].includes(event.key) && row.closest("#resource-rows");
      // Pressed before the row has changed from the last key, it waits for that.
      if (passes && row.dataset.sent) waitingKey = `#${row.id} [data-row-key="${event.key}"]`;
      if (!by && !control && !passes) return;
      event.preventDefault();
      event.stopPropagation();
      if (control) control.click();
      if (by || passes || control.matches("button")) row[by ?? "nextElementSibling"]?.focus();
    },
    true,
  );
})();
