// A form with data-draft keeps what is typed in this browser, for this person and this record alone.
(() => {
  const KEPT_MS = 24 * 3600 * 1000;
  const { user, csrfCookie } = document.getElementById("desk").dataset; // the demo has a cookie of its own
  const keyOf = (form) => `draft:${csrfCookie}:${user}:${form.dataset.draft}`;
  const boxesOf = (form, name) => [...form.elements].filter((box) => box.name === name);
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

  function read(key) {
    const draft = JSON.parse(localStorage.getItem(key));
    return draft?.typed && Date.now() - draft.at < KEPT_MS ? draft : null;
  }

  function keep({ form, name }) {
    const offer = form.querySelector("[data-offer]");
    const draft = (!offer && read(keyOf(form))) || { typed: {}, shown: {} };
    offer?.remove();
    const sent = new FormData(form);
    draft.typed[name] = sent.getAll(name);
    // What the typing began on stays with it, so that a later change by someone else is caught.
    for (const hidden of ["version", `initial-${name}`]) {
      if (sent.has(hidden)) draft.shown[hidden] ??= sent.getAll(hidden);
    }
    const isEmpty = !Object.keys(draft.shown).length && Object.values(draft.typed).every((texts) => texts[0] === "");
    if (isEmpty) localStorage.removeItem(keyOf(form));
    else localStorage.setItem(keyOf(form), JSON.stringify({ ...draft, at: Date.now() }));
  }

  function fill(box, texts) {
    if (box.type === "checkbox" || box.type === "radio") box.checked = texts.includes(box.value);
    else if (box.tomselect) {
      if (!(texts[0] in box.tomselect.options)) box.tomselect.addOption({ value: texts[0], text: texts[0] });
      box.tomselect.setValue(texts[0], true);
    } else box.value = texts[0] ?? "";
    if (texts[0]) box.closest("details")?.setAttribute("open", ""); // nothing comes back unseen
  }

  function say(form, words, label, onclick) {
    const notice = make("p", { className: "notice info" });
    notice.append(words, make("button", { type: "button", className: "btn btn-sm", textContent: label, onclick }));
    form.querySelector('[name="submission"]').after(notice);
    return notice;
  }

  function restore(form, draft) {
    form.querySelector("[data-offer]")?.remove();
    for (const [name, texts] of Object.entries(draft.typed)) boxesOf(form, name).forEach((box) => fill(box, texts));
    for (const [name, texts] of Object.entries(draft.shown)) {
      boxesOf(form, name).forEach((box) => box.remove());
      form.append(...texts.map((value) => make("input", { type: "hidden", name, value })));
    }
    say(form, "Your unsaved typing is back. ", "Discard it", () => localStorage.removeItem(keyOf(form)) ?? location.reload());
    form.dataset.typed = "";
    form.dispatchEvent(new Event("change")); // for what follows from the boxes
  }

  function open(within) {
    for (const form of within.querySelectorAll("form[data-draft]")) {
      const draft = read(keyOf(form));
      if (!draft) continue;
      // A new record's form opens empty, since the typing may have been for another.
      if ("forNew" in form.dataset) {
        say(form, "You left this form unsaved. ", "Bring my typing back", () => restore(form, draft)).dataset.offer = "";
      } else restore(form, draft);
    }
  }

  for (const key of Object.keys(localStorage)) if (key.startsWith("draft:") && !read(key)) localStorage.removeItem(key);

  addEventListener("DOMContentLoaded", () => setTimeout(open, 0, document));
  document.addEventListener("htmx:afterSettle", ({ target }) => target.id === "dialog-body" && open(target));

  document.addEventListener("input", ({ target }) => {
    if (target.name && target.type !== "file" && target.form?.dataset.draft) keep(target);
  });

  document.addEventListener("htmx:beforeOnLoad", ({ detail: { xhr, elt } }) => {
    const isSaved = xhr.getResponseHeader("HX-Redirect") || xhr.getResponseHeader("HX-Refresh");
    if (elt.dataset.draft && isSaved) localStorage.removeItem(keyOf(elt));
  });

  document.addEventListener(
    "click",
    ({ target }) => {
      const form = target.closest("[data-cancel]")?.closest("[data-draft]");
      if (form) localStorage.removeItem(keyOf(form));
    },
    true,
  );
})();
