// Opens a figure over the whole window, with its markers and its legend still at work.
document.addEventListener("click", (event) => {
  const link = event.target.closest(".curves > a");
  if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (link.closest("dialog")) return;

  const box = link.closest(".figure-box");
  const image = link.querySelector("img");
  const room = document.createElement("span"); // keeps the page behind it still
  room.style.cssText = `display: block; height: ${box.offsetHeight}px`;
  const dialog = Object.assign(document.createElement("dialog"), { className: "enlarged", ariaLabel: "Enlarged figure" });
  dialog.style.setProperty("--natural-width", `${image.naturalWidth || image.getAttribute("width")}px`);
  dialog.style.setProperty("--aspect", image.offsetWidth / image.offsetHeight);
  dialog.innerHTML = '<span class="enlarged-bar"><button type="button">✕ Close</button></span>';
  dialog.querySelector("button").onclick = () => dialog.close();
  dialog.onkeydown = (key) => key.stopPropagation(); // the theme's arrow keys turn the page
  dialog.onclose = () => {
    room.replaceWith(box);
    link.focus({ preventScroll: true });
  };
  box.replaceWith(room);
  room.append(dialog);
  dialog.append(box);
  dialog.showModal();
});
