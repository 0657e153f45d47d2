// Says so above a table or a formula that is wider than the page.
document.addEventListener("DOMContentLoaded", () => {
  const hints = new Map();
  const observer = new ResizeObserver((changes) => {
    for (const { target: box } of changes) {
      const isWide = [box, ...box.querySelectorAll("table, mjx-container")].some((part) => (
        part.clientWidth && part.scrollWidth > part.clientWidth + 4 && /auto|scroll/.test(getComputedStyle(part).overflowX)
      ));
      if (!hints.has(box)) {
        const hint = { className: "scroll-hint", textContent: "Scroll sideways for more →", ariaHidden: true };
        hints.set(box, Object.assign(document.createElement("span"), hint));
      }
      if (isWide) box.before(hints.get(box));
      else hints.get(box).remove();
    }
  });
  for (const box of document.querySelectorAll("article :is(.pst-scrollable-table-container, div.math)")) {
    observer.observe(box);
  }
});
