// Takes a link to its place: on to another page if the place has moved, and into its folds.
(() => {
  const target = () => document.getElementById(decodeURIComponent(location.hash.slice(1)));

  function reveal() {
    const place = target();
    if (!place) return;
    if (place.matches("a.moved")) {
      location.replace(place.href);
      return;
    }
    const inner = place.matches(".opens") ? "details.fold:not(.rule)" : "details.appendix";
    const isWholePage = place.querySelector(":scope > h1");
    for (const fold of isWholePage ? [] : place.querySelectorAll(inner)) fold.open = true;
    for (let fold; (fold = place.parentElement.closest("details:not([open])"));) fold.open = true;
    place.scrollIntoView();
  }

  window.addEventListener("hashchange", reveal);
  document.addEventListener("DOMContentLoaded", async () => {
    const isReturning = performance.getEntriesByType("navigation")[0]?.type === "back_forward";
    if (isReturning) return; // the browser puts the reader back where they were
    reveal();
    // Starting MathJax changes the height of all that lies above the place.
    let hasMoved = false;
    for (const name of ["wheel", "touchmove", "keydown", "pointerdown"]) {
      window.addEventListener(name, () => { hasMoved = true; }, { once: true, passive: true });
    }
    await window.MathJax?.startup?.promise;
    if (!hasMoved) target()?.scrollIntoView();
  });
  // A second click on a link changes no address, but the reader may have closed the fold.
  document.addEventListener("click", (event) => {
    if (event.target.closest("a[href]")?.href === location.href) reveal();
  });
})();
