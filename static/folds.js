// A block's fold is its title. Style rules hide what follows it, so a cell keeps its place and its focus either way.
import { stored } from "./site.js";

const foldOf = (node) => node?.closest(".block")?.querySelector(":scope > details");
export const isInView = (node) => node.getClientRects().length > 0 && !node.closest("details:not([open])");

export function unfold(node) {
  const fold = foldOf(node);
  if (fold) fold.open = true;
}

export function reveal(node) {
  if (node && !isInView(node)) unfold(node);
}

function showLinked(hash) {
  const target = document.getElementById(hash.slice(1));
  if (!target || isInView(target)) return;
  unfold(target);
  target.focus();
}

/** The folds that the user opened stay open in this tab, from sheet to sheet. */
export function watchFolds(project) {
  const keyOf = (fold) => `fold:${project}:${fold.id}`;
  for (const fold of document.querySelectorAll(".block > details")) fold.open ||= Boolean(stored(() => sessionStorage.getItem(keyOf(fold))));
  document.addEventListener("click", ({ target }) => {
    const fold = target.closest(".block > details");
    if (fold) stored(() => (fold.open ? sessionStorage.removeItem(keyOf(fold)) : sessionStorage.setItem(keyOf(fold), "open")));
    const link = target.closest("a[href]");
    if (link?.pathname === location.pathname) reveal(document.getElementById(link.hash.slice(1)));
    // A folded column that reads as text is typed in after one click.
    const cell = target.closest("[data-text]")?.lastElementChild;
    reveal(cell);
    cell?.focus();
  });
  addEventListener("hashchange", () => showLinked(location.hash));
  showLinked(location.hash);
}
