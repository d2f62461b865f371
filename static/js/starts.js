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
