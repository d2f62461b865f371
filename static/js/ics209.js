// The 209 saves as it is typed. Until the server has an entry, this browser keeps it, for this person and incident.
(() => {
  const PAUSE_MS = 600;
  const RETRY_MS = 4000;
  const PATIENCE_MS = 20000;

  const desk = document.getElementById("desk");
  const form = document.getElementById("ics209");
  const state = document.getElementById("save-state");
  const notice = document.getElementById("typing-notice");
  const prefix = `ics209:${desk.dataset.user}:${form.dataset.incident}:`;
  const page = `${Date.now()}-${Math.random().toString(36).slice(2, 10)}`;
  // By entry: its value, the version and the record's value that it was typed over, and whose typing it ran into.
  const unsaved = new Map();
  let timer;
  let queue = Promise.resolve();
  let isClosed = false;

  const controlOf = (name) => document.getElementById(`control-${name}`);
  const make = (tag, options) => Object.assign(document.createElement(tag), options);
  const button = (textContent, onclick) => make("button", { type: "button", className: "btn btn-sm", textContent, onclick });

  function valueOf(control) {
    const fields = [...control.querySelectorAll("input, select, textarea")];
    const cells = (row) => [...row.querySelectorAll("[data-column]")].map((cell) => [cell.dataset.column, cell.value]);
    switch (control.dataset.kind) {
      case "choices": return fields.filter((field) => field.checked).map((field) => field.value);
      case "yes": return fields[0].checked;
      case "rows": return [...control.querySelectorAll("tbody tr")].map((row) => Object.fromEntries(cells(row)));
      default: return fields[0].value;
    }
  }

  function put(control, value) {
    const fields = [...control.querySelectorAll("input, select, textarea")];
    if (control.dataset.kind === "choices") for (const field of fields) field.checked = value.includes(field.value);
    else if (control.dataset.kind === "yes") fields[0].checked = value;
    else if (control.dataset.kind !== "rows") fields[0].value = value;
    else {
      const body = control.querySelector("tbody");
      const fires = [...body.querySelectorAll('[data-column="incident"]')].map((cell) => cell.value);
      if (fires.length) value = fires.map((id, place) => value.find((row) => row.incident === id) ?? valueOf(control)[place]);
      while (body.rows.length < value.length) addRow(body);
      for (const [place, row] of [...body.rows].entries()) {
        for (const cell of row.querySelectorAll("[data-column]")) cell.value = value[place]?.[cell.dataset.column] ?? "";
      }
    }
  }

  function addRow(body) {
    const row = body.appendChild(body.lastElementChild.cloneNode(true));
    for (const cell of row.querySelectorAll("[data-column]")) cell.value = "";
  }

  function hold(name, entry) {
    unsaved.set(name, entry);
    localStorage.setItem(prefix + name, JSON.stringify({ ...entry, clash: undefined, follows: form.dataset.follows }));
  }

  function release(name) {
    unsaved.delete(name);
    localStorage.removeItem(prefix + name);
  }

  function say(text, isTrouble = false) {
    state.textContent = text;
    state.className = isTrouble ? "owed" : "muted";
  }

  function typed(control) {
    const name = control.dataset.item;
    const over = control.dataset.over ? JSON.parse(control.dataset.over) : undefined;
    hold(name, { page, seen: Number(control.dataset.seen), over, ...unsaved.get(name), value: valueOf(control) });
    if (!state.matches(".owed")) say("Saving…");
    clearTimeout(timer);
    timer = setTimeout(save, PAUSE_MS);
  }

  // One request at a time, so that answers cannot overtake each other.
  const save = () => (queue = queue.then(send));

  async function send() {
    if (isClosed) return;
    // Typing brought back from a closed tab goes under that tab's name: its last save may have arrived unanswered.
    const waiting = [...unsaved].filter(([, entry]) => !entry.clash);
    const sender = waiting[0]?.[1].page ?? page;
    const sent = waiting.filter(([, entry]) => entry.page === sender);
    const each = (key) => Object.fromEntries(sent.map(([name, entry]) => [name, entry[key]]));
    try {
      const response = await fetch(form.action, {
        method: "POST",
        headers: { "X-Live": "1", "X-CSRFToken": document.cookie.match(`(?:^|; )${desk.dataset.csrfCookie}=([^;]+)`)?.[1] ?? "" },
        body: JSON.stringify({ page: sender, follows: form.dataset.follows, entries: each("value"), seen: each("seen"), over: each("over") }),
        signal: AbortSignal.timeout(PATIENCE_MS),
      });
      if (response.status === 409) return close((await response.json()).refusal);
      if (!response.ok) return retry(response.status);
      const { html, clashes, version } = await response.json();
      for (const [name, entry] of sent) {
        if (name in clashes) unsaved.set(name, { ...unsaved.get(name), clash: { ...clashes[name], version } });
        else if (unsaved.get(name) === entry) release(name);
        if (!(name in clashes) && controlOf(name)) controlOf(name).dataset.seen = version;
      }
      show(html);
      if (sent.length < waiting.length) await send();
      else if ([...unsaved.values()].some((entry) => entry.clash)) say("Someone typed in the same block. Choose whose stays.", true);
      else if (!unsaved.size && (sent.length || state.matches(".owed"))) say("Saved");
    } catch {
      retry(0);
    }
  }

  function retry(status) {
    if (!unsaved.size) return;
    const why = {
      0: "The server does not answer",
      401: "You are signed out: sign in again in another tab",
      403: "You are signed out, or may no longer file for this incident",
    }[[502, 503, 504].includes(status) ? 0 : status];
    say(`Not saved yet. ${why ?? `The server refused it (${status})`}. Your typing is kept in this browser.`, true);
    clearTimeout(timer);
    timer = setTimeout(save, RETRY_MS);
  }

  function close(refusal) {
    isClosed = true;
    const kept = unsaved.size ? " What you typed since is kept in this browser, and offered when you reload. " : " ";
    notice.replaceChildren(refusal, kept, button("Reload", () => location.reload()));
    notice.hidden = false;
    say(`Not saving. ${refusal}`, true);
  }

  function show(html) {
    const isMine = (node) => node.dataset?.item && (unsaved.has(node.dataset.item) || node.contains(document.activeElement));
    const sheet = new DOMParser().parseFromString(html, "text/html").getElementById("sheet");
    const callbacks = {
      beforeNodeMorphed: (node) => !isMine(node),
      beforeNodeRemoved: (node) => !node.matches?.(".clash"),
      beforeAttributeUpdated: (name) => name !== "style", // a box that was dragged taller
    };
    Idiomorph.morph(document.getElementById("sheet"), sheet, { callbacks });
    for (const [name, { clash }] of unsaved) if (clash && !document.getElementById(`clash-${name}`)) showClash(name, clash);
  }

  function showClash(name, { by, value, version }) {
    const settle = (keepMine) => () => {
      if (keepMine) hold(name, { ...unsaved.get(name), clash: undefined, seen: version, page });
      else release(name);
      box.remove();
      save();
    };
    const box = make("div", { id: `clash-${name}`, className: "clash notice warning", role: "alert" });
    const theirs = make("p", { className: "typed", textContent: `${by || "Someone"} changed this while you were typing, to: ${value || "blank"}` });
    box.append(theirs, button("Keep mine", settle(true)), " ", button("Take theirs", settle(false)));
    // Last in its place, where refreshing the form does not move it and take the focus away.
    (controlOf(name)?.closest("div.item") ?? controlOf(name)?.closest(".block"))?.append(box);
  }

  function bringBack() {
    const kept = Object.keys(localStorage)
      .filter((key) => key.startsWith(prefix) && controlOf(key.slice(prefix.length)))
      .map((key) => [key.slice(prefix.length), JSON.parse(localStorage.getItem(key))]);
    const restore = (entries) => {
      for (const [name, entry] of entries) {
        put(controlOf(name), entry.value);
        hold(name, entry);
      }
      if (entries.length) save();
    };
    restore(kept.filter(([, entry]) => entry.follows === form.dataset.follows));
    const older = kept.filter(([, entry]) => entry.follows !== form.dataset.follows);
    if (!older.length) return;
    const answer = (action) => () => {
      action();
      notice.hidden = true;
    };
    const asNew = older.map(([name, { value }]) => [name, { value, page, seen: 0 }]);
    notice.replaceChildren(
      "This browser holds typing that was meant for an earlier report, and never reached it. ",
      button("Put it in this one", answer(() => restore(asNew))),
      " ",
      button("Discard it", answer(() => older.forEach(([name]) => unsaved.has(name) || release(name)))),
    );
    notice.hidden = false;
  }

  async function verify() {
    const link = document.getElementById("verify");
    await save();
    if (isClosed) notice.scrollIntoView({ block: "center" });
    else if (unsaved.size) form.querySelector(".clash button")?.focus();
    else htmx.ajax("GET", link.href, { source: link, target: "#dialog-body" });
  }

  function goTo(item) {
    const fields = [...item.querySelectorAll('input:not([type="hidden"]), select, textarea')];
    item.scrollIntoView({ block: "center" });
    (fields.find((field) => !field.value) ?? fields[0])?.focus({ preventScroll: true });
  }

  // The one after the cursor, or else the first.
  async function goToNextNeeded() {
    const here = document.activeElement;
    await save();
    const needed = [...form.querySelectorAll(".is-missing, .has-error")];
    const isAhead = (item) => here.compareDocumentPosition(item) === Node.DOCUMENT_POSITION_FOLLOWING;
    if (needed.length) goTo(needed.find(isAhead) ?? needed[0]);
    else document.getElementById("verify").focus();
  }

  form.addEventListener("input", ({ target }) => {
    const control = target.closest("[data-item]");
    if (!control) return;
    const row = target.closest(".listed tr");
    if (row && !row.nextElementSibling && row.querySelector("[data-remove-row]")) addRow(row.parentElement);
    typed(control);
  });

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    verify();
  });

  // Enter in a box means "done with this one". Ctrl+Enter verifies.
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.ctrlKey || event.metaKey || !event.target.matches("input, select")) return;
    event.preventDefault();
    event.stopPropagation();
    save();
  });

  document.addEventListener("keydown", (event) => {
    if (!event.altKey || event.ctrlKey || event.code !== "KeyN" || document.getElementById("dialog").open) return;
    event.preventDefault();
    goToNextNeeded();
  });

  document.addEventListener("click", (event) => {
    const { target } = event;
    if (target.closest("#next-needed")) goToNextNeeded();
    if (target.closest("#verify")) {
      event.preventDefault();
      verify();
    }
    const row = target.closest("[data-remove-row]")?.closest("tr");
    if (row?.nextElementSibling && event.detail < 2) { // a double click would take the next row too
      const control = row.closest("[data-item]");
      row.nextElementSibling.querySelector("[data-column]").focus();
      row.remove();
      typed(control);
    }
    const item = document.getElementById(`item-${target.closest("[data-goes-to]")?.dataset.goesTo}`);
    if (item) {
      event.preventDefault();
      document.getElementById("dialog").close();
      goTo(item);
    }
  });

  // A dialog acts on the whole draft, so what was just typed goes first.
  form.addEventListener("click", async (event) => {
    const opener = event.target.closest("a[data-dialog]");
    if (!opener || !unsaved.size || !event.isTrusted) return;
    event.preventDefault();
    event.stopPropagation();
    await save();
    opener.click();
  });

  // Others' typing, and changes to the incident, come with the page's own poll.
  document.addEventListener("desk:updated", save);
  document.addEventListener("visibilitychange", () => document.hidden && unsaved.size && save());
  bringBack();
  form.querySelector(form.querySelector(".is-missing, .has-error") ? "#next-needed" : ".rail a").focus({ preventScroll: true });
})();
