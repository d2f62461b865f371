// The type-ahead for units. It takes an ID in any spelling, or words of a name.
(() => {
  const compact = (text) => text.toUpperCase().replace(/[\s-]/g, "").replace(/^US(?=\w{5,6}$)/, "");
  const asCode = (text) => compact(text).replace(/^../, "$&-");
  const hasStateApart = (text) => /^(us)?[a-z]{2}[\s-]+[a-z0-9]{3,4}$/i.test(text.trim());

  function fit(query, option) {
    const [code, typed] = [compact(option.value), compact(query)];
    if (code === typed || code.slice(2) === typed) return 3;
    if (code.includes(typed)) return 2;
    return Number(query.toLowerCase().split(/\s+/).every((word) => option.text.toLowerCase().includes(word)));
  }

  function typeAhead(select) {
    const hadFocus = document.activeElement === select;
    const box = new TomSelect(select, {
      maxOptions: 40,
      refreshThrottle: 0,
      openOnFocus: false,
      highlight: false,
      placeholder: "Unit ID or name",
      score: (query) => (option) => fit(query, option),
      createFilter(text) {
        if (!/^[A-Z]{2}[A-Z0-9]{3,4}$/.test(compact(text)) || asCode(text) in this.options) return false;
        return hasStateApart(text) || !Object.values(this.options).some((option) => fit(text, option));
      },
      create: (text) => ({ value: asCode(text), text: asCode(text) }),
      render: {
        option_create: ({ input }, escape) =>
          `<div class="create">Use ${escape(asCode(input))}, which is not on this list</div>`,
        no_results: () => '<div class="no-results">No match. Type its ID with the state, like UT-WDD.</div>',
      },
    });
    if (hadFocus) box.focus();
    select.setAttribute("aria-hidden", "true");
    box.control.addEventListener("click", () => box.refreshOptions(true));

    function onKey(event) {
      const typed = box.inputValue();
      if (event.key === "Enter" && !event.ctrlKey && !box.isOpen && box.getValue()) select.form.requestSubmit();
      if (event.key !== "Tab" || !box.isOpen || !box.activeOption) return;
      // Tab takes the marked unit and moves on. A word like "delta" must not slip through as the new unit DE-LTA.
      if (!box.activeOption.matches(".create")) box.setValue(box.activeOption.dataset.value);
      else if (hasStateApart(typed)) box.createItem(typed);
      box.setTextboxValue();
      box.close();
    }
    box.control_input.addEventListener("keydown", onKey, true);
  }

  document.addEventListener("click", ({ target }) => {
    const code = target.dataset?.unit;
    if (!code) return;
    const { protecting_unit: unit, position } = target.form.elements;
    unit.tomselect.addOption({ value: code, text: code });
    unit.tomselect.setValue(code);
    position.focus();
  });

  const start = (within) => within.querySelectorAll("select[data-type-ahead]:not(.tomselected)").forEach(typeAhead);
  start(document); // at once, since a quick Tab may reach the field before htmx is ready
  htmx.onLoad(start);
})();
