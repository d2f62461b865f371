// Keeps every [data-live] part of a page current, and says so when it cannot.
// Short polls hold no connection open, so any number of tabs can stay up.
(() => {
  const EVERY_MS = 4000;
  const HURRIED_MS = 700;
  const PATIENCE_MS = 10000;

  const desk = document.getElementById("desk");
  const banner = document.getElementById("stale");
  const state = document.getElementById("link-state");
  let etag = desk.dataset.etag;
  let timer;
  let polling = false;
  let isBehind = false; // something was written here while a poll was under way

  function update(html) {
    const fresh = new DOMParser().parseFromString(html, "text/html");
    for (const part of document.querySelectorAll("[data-live]")) {
      const replacement = fresh.getElementById(part.id);
      if (!replacement) continue;
      // Morphing touches only what differs, so focus and scroll stay. Open menus and ticks are the person's own.
      Idiomorph.morph(part, replacement, {
        // This skips all that lies inside the element in focus, which is right only for a box being typed in.
        ignoreActiveValue: document.activeElement.matches("input, textarea, select"),
        callbacks: { beforeAttributeUpdated: (name) => name !== "open" && name !== "checked" },
      });
    }
    document.dispatchEvent(new Event("desk:updated"));
  }

  function showTrouble(trouble) {
    state.textContent = trouble ? "stale" : "live";
    state.classList.toggle("is-stale", Boolean(trouble));
    banner.hidden = !trouble;
    if (!trouble || banner.dataset.trouble === trouble) return;
    banner.dataset.trouble = trouble;
    const since = `This page is stale: it was last right at ${document.querySelector("#clock time").textContent}. `;
    if (trouble === "signed-out") {
      const signIn = Object.assign(document.createElement("a"), { href: desk.dataset.signIn, target: "_blank" });
      signIn.textContent = "Sign in again";
      banner.replaceChildren(since, "You are signed out. ", signIn, " and it will catch up.");
    } else {
      banner.replaceChildren(since, "The server does not answer. It will catch up by itself.");
    }
  }

  async function poll() {
    if (polling) return;
    polling = true;
    isBehind = false;
    clearTimeout(timer);
    try {
      const response = await fetch(desk.dataset.poll || location.href, {
        headers: { "X-Live": "1", "If-None-Match": etag },
        cache: "no-store",
        signal: AbortSignal.timeout(PATIENCE_MS),
      });
      if (response.ok) {
        update(await response.text());
        etag = response.headers.get("ETag");
      }
      const isCurrent = response.ok || response.status === 304;
      if (isCurrent) delete banner.dataset.trouble;
      showTrouble(isCurrent ? null : response.status === 401 ? "signed-out" : "down");
    } catch {
      showTrouble("down");
    }
    polling = false;
    if (isBehind) poll();
    else schedule();
  }

  function schedule() {
    timer = setTimeout(poll, document.querySelector("[data-hurry]") ? HURRIED_MS : EVERY_MS);
  }

  schedule();
  addEventListener("online", poll);
  document.addEventListener("desk:written", () => {
    isBehind = true;
    poll();
  });
  document.addEventListener("visibilitychange", () => document.hidden || poll());
})();
