// Runs before the page is drawn, so that a dark desk never flashes white.
(() => {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const KEY = "desk-theme";
  const root = document.documentElement;

  function show(theme) {
    root.dataset.bsTheme = theme;
    document.dispatchEvent(new Event("desk:theme"));
  }
  const showChosen = () => show(localStorage.getItem(KEY) ?? (system.matches ? "dark" : "light"));

  showChosen();
  system.addEventListener("change", showChosen);
  addEventListener("beforeprint", () => show("light"));
  addEventListener("afterprint", showChosen);
  document.addEventListener("click", (event) => {
    if (!event.target.closest("[data-theme-switch]")) return;
    localStorage.setItem(KEY, root.dataset.bsTheme === "dark" ? "light" : "dark");
    showChosen();
  });
})();
