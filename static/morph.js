// Brings the page in line with the server's HTML, in place, so that focus, caret and open sections survive.
const FLASH = [{ backgroundColor: "#bfeccd" }, { backgroundColor: "transparent" }];
const CLIENT_ATTRIBUTES = new Set(["open", "data-contested"]);

export const isCell = (node) => node.id?.startsWith("c-") ?? false;

/** `onCell(cell, text)` decides whether an input takes the server's text. */
export function morph(old, fresh, onCell) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  if ("keep" in old.dataset) return;
  if (fresh.hasAttribute("aria-busy")) return ["aria-busy", "data-busy", "data-from"].forEach((name) => old.setAttribute(name, fresh.getAttribute(name)));
  if (isCell(old)) return morphCell(old, fresh, onCell);
  const changed = old.classList.contains("out") && old.textContent !== fresh.textContent;
  const wasUnused = "unused" in old.dataset;
  // Nothing in view folds by itself, not even a line that is typed back to its usual value.
  if (old.tagName === "TR" && !("detail" in old.dataset)) delete fresh.dataset.detail;
  if ("whole" in fresh.dataset && !("whole" in old.dataset)) old.open = true;
  copyAttributes(old, fresh);
  // A folded section opens when it has something to say or comes into use.
  if (fresh.open && (wasUnused || "faulty" in fresh.dataset)) old.open = true;
  morphChildren(old, fresh, onCell);
  if (changed) old.animate(FLASH, { duration: 1200, easing: "ease-in" });
}

function morphCell(old, fresh, onCell) {
  const [shown, text] = [old.value, fresh.value];
  const labels = (select) => [...select.options].map((option) => option.value + option.text).join();
  if (old.options && labels(old) !== labels(fresh)) old.replaceChildren(...fresh.options);
  copyAttributes(old, fresh);
  if (old.value !== shown) old.value = shown;
  onCell(old, text);
}

function copyAttributes(old, fresh) {
  for (const { name } of [...old.attributes]) {
    if (!fresh.hasAttribute(name) && !CLIENT_ATTRIBUTES.has(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value && !CLIENT_ATTRIBUTES.has(name)) old.setAttribute(name, value);
  }
}

function morphChildren(old, fresh, onCell) {
  const wanted = new Set([...fresh.children].map((child) => child.id));
  const kept = new Map();
  for (const child of [...old.children].filter((each) => each.id)) {
    if (wanted.has(child.id)) kept.set(child.id, child);
    else child.remove();
  }
  let next = old.firstChild;
  for (const child of [...fresh.childNodes]) {
    const match = child.id ? kept.get(child.id) : next && !next.id && next.nodeName === child.nodeName && next;
    // Moving an element would take its focus away, so drop what stands before it instead.
    while (match && next && next !== match && !next.id) [next] = [next.nextSibling, next.remove()];
    if (match && match === next) next = next.nextSibling;
    else old.insertBefore(match || child, next);
    if (match) morph(match, child, onCell);
  }
  while (next) [next] = [next.nextSibling, next.remove()];
}
