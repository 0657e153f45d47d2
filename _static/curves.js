// Makes a figure of simulated curves answer: a marker shows its counts, and a legend entry hides
// its curves. The SVG's own notes (nearcap_book/curve_notes.py) say where these lie.
(() => {
  const RATES = { ber: "Bit error rate", fer: "Frame error rate" };
  const STEPS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };
  // There the markers and the legend are too small to touch until the figure is enlarged.
  const SMALL = matchMedia("(width < 600px)");
  const percent = (fraction) => `${100 * fraction}%`;
  const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

  function rate(value) {
    if (value === 0 || value >= 0.001) return String(value);
    const [digits, power] = value.toExponential(2).split("e-");
    return `${digits}×10⁻${power.replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit])}`;
  }

  function add(parent, tag, className, textContent = "") {
    return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent }));
  }

  function describe({ curve, point }, legend) {
    const [, , x, frames, failed, bits, mean, low, high, isWeighted] = point;
    const names = legend.filter((entry) => entry.curves.includes(curve.number));
    const isErasure = /erasure/i.test(curve.y);
    const name = isErasure ? RATES[curve.rate].replace("error", "erasure") : RATES[curve.rate];
    const lost = isErasure ? "erased" : /erasure/i.test(curve.x) ? "erased or wrong" : "wrong";
    return [
      [...new Set(names.map((entry) => entry.name))].join("; "),
      curve.x && `${curve.x}: ${x}`,
      `${name}: ${rate(mean)}`,
      `95% interval: ${rate(low)} to ${rate(high)}`,
      `${failed.toLocaleString("en")} of ${count(frames, "frame")} failed`,
      count(bits, `${lost} bit`),
      ...(isWeighted ? ["The samples are weighted, so the rate is not the ratio of these counts."] : []),
    ];
  }

  function enliven(frame, image, svg) {
    const written = svg.match(/<metadata id="curves">.*<\/metadata>/)[0];
    const notes = new DOMParser().parseFromString(written, "text/xml").documentElement;
    const { legend, curves } = JSON.parse(notes.textContent);
    const markers = curves.flatMap((curve) => curve.points.map((point) => ({ curve, point })));
    const hidden = new Set();
    const hiddenCurves = () => [...hidden].flatMap((entry) => entry.curves);
    const visible = () => {
      const gone = hiddenCurves();
      return markers.filter(({ curve }) => !gone.includes(curve.number));
    };

    const layer = add(frame, "span", "curves-layer");
    const ring = add(layer, "span", "curves-ring");
    const tip = add(layer, "span", "curves-tip");
    Object.assign(layer, { tabIndex: 0, role: "group" });
    layer.ariaLabel = "Simulated points. The arrow keys step through them.";
    tip.role = "status";
    let current;

    function show(marker) {
      if (marker === current) return;
      current = marker;
      tip.replaceChildren();
      frame.classList.toggle("pointing", Boolean(marker));
      if (!marker) return;
      describe(marker, legend).forEach((line) => add(tip, "span", "", line));
      const [x, y] = marker.point;
      const box = layer.getBoundingClientRect(); // enlarged, it may reach past the window's edges
      const room = Math.min(box.width, innerWidth - box.left) - tip.offsetWidth;
      const left = Math.max(0, -box.left, Math.min(x * box.width - tip.offsetWidth / 2, room));
      Object.assign(ring.style, { left: percent(x), top: percent(y) });
      Object.assign(tip.style, { left: `${left}px`, top: percent(y) });
      tip.classList.toggle("above", y > 0.5);
    }

    function nearest(event) {
      if (event.target.closest("button") || (SMALL.matches && !frame.closest("dialog"))) return undefined;
      const box = layer.getBoundingClientRect();
      let [best, reach] = [undefined, event.pointerType === "touch" ? 28 : 14];
      for (const marker of visible()) {
        const [x, y] = [box.left + marker.point[0] * box.width, box.top + marker.point[1] * box.height];
        const distance = Math.hypot(x - event.clientX, y - event.clientY);
        if (distance <= reach) [best, reach] = [marker, distance];
      }
      return best;
    }

    frame.onpointermove = frame.onpointerleave = (event) => {
      if (event.pointerType !== "touch") show(event.type === "pointermove" ? nearest(event) : undefined);
    };
    frame.onclick = (event) => {
      // A tap beside the markers closes the tip, and the next one enlarges the figure.
      const marker = nearest(event);
      if (event.detail && (marker || current)) event.preventDefault();
      show(marker);
    };
    layer.onblur = () => show();
    layer.onkeydown = (event) => {
      if (event.key === "Escape" && current) {
        event.preventDefault(); // an enlarged figure stays open
        show();
      }
      if (!(event.key in STEPS)) return;
      event.preventDefault();
      event.stopPropagation(); // the theme would turn the page
      const all = visible();
      const start = current ? all.indexOf(current) + STEPS[event.key] : 0;
      show(all.at(start % all.length));
      ring.scrollIntoView({ block: "nearest", inline: "nearest" });
    };

    const original = image.src;
    function redraw() {
      const rules = hiddenCurves().map((number) => `[id^="curve-${number}-"] { display: none }`);
      const changed = svg.replace("</svg>", `<style>${rules.join("")}</style></svg>`);
      URL.revokeObjectURL(image.src);
      const file = new Blob([changed], { type: "image/svg+xml" });
      image.src = hidden.size ? URL.createObjectURL(file) : original;
    }

    // Each entry has a button over the legend, and one for a finger under the enlarged figure.
    const row = add(frame.parentElement, "span", "curves-buttons");
    for (const entry of legend) {
      const [left, top, right, bottom] = entry.box;
      const buttons = [add(layer, "button", "curves-key"), add(row, "button", "", entry.name)];
      buttons[0].style.inset = [top, 1 - right, 1 - bottom, left].map(percent).join(" ");
      const onclick = () => {
        if (!hidden.delete(entry)) hidden.add(entry);
        for (const button of buttons) button.ariaPressed = !hidden.has(entry);
        redraw();
      };
      for (const button of buttons) {
        Object.assign(button, { ariaLabel: `Show ${entry.name}`, ariaPressed: true, onclick });
      }
    }
    const hiding = legend.length ? "; select a legend entry to hide it" : "";
    add(frame, "span", "curves-hint", `Point at a marker for its counts${hiding}.`);
  }

  const nearby = new IntersectionObserver((sightings) => {
    for (const { target: frame } of sightings.filter((sighting) => sighting.isIntersecting)) {
      nearby.unobserve(frame);
      const image = frame.querySelector("img");
      const receive = (svg) => enliven(frame, image, svg);
      document.head.append(Object.assign(document.createElement("script"), { src: `${image.src}.js`, receive }));
    }
  }, { rootMargin: "100%" });

  document.addEventListener("DOMContentLoaded", () => {
    for (const image of document.querySelectorAll('img.book-figure[src$=".svg"]:not(.thumbnails *)')) {
      const figure = image.closest("a") ?? image;
      const frame = Object.assign(document.createElement("span"), { className: "curves" });
      const box = Object.assign(document.createElement("span"), { className: "figure-box" });
      figure.replaceWith(box);
      box.append(frame);
      frame.append(figure);
      nearby.observe(frame);
    }
  });
})();
