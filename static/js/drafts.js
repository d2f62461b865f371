// A form with data-draft keeps what is typed in this browser, for this person and this record alone.
(() => {
  const KEPT_MS = 24 * 3600 * 1000;
  const keyOf = (form) => `draft:${document.getElementById("desk").dataset.user}:${form.dataset.draft}`;
  const isTicked = (field) => field.type === "checkbox";

  function read(form) {
    const draft = JSON.parse(localStorage.getItem(keyOf(form)));
    return draft && Date.now() - draft.at < KEPT_MS ? draft : null;
  }

  function keep(field) {
    const form = field.form;
    // The version stays the one that the typing began on, so that a later change by someone else is caught.
    const draft = read(form) ?? { values: {}, version: form.elements.version?.value };
    draft.values[field.name] = isTicked(field) ? field.checked : field.value;
    const isEmpty = !draft.version && Object.values(draft.values).every((value) => value === "");
    if (isEmpty) localStorage.removeItem(keyOf(form));
    else localStorage.setItem(keyOf(form), JSON.stringify({ ...draft, at: Date.now() }));
  }

  function restore(form) {
    const draft = read(form);
    if (!draft) return localStorage.removeItem(keyOf(form));
    for (const [name, value] of Object.entries(draft.values)) {
      const field = form.elements[name];
      if (!field) continue;
      if (field.tomselect) {
        field.tomselect.addOption({ value, text: value });
        field.tomselect.setValue(value, true);
      } else field[isTicked(field) ? "checked" : "value"] = value;
      if (value) field.closest?.("details")?.setAttribute("open", ""); // nothing comes back unseen
    }
    if (draft.version) form.elements.version.value = draft.version;
    const discard = Object.assign(document.createElement("button"), { type: "button", className: "btn btn-sm" });
    discard.textContent = "Discard it";
    discard.onclick = () => localStorage.removeItem(keyOf(form)) ?? location.reload();
    const notice = Object.assign(document.createElement("p"), { className: "notice info" });
    notice.append("Your unsaved typing is back. ", discard);
    form.querySelector('[name="submission"]').after(notice);
    form.dispatchEvent(new Event("change")); // for what follows from the boxes
  }

  addEventListener("DOMContentLoaded", () => setTimeout(() => document.querySelectorAll("[data-draft]").forEach(restore)));

  document.addEventListener("input", ({ target }) => target.name && target.form?.dataset.draft && keep(target));

  document.addEventListener("htmx:beforeOnLoad", ({ detail }) => {
    const isSaved = detail.xhr.getResponseHeader("HX-Redirect");
    if (detail.elt.dataset.draft && isSaved) localStorage.removeItem(keyOf(detail.elt));
  });

  document.addEventListener("click", ({ target }) => {
    const form = target.closest("[data-cancel]")?.closest("[data-draft]");
    if (form) localStorage.removeItem(keyOf(form));
  });
})();
