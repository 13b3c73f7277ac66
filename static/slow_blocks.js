// Blocks that are too slow for an edit's own reply are fetched after it, and marked out of date until they come.
import { morph } from "./morph.js";

const [RETRY_MS, PAUSE_MS] = [2500, 500];
let latest;

export function fetchSlowBlocks() {
  latest?.abort();
  latest = new AbortController();
  const urls = new Set([...document.querySelectorAll(".block[aria-busy]")].map(urlOf));
  for (const url of urls) keepFetching(url, latest.signal);
}

function urlOf(block) {
  const choices = [...block.querySelectorAll("[data-choice]")].map((select) => [select.name, select.value]);
  return `${block.dataset.from}?${new URLSearchParams(choices)}`;
}

async function keepFetching(url, signal) {
  while (!signal.aborted) {
    const reply = await fetch(url, { signal, headers: { "HX-Request": "true" } }).catch(() => null);
    // A study that needs more than a page's time is asked for again as long work, and may still be refused.
    if (reply?.headers.has("HX-Redirect")) return keepFetching(reply.headers.get("HX-Redirect"), signal);
    if (reply?.status === 413) return giveUp(url, await reply.text());
    const html = reply?.ok && (await reply.text().catch(() => null));
    if (signal.aborted) return;
    // Long work goes on in the background, and until its end the answer is the share done.
    const isPartly = html && reply.status === 202;
    if (html && !isPartly) return show(html);
    if (isPartly) for (const bar of document.querySelectorAll(".block[aria-busy] progress")) bar.value = Number(html);
    await new Promise((resolve) => setTimeout(resolve, isPartly ? PAUSE_MS : RETRY_MS));
  }
}

function giveUp(url, reason) {
  for (const block of document.querySelectorAll(".block[aria-busy]")) {
    if (!url.startsWith(block.dataset.from)) continue;
    block.replaceChildren(Object.assign(document.createElement("p"), { className: "warning", textContent: reason }));
    block.removeAttribute("aria-busy");
  }
}

/** The reply holds whole blocks, or the body of a panel. */
function show(html) {
  for (const part of [...new DOMParser().parseFromString(html, "text/html").body.children]) {
    const old = document.getElementById(part.id);
    if (!old) continue;
    morph(old, part);
    htmx.process(old);
    old.closest(".block").removeAttribute("aria-busy");
    old.closest(".block").querySelector("progress")?.removeAttribute("value");
  }
}

document.addEventListener("change", ({ target }) => {
  if (!target.matches("[data-choice]")) return;
  target.closest(".block").setAttribute("aria-busy", "true");
  fetchSlowBlocks();
});
