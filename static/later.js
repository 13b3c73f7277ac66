// Blocks that are too slow for an edit's own reply are fetched after it, and marked out of date until they come.
import { morph } from "./morph.js";

const RETRY_MS = 2500;
let latest;

export async function fetchLaterBlocks(url) {
  latest?.abort();
  const { signal } = (latest = new AbortController());
  while (!signal.aborted && document.querySelector(".block[aria-busy]")) {
    const reply = await fetch(url, { signal, headers: { "HX-Request": "true" } }).catch(() => null);
    const html = reply?.ok && (await reply.text().catch(() => null));
    if (html && !signal.aborted) return show(html);
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

function show(html) {
  for (const block of new DOMParser().parseFromString(html, "text/html").querySelectorAll(".block")) {
    const old = document.getElementById(block.id);
    if (old) morph(old, block);
  }
}
