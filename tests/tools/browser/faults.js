// Runs in a loaded page. Each function returns descriptions of one kind of fault.
(() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const short = (text) => text.trim().replace(/\s+/g, " ").slice(0, 80);
  const article = document.querySelector("article") ?? document.body;

  function proseMatching(pattern) {
    const literal = "pre, code, script, style, mjx-container, .math, span.mathjax_ignore";
    const walker = document.createTreeWalker(article, NodeFilter.SHOW_TEXT);
    const found = [];
    while (walker.nextNode()) {
      const node = walker.currentNode;
      const place = node.data.search(pattern);
      if (place >= 0 && !node.parentElement.closest(literal)) {
        found.push(short(node.data.slice(Math.max(0, place - 20))));
      }
    }
    return found;
  }

  const isCutOff = (element) => element.scrollWidth > element.clientWidth + 1;

  return {
    async prepare() {
      await window.MathJax?.startup?.promise;
      all("details").forEach((folded) => { folded.open = true; });
      await window.MathJax?.startup?.document.lazyTypesetAll?.();
      await Promise.allSettled(all("img").map((image) => {
        image.loading = "eager";
        return image.decode();
      }));
      await document.fonts.ready;
    },

    content: () => ({
      "unrendered maths": [
        ...all(".math:not(:has(mjx-container))").map((formula) => short(formula.textContent)),
        ...all("mjx-merror").map((error) => error.getAttribute("data-mjx-error")),
        // MathJax shows an unknown command in red, and reports no error.
        ...all('mjx-assistive-mml mtext[mathcolor="red"]').map((name) => name.textContent),
        ...proseMatching(/\$|\\[a-zA-Z]{2}|\\[([]/),
      ],
      "unrendered markup": proseMatching(/\*\*[A-Z]|`|\{(cite|ref|doc|eq)\b|\| ?---|:::|\{[{%]|&#\d/),
      "broken image": all("img").filter((image) => !image.naturalWidth).map((i) => short(i.src)),
      "missing alt text": all("img").filter((image) => !image.alt.trim()).map((i) => short(i.src)),
    }),

    // A table or a formula may scroll by itself. The page may not, and nothing may be cut off.
    overflow() {
      const around = all("*").filter((element) => element.contains(article));
      const clipping = [...article.querySelectorAll(":not(mjx-container *)")].filter(
        (element) => isCutOff(element) && /hidden|clip/.test(getComputedStyle(element).overflowX),
      );
      if (around.some(isCutOff)) {
        const edge = Math.min(article.getBoundingClientRect().right, window.innerWidth);
        const widest = [...article.querySelectorAll("*")].find(
          (element) => element.getBoundingClientRect().right > edge + 1,
        );
        clipping.push(widest ?? article);
      }
      return clipping.map((element) => `<${element.localName}> ${short(element.textContent)}`);
    },

    links: () => all("a[href], link[href]").map((link) => link.href),
    anchors: () => all("[id]").map((element) => element.id),
  };
})()
