// On the new-start form, Shift+Enter presses "Save and next". It must come before the other keys that save.
document.addEventListener(
  "keydown",
  (event) => {
    const next = event.target.form?.querySelector("[data-next]");
    if (event.key !== "Enter" || !event.shiftKey || !next || event.target.closest(".dropdown-active")) return;
    event.preventDefault();
    event.stopPropagation();
    next.click();
  },
  true,
);

// A run of starts ends on an empty form. Esc gives the keys back, and a "/" there is a search and no fire's name.
document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (!target.closest(".new-start") || target.closest("dialog")) return;
  if (key === "Escape") target.blur();
  if (key === "/" && target.name === "name" && !target.value) {
    event.preventDefault();
    document.getElementById("search").focus();
  }
});
