// Fires are ranked by dragging their number, with a mouse or a finger, or by the arrow keys on it.
(() => {
  const EDGE = 70;

  function changed(form, words = "") {
    form.dataset.typed = "";
    document.getElementById("moved").textContent = `${words}Not kept yet`;
  }

  // The neighbor moves and the fire stays in the page, so that it keeps the focus and the pointer.
  function swap(fire, neighbor) {
    if (neighbor === fire.previousElementSibling) fire.after(neighbor);
    else fire.before(neighbor);
    const fires = [...fire.parentElement.children];
    for (const [place, each] of fires.entries()) each.querySelector(".grip").textContent = place + 1;
    changed(fire.closest("form"), `${fire.dataset.name} is number ${fires.indexOf(fire) + 1}. `);
  }

  document.addEventListener("keydown", (event) => {
    const fire = event.target.closest(".grip")?.parentElement;
    const side = { ArrowUp: "previousElementSibling", ArrowDown: "nextElementSibling" }[event.key];
    if (!fire || !side) return;
    event.preventDefault();
    if (fire[side]) swap(fire, fire[side]);
    fire.scrollIntoView({ block: "nearest" });
  });

  document.addEventListener("pointerdown", (event) => {
    const grip = event.target.closest(".grip:enabled");
    if (!grip) return;
    const fire = grip.parentElement;
    const middle = (other) => other.getBoundingClientRect().top + other.offsetHeight / 2;
    grip.setPointerCapture(event.pointerId);
    fire.classList.add("is-moving");
    grip.onpointermove = ({ clientY }) => {
      if (clientY < EDGE || clientY > innerHeight - EDGE) scrollBy({ top: clientY < EDGE ? -12 : 12, behavior: "instant" });
      while (fire.previousElementSibling && clientY < middle(fire.previousElementSibling)) swap(fire, fire.previousElementSibling);
      while (fire.nextElementSibling && clientY > middle(fire.nextElementSibling)) swap(fire, fire.nextElementSibling);
    };
    grip.onlostpointercapture = () => {
      grip.onpointermove = null;
      fire.classList.remove("is-moving");
    };
  });

  document.addEventListener("change", ({ target }) => {
    const scores = target.closest(".scores");
    if (!scores) return;
    const total = [...scores.querySelectorAll("select")].reduce((sum, score) => sum + Number(score.value), 0);
    scores.querySelector(".score-total strong").textContent = total;
    changed(target.form);
  });

  // An arrow key should move a fire next, and not change its first score.
  document.addEventListener("htmx:afterSettle", ({ target }) => target.id === "ranking" && target.querySelector(".grip")?.focus());

  let isSending = false;
  document.addEventListener("htmx:beforeOnLoad", ({ detail }) => (isSending = Boolean(detail.xhr.getResponseHeader("HX-Redirect"))));
  addEventListener("beforeunload", (event) => {
    if (!isSending && document.querySelector("#ranking[data-typed]")) event.preventDefault();
  });
})();
