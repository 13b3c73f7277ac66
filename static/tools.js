// The dialog that imports, look-ups and searches open in, and the lists of things found.
import { csrfToken, onFailure } from "./site.js";

const [POLL_MS, RETRY_MS] = [300, 2000];
const dialog = document.getElementById("tool");

export function watchTools(tell) {
  dialog.addEventListener("htmx:afterSwap", () => {
    // htmx wires new content only once it has settled, and a file chosen before then would get no preview.
    htmx.process(dialog);
    if (!dialog.open) {
      // What it offers is in the currency of this moment, even if the project is converted behind it.
      dialog.dataset.currency = document.getElementById("live").dataset.currency;
      dialog.returnValue = "";
      dialog.showModal();
    }
    const job = dialog.querySelector("[data-work]");
    if (job) follow(job).catch(() => (job.textContent = dialog.dataset.failed));
    dialog.querySelector(":scope > p > [data-at-once]")?.click(); // an edit that the server has only worked out
  });
  dialog.addEventListener("close", () => dialog.replaceChildren());

  onFailure(document, dialog.dataset.failed, (reason, source) => {
    if (source.id === "link") return;
    const inDialog = dialog.querySelector("#tool-error");
    if (inDialog) Object.assign(inDialog, { textContent: reason, hidden: false });
    else tell(reason);
  });

  // What was worked out for an earlier entry must not be applied.
  dialog.addEventListener("input", () => dialog.querySelector("[data-preview]")?.replaceChildren());

  // A new file or paste replaces the other, and what was chosen about the last one.
  dialog.addEventListener("input", ({ target }) => {
    dialog.querySelector("#tool-error").hidden = true;
    if (!target.matches("[data-source]")) return;
    for (const other of dialog.querySelectorAll("[data-source]")) if (other !== target) other.value = "";
    dialog.querySelector("#preview").replaceChildren();
  });

  // What was shown before a correction must not be applied. A figure is sent with Enter or its button, not key by key.
  dialog.addEventListener(
    "input",
    (event) => {
      if (!event.target.closest("#preview")) return;
      dialog.querySelector(".decide")?.remove();
      if (event.target.matches("[data-typed]")) event.stopPropagation();
    },
    { capture: true },
  );
  // The server keeps the file that it has parsed, and asks for it again if it has let it go.
  dialog.addEventListener("htmx:configRequest", ({ detail: { formData } }) => {
    if (formData.has("kept")) for (const source of ["file", "text"]) formData.delete(source);
  });

  document.addEventListener("keydown", (event) => {
    const finder = event.target.closest(".finder");
    if (!finder) return;
    const stops = [...finder.querySelectorAll("input, button")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) [stops[stops.indexOf(event.target) + step]?.focus(), event.preventDefault()];
    if (event.key === "Enter" && event.target === stops[0]) takeFirst(finder);
    if (event.key === "Escape") clearFinder(finder);
  });
  // What was found for older text must never be chosen.
  document.addEventListener("input", ({ target }) => {
    const finder = target.closest(".finder");
    finder?.querySelector(".found").replaceChildren();
    finder?.removeAttribute("data-chosen");
  });
  document.addEventListener("htmx:afterSwap", ({ target }) => {
    const finder = target.closest(".finder");
    if (!finder) return;
    htmx.process(finder);
    finder.querySelector("[data-at-once]")?.click(); // a place whose climate has been looked up
    if (finder.hasAttribute("data-chosen")) takeFirst(finder);
  });
}

/** Takes the first thing found, now or as soon as it arrives. */
function takeFirst(finder) {
  const isCurrent = finder.querySelector("[data-for]")?.dataset.for === finder.querySelector("input").value.trim();
  finder.toggleAttribute("data-chosen", !isCurrent);
  if (isCurrent) finder.querySelector(".found button")?.click();
}

export function clearFinder(finder) {
  finder.querySelector(".found").replaceChildren();
  Object.assign(finder.querySelector("input"), { value: "" }).focus();
}

/** Starts long work, and asks after it until its HTML comes. Closing the dialog cancels it, unless it `goesOn`. */
async function follow(job) {
  const headers = { "X-CSRFToken": csrfToken(), "HX-Request": "true" };
  const post = (url) => fetch(url, { method: "POST", headers });
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  let isCancelled = !("goesOn" in job.dataset);
  dialog.addEventListener("close", () => (isCancelled ||= dialog.returnValue === "cancel"), { once: true });

  let reply = await post(job.dataset.work);
  while (reply.status === 202) {
    const url = reply.headers.get("Location");
    job.querySelector("progress").value = Number(await reply.text());
    // The work outlasts a restart of the server, so a failure to ask is no reason to give up.
    for (let wait = POLL_MS; wait === POLL_MS || !reply || reply.status >= 500; wait = RETRY_MS) {
      await pause(wait);
      if (!job.isConnected) return void (isCancelled && post(`${url}?cancel`));
      reply = await post(url).catch(() => null);
    }
  }
  if (!reply.ok && !reply.headers.get("Content-Type").startsWith("text/plain")) throw new Error();
  job[reply.ok ? "innerHTML" : "textContent"] = await reply.text();
  job.querySelector("[data-at-once]")?.click(); // an answer that needs no choice
}
