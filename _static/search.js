// Finds passages in the index that nearcap_book/site/search.py writes, and links to each one.
(() => {
  const MOST_HITS = 60;
  const ROMAN = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
  const WORD = /\d+(?:\.\d+)*|\p{L}+/gu;
  const SAME = { figure: "fig", figs: "fig", thm: "theorem", eq: "equation" };
  const KIND_SCORES = { item: 3, heading: 2, claim: 2, name: 1, text: 0 };

  // Words in one spelling, each with its place: "Figure 09", "Fig. 9" and "fig09" are the same.
  function words(text) {
    const found = [];
    for (const { 0: written, index } of text.matchAll(WORD)) {
      let word = written.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "").replaceAll("ı", "i");
      word = word.replace(/^0+(?=\d)/, "").replace(/(?<=...[^s])s$/, "");
      if (Object.hasOwn(SAME, word)) word = SAME[word];
      if (found.at(-1)?.word === "table" && ROMAN.includes(word)) word = String(ROMAN.indexOf(word) + 1);
      found.push({ word, start: index, end: index + written.length });
    }
    return found;
  }

  const fits = (wanted, word) => word === wanted || (/^\D{4}/.test(wanted) && Boolean(word?.startsWith(wanted)));
  const phraseAt = (query, found) => found.findIndex((_, start) => (
    query.every((wanted, offset) => fits(wanted, found[start + offset]?.word))
  ));

  // A phrase counts for more than scattered words, and most in a passage's label. A number
  // counts only beside the word before it, since "Lemma 3 ... 29" is no hit for "Lemma 29".
  function score(query, { kind, label, text, context }) {
    const [named, told] = [words(label), words(text)];
    const all = [...named, ...told];
    const terms = [];
    for (const wanted of query) {
      if (/^\d/.test(wanted) && terms.length) terms.at(-1).push(wanted);
      else terms.push([wanted]);
    }
    const missing = terms.filter((term) => phraseAt(term, all) < 0);
    // The page's name may supply a word, as in "ARA Fig. 13".
    if (missing.length === terms.length || missing.some((term) => phraseAt(term, context) < 0)) return 0;
    const own = terms.filter((term) => !missing.includes(term)).flat();
    if (phraseAt(own, named) >= 0) {
      const isWhole = named.length === own.length;
      return (isWhole ? 40 : 30) + KIND_SCORES[kind] - 15 * (missing.length > 0 && !/\d/.test(own));
    }
    return phraseAt(own, told) >= 0 && !missing.length ? 20 : missing.length ? 5 : 10;
  }

  function* passages() {
    for (const { page, passages: listed } of window.searchIndex) {
      let [title, section] = ["", ""];
      let context = [];
      for (const [kind, anchor, label, text] of listed) {
        if (kind === "heading" && title) section = label;
        if (kind === "heading" && !title) [title, context] = [label, words(`${page.replace(/.*\/|\.html/g, "")} ${label}`)];
        yield { kind, address: `${page}#${anchor}`, label, text, title, section, context };
      }
    }
  }

  function add(parent, tag, properties = {}) {
    return parent.appendChild(Object.assign(document.createElement(tag), properties));
  }

  function addExcerpt(parent, query, text) {
    const found = words(text);
    const marked = found.filter(({ word }) => query.some((wanted) => fits(wanted, word)));
    const first = found[phraseAt(query, found)] ?? marked[0];
    const start = text.lastIndexOf(" ", (first?.start ?? 0) - 80) + 1;
    const end = `${text} `.indexOf(" ", Math.min(start + 240, text.length));
    let done = start;
    if (start) parent.append("… ");
    for (const word of marked.filter((each) => each.start >= start && each.end <= end)) {
      parent.append(text.slice(done, word.start));
      add(parent, "mark", { textContent: text.slice(word.start, word.end) });
      done = word.end;
    }
    parent.append(text.slice(done, end), end < text.length ? " …" : "");
  }

  document.addEventListener("DOMContentLoaded", () => {
    const results = document.getElementById("search-results");
    const asked = new URLSearchParams(location.search).get("q")?.trim();
    if (!results || !asked) return;
    for (const field of document.querySelectorAll('input[name="q"]')) field.value = asked;
    const query = words(asked).map(({ word }) => word);
    const hits = [...passages()]
      .map((passage) => ({ ...passage, score: score(query, passage) }))
      .filter((hit) => hit.score)
      .sort((one, other) => other.score - one.score);
    const counted = hits.length === 1 ? "One passage matches" : `${hits.length || "No"} passages match`;
    const cut = hits.length > MOST_HITS ? ` These are the best ${MOST_HITS}.` : "";
    add(results, "p", { role: "status", textContent: `${counted} “${asked}”.${cut}` });
    const list = add(results, "ol", { className: "hits" });
    for (const hit of hits.slice(0, MOST_HITS)) {
      const entry = add(list, "li");
      const name = hit.label || hit.section || hit.title;
      add(entry, "a", { href: hit.address, textContent: name });
      const around = [hit.title, hit.section].filter((place) => place && place !== name);
      add(entry, "small", { textContent: around.join(" › ") });
      addExcerpt(entry, query, hit.text);
    }
  });
})();
