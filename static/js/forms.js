// Forms are sent in the background, so a lost network or sign-in leaves the typing on the page.
(() => {
  const desk = document.getElementById("desk");
  const dialog = document.getElementById("dialog");
  const dialogBody = document.getElementById("dialog-body");

  function focusFirst(form) {
    const within = form.querySelector(".has-error") ?? form;
    const first = within.querySelector('input:not([type="hidden"], [hidden]), select:not(.tomselected), textarea, button[type="submit"]');
    const field = first?.closest(".choices")?.querySelector(":checked") ?? first;
    field?.focus();
    if (field?.type === "text" && !form.querySelector(".has-error")) field.select();
  }

  function showFailure(form, text) {
    form.querySelector("[data-failure]")?.remove();
    const notice = Object.assign(document.createElement("p"), { className: "notice danger", textContent: text });
    notice.setAttribute("role", "alert");
    notice.dataset.failure = "";
    form.insertBefore(notice, form.querySelector(":scope > .buttons") ?? form.firstChild);
  }

  htmx.onLoad((loaded) => {
    if (loaded.matches("form")) {
      if (dialog.contains(loaded) && !dialog.open) dialog.showModal();
      if (loaded.querySelector(".has-error")) loaded.dataset.typed = "";
      focusFirst(loaded);
    }
  });

  // Signing in again in another tab replaces the token that the form was drawn with.
  document.addEventListener("htmx:configRequest", ({ detail }) => {
    const token = document.cookie.match(`(?:^|; )${desk.dataset.csrfCookie}=([^;]+)`)?.[1];
    if (detail.verb === "post" && token) detail.parameters.csrfmiddlewaretoken = token;
  });

  document.addEventListener("htmx:afterRequest", ({ detail }) => {
    const { xhr, elt } = detail;
    if (xhr.status === 422 || (xhr.status >= 200 && xhr.status < 300)) return;
    const isAway = [0, 502, 503, 504].includes(xhr.status); // a proxy answers for a server that is down
    if (elt.matches("[data-dialog]")) {
      // Leaving for an error page would lose the board, which catches up by itself.
      if (isAway) return document.dispatchEvent(new CustomEvent("desk:failed", { detail: "The server did not answer. Try again in a moment." }));
      return location.assign(elt.href);
    }
    if (!elt.matches("form")) return;
    const reasons = {
      0: "The server did not answer. Your typing is kept: try again in a moment, and it will be entered only once.",
      400: xhr.getResponseHeader("Content-Type")?.startsWith("text/plain") ? xhr.responseText : null,
      401: "You are signed out, so this is not saved yet. Sign in again in another tab, then save here.",
      403: xhr.responseText,
      404: "This record is no longer there. If you were removing it, that is done.",
      413: xhr.responseText,
    };
    showFailure(elt, reasons[isAway ? 0 : xhr.status] ?? `The server could not save this (${xhr.status}). Your typing is kept.`);
  });

  document.addEventListener("click", (event) => {
    const opener = event.target.closest("a[data-dialog]");
    if (opener && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      htmx.ajax("GET", opener.href, { source: opener, target: dialogBody });
    }
    if (event.target.closest("dialog [data-cancel]")) {
      event.preventDefault();
      dialog.close();
    }
    const carrier = event.target.closest("a[data-carries-typing]");
    if (carrier) {
      const address = new URL(carrier.href);
      const form = carrier.closest("form");
      for (const field of form.querySelectorAll('input[type="text"]')) {
        const isTyped = field.value !== field.defaultValue || form.querySelector(".has-error");
        if (isTyped) address.searchParams.set(field.name, field.value);
      }
      carrier.href = address;
    }
    const filler = event.target.closest("[data-fill]");
    if (filler) {
      const field = document.getElementById(filler.dataset.fill);
      field.value = filler.value;
      field.focus();
      field.dispatchEvent(new Event("input", { bubbles: true }));
    }
  });

  // Browsers send a form on Enter from a text box, but not from a list.
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.ctrlKey || !event.target.matches(".desk-form select")) return;
    event.preventDefault();
    event.target.form.requestSubmit();
  });

  dialog.addEventListener("close", () => dialogBody.replaceChildren());

  document.addEventListener("input", ({ target }) => {
    if (target.form) target.form.dataset.typed = "";
    // The live hint takes over from the error. A conflict's other value stays in sight until it is saved over.
    const field = target.closest(".has-error");
    if (field && target.form.querySelector("[hx-params]") && !field.textContent.includes("while you were typing")) {
      field.classList.remove("has-error");
      field.querySelector(".field-error").remove();
    }
  });

  // A long list of fires narrows as someone types. What is ticked stays in sight.
  document.addEventListener("input", ({ target }) => {
    if (!target.dataset.narrows) return;
    const words = target.value.toLowerCase().split(/\s+/);
    for (const label of document.getElementById(target.dataset.narrows).querySelectorAll("label")) {
      label.hidden = !label.control.checked && !words.every((word) => label.textContent.toLowerCase().includes(word));
    }
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.dataset?.narrows) event.preventDefault();
  });

  document.addEventListener("change", ({ target }) => {
    if (target.matches("[data-submit-on-change], [data-filters] select")) target.form.requestSubmit();
    const limit = target.form?.dataset.maxMegabytes;
    if (limit && target.type === "file") {
      const tooLarge = target.files[0]?.size > limit * 1e6;
      target.setCustomValidity(tooLarge ? `This file is larger than ${limit} MB. Split it by year or by area.` : "");
    }
  });

  // Blank filters stay out of the address.
  document.addEventListener("formdata", ({ target, formData }) => {
    if (target.method !== "get") return;
    for (const [name, value] of [...formData]) if (value === "") formData.delete(name);
  });
})();
