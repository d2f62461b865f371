// Keys, search suggestions and menus. A link names its own key with data-key.
(() => {
  const search = document.getElementById("search");
  const keys = document.getElementById("keys");

  function step(stops, by) {
    const at = stops.findIndex((stop) => stop?.contains(document.activeElement));
    stops[Math.max(0, Math.min(stops.length - 1, at + by))]?.focus();
  }

  const dueStops = () => [
    ...[...document.querySelectorAll(".due-line")].filter((line) => line.checkVisibility()).map((line) =>
      line.matches("summary") ? line : (line.querySelector(".btn") ?? line.querySelector("a")),
    ),
    ...document.querySelectorAll("[data-row]"),
  ];

  function onlyForm() {
    const forms = document.querySelectorAll('main form.desk-form[method="post"]');
    return forms.length === 1 && !document.querySelector("dialog[open]") && document.activeElement === document.body ? forms[0] : null;
  }

  function closeMenus(except) {
    for (const menu of document.querySelectorAll(".menu[open]")) if (menu !== except) menu.open = false;
  }

  const actions = {
    "/": () => search.focus() ?? search.select(),
    "?": () => keys.showModal(),
    j: () => step(dueStops(), 1),
    k: () => step(dueStops(), -1),
    l: () => document.querySelector(".log-form textarea")?.focus(),
  };

  document.addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (key === "Escape") {
      closeMenus();
      if (target.closest(".search, .log-form")) target.blur();
    }
    if (key === "Enter" && (event.ctrlKey || event.metaKey)) (target.closest("form") ?? onlyForm())?.requestSubmit();
    if (target.closest(".search") && (key === "ArrowDown" || key === "ArrowUp")) {
      event.preventDefault();
      step([search, ...document.querySelectorAll("#suggestions a")], key === "ArrowDown" ? 1 : -1);
    }
    // Inside a form a stray letter must not leave the page and lose the typing.
    const isBusy = target.closest("input, textarea, select, .desk-form") || document.querySelector("dialog[open]");
    const wouldLoseTyping = document.querySelector(".desk-form[data-typed]") && !(key in actions);
    if (isBusy || wouldLoseTyping || event.ctrlKey || event.metaKey || event.altKey) return;
    const link = /^[a-z]$/.test(key) && document.querySelector(`[data-key="${key}"]`);
    if (!link && !Object.hasOwn(actions, key)) return;
    event.preventDefault();
    if (link) link.click();
    else actions[key]();
  });

  document.addEventListener("click", (event) => {
    closeMenus(event.target.closest(".menu summary")?.parentElement);
    if (event.target.closest("[data-show-keys]")) keys.showModal();
  });
})();
