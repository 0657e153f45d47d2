// MathJax sets a formula that comes near when the browser is next idle, which on a busy machine
// may be many seconds later. This makes it start at once.
document.addEventListener("DOMContentLoaded", async () => {
  await window.MathJax?.startup?.promise;
  const page = window.MathJax?.startup?.document;
  if (!page?.lazyHandleSet) return;
  page.lazyProcessSet = () => setTimeout(() => page.lazyHandleSet());
  if (page.lazyIdle) page.lazyProcessSet(); // it is waiting already
});
