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

  // A key acts on the row in focus, and moves on to the next.
  document.addEventListener(
    "keydown",
    (event) => {
      const row = event.target.closest?.("[data-row]");
      if (!row || event.ctrlKey || event.metaKey || event.altKey) return;
      const by = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[event.key];
      const isRowKey = /^[a-z]$/.test(event.key) || (event.key === "Enter" && event.target === row);
      const control = isRowKey && row.querySelector(`[data-row-key="${event.key}"]`);
      const passes = !control && ["v", "x"].includes(event.key);
      if (!by && !control && !passes) return;
      event.preventDefault();
      event.stopPropagation();
      if (control) control.click();
      if (by || passes || control.matches("button")) row[by ?? "nextElementSibling"]?.focus();
    },
    true,
  );
})();
