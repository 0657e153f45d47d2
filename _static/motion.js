// The player of a moving picture. Python has drawn every frame (nearcap_book/motion.py): an
// element's data-track gives each attribute's value at the frames that change it.
if (!customElements.get("nearcap-player")) {
  customElements.define("nearcap-player", class extends HTMLElement {
    connectedCallback() {
      if (this.slider) return;
      const picture = this.parentElement;
      this.step = picture.querySelector(".motion-step");
      this.last = this.getAttribute("frames") - 1;
      this.tracks = [...picture.querySelectorAll("[data-track]")].flatMap((element) =>
        Object.entries(JSON.parse(element.dataset.track)).map(([name, changes]) => (
          { element, name, changes: Object.entries(changes) }
        )));

      this.innerHTML = `<button type="button"></button>
        <label><span></span><input type="range" min="0" max="${this.last}"></label>`;
      // JupyterLab would take the keys, in two ways.
      this.dataset.lmSuppressShortcuts = true;
      this.onkeydown = (event) => {
        if (event.key.startsWith("Arrow")) event.stopPropagation();
      };
      this.querySelector("span").textContent = this.getAttribute("name");
      this.button = this.querySelector("button");
      this.slider = this.querySelector("input");
      this.button.onclick = () => (this.timer ? this.pause() : this.play());
      this.slider.oninput = () => {
        this.pause();
        this.moved = true;
        this.show(this.slider.valueAsNumber);
      };
      this.pause();
      this.show(Number(this.getAttribute("still")));
    }

    disconnectedCallback() {
      this.pause();
    }

    show(frame) {
      for (const track of this.tracks) {
        const [, value] = track.changes.findLast(([start]) => start <= frame);
        if (value === track.shown) continue;
        track.shown = value;
        if (track.name === "text") track.element.textContent = value;
        else track.element.setAttribute(track.name, value);
      }
      this.slider.value = frame;
      this.slider.setAttribute("aria-valuetext", this.step.textContent);
      this.style.setProperty("--done", `${(100 * frame) / (this.last || 1)}%`);
    }

    play() {
      // The still frame is from the middle of the story, so the first play starts over.
      if (!this.moved || this.slider.valueAsNumber === this.last) this.show(0);
      this.moved = true;
      const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
      const interval = (1000 * this.getAttribute("seconds")) / (this.last + 1);
      this.timer = setInterval(() => {
        this.show(Math.min(this.slider.valueAsNumber + 1, this.last));
        if (this.slider.valueAsNumber === this.last) this.pause();
      }, Math.max(interval, calm ? 500 : 30));
      this.button.setAttribute("aria-label", "Pause");
    }

    pause() {
      this.timer = clearInterval(this.timer);
      this.button.setAttribute("aria-label", "Play");
    }
  });
}
