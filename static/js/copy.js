// The hand-over's copy buttons. A copied one stays marked, so that a person keeps their place.
(() => {
  async function copy(text) {
    if (navigator.clipboard) return navigator.clipboard.writeText(text);
    // Browsers offer the clipboard to HTTPS and loopback alone, and an office network may be neither.
    const box = Object.assign(document.createElement("textarea"), { value: text, className: "visually-hidden" });
    document.activeElement.after(box);
    box.select();
    const isCopied = document.execCommand("copy");
    box.remove();
    if (!isCopied) throw new Error("not copied");
  }

  document.addEventListener("click", async ({ target }) => {
    const button = target.closest("[data-copy]");
    if (!button) return;
    const isCopied = await copy(button.dataset.copy).then(() => true, () => false);
    button.textContent = isCopied ? "Copied" : "Select it by hand";
    button.classList.toggle("is-copied", isCopied);
    button.focus();
    document.getElementById("copied").textContent = button.textContent;
  });
})();
