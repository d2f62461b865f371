// The type-ahead for a long list. An option may have other names in data-names.
(() => {
  function typeAhead(select) {
    const hadFocus = document.activeElement === select || select.autofocus;
    const box = new TomSelect(select, {
      maxOptions: 80,
      refreshThrottle: 0,
      openOnFocus: false,
      highlight: false,
      selectOnTab: true,
      placeholder: select.dataset.choose,
      searchField: [{ field: "text", weight: 3 }, { field: "value", weight: 2 }, { field: "names", weight: 1 }],
    });
    if (hadFocus) box.focus();
    select.setAttribute("aria-hidden", "true");
    box.control.addEventListener("click", () => box.refreshOptions(true));
  }

  const start = (within) => within.querySelectorAll("select[data-choose]:not(.tomselected)").forEach(typeAhead);
  start(document);
  htmx.onLoad(start);
})();
