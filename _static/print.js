// Prints a page whole and in the light theme, and then puts it back as it was. Folded code stays
// out, unless the reader has opened it.
(() => {
  let restore;

  function prepare() {
    if (restore) return;
    const root = document.documentElement;
    const { theme } = root.dataset;
    // A chapter's closing list repeats claims that are printed above it.
    const isChapter = document.querySelector(".claim[id]");
    const closed = [...document.querySelectorAll("article details.fold:not([open])")]
      .filter((fold) => !(isChapter && fold.querySelector(".claim:not([id])")));
    root.dataset.theme = "light";
    for (const fold of closed) fold.open = true;
    for (const image of document.querySelectorAll('article img[loading="lazy"]')) image.loading = "eager";
    restore = () => {
      root.dataset.theme = theme;
      for (const fold of closed) fold.open = false;
    };
    window.MathJax?.startup?.document?.lazyTypesetAll?.();
    // print.css makes a formula smaller if it needs more ems than the sheet has.
    for (const formula of document.querySelectorAll("article div.math")) {
      const widths = [...formula.querySelectorAll("mjx-container")].map((part) => (
        parseFloat(part.style.minWidth) * (part.style.minWidth.endsWith("em") ? fontSize(part) : 1)
        || part.querySelector("mjx-math")?.offsetWidth || 0
      ));
      formula.style.setProperty("--ems", Math.max(1, ...widths) / fontSize(formula));
    }
  }

  const fontSize = (element) => parseFloat(getComputedStyle(element).fontSize);

  function finish() {
    restore?.();
    restore = undefined;
  }

  window.addEventListener("beforeprint", prepare);
  window.addEventListener("afterprint", finish);
})();
