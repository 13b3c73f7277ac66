// Edits on their way to the server: one request at a time, in order, and kept in the browser until acknowledged.
import { stored } from "./site.js";

const link = document.getElementById("link");
const status = document.getElementById("status");
const PREFIX = `pvproject:${link.dataset.project}:`;
const [TYPING_PAUSE_MS, POLL_MS, RETRY_MS, BATCH] = [250, 2500, 2000, 2000];

export const newId = () => [...crypto.getRandomValues(new Uint8Array(8))].map((n) => (n % 36).toString(36)).join("");
export const version = () => Number(document.getElementById("live").dataset.version);

// A tab keeps its name from page to page, so that it never conflicts with itself.
const tab = stored(() => (sessionStorage.tab ||= newId())) ?? newId();
stored(() => sessionStorage.removeItem("tab"));
addEventListener("pagehide", () => stored(() => (sessionStorage.tab = tab)));

let waiting = [];
let sent = null;
let timer;
let handlers;
let whenSettled = [];

const unsaved = () => [...(sent ?? []), ...waiting];
export const isPending = (key) => unsaved().some((op) => op.key === key);
export const isFailing = () => status.dataset.state === "failed";

function remember() {
  const ops = unsaved();
  stored(() => (ops.length ? localStorage.setItem(PREFIX + tab, JSON.stringify(ops)) : localStorage.removeItem(PREFIX + tab)));
}

function show(state, words = status.dataset[state]) {
  status.dataset.state = state;
  if (status.textContent !== words) status.textContent = words;
}

function schedule(delayMs) {
  clearTimeout(timer);
  timer = setTimeout(send, delayMs);
}

export function push(ops, isTyping = false) {
  for (const op of ops) {
    const last = waiting.at(-1);
    if (op.op === "type" && last?.op === "type" && last.key === op.key && last.visit === op.visit) last.text = op.text;
    else waiting.push({ tab, seen: version(), ...op });
  }
  remember();
  if (!isFailing()) show("saving");
  schedule(isTyping ? TYPING_PAUSE_MS : 0);
}

/** Resolves once everything is saved, or saving has failed. */
export function settled() {
  if (!unsaved().length || isFailing()) return Promise.resolve();
  schedule(0);
  return new Promise((resolve) => whenSettled.push(resolve));
}
export const isSettled = () => !unsaved().length;

/** The server says how to undo a batch as a whole, so two steps that may touch one cell never share a batch. */
function batchLength() {
  const overlap = (a, b) => a.visit !== b.visit && (a.key === b.key || a.op !== "type" || b.op !== "type");
  const first = waiting.slice(0, BATCH).findIndex((op, index) => waiting.slice(0, index).some((earlier) => overlap(earlier, op)));
  return first < 0 ? BATCH : first;
}

function send() {
  if (sent) return;
  if (!waiting.length && document.hidden) return schedule(POLL_MS);
  sent = waiting.splice(0, batchLength());
  const [verb, path, values] = sent.length
    ? ["POST", link.dataset.edit, { ops: JSON.stringify(sent) }]
    : ["GET", link.dataset.poll, { since: document.getElementById("live").dataset.stamp }];
  htmx.ajax(verb, path, { source: link, swap: "none", values }).catch(() => {});
}

function finish({ detail: { xhr } }) {
  const batch = sent;
  sent = null;
  const fresh = xhr.status === 200 && new DOMParser().parseFromString(xhr.responseText, "text/html").getElementById("live");
  const isFinal = xhr.status === 400 || xhr.status === 413;
  if (fresh) handlers.received(fresh, batch);
  else if (isFinal) handlers.refused(xhr.responseText);
  else waiting = [...batch, ...waiting];
  const failed = !fresh && !isFinal && batch.length > 0;
  document.getElementById("sign-in").hidden = ![401, 403].includes(xhr.status);
  const reason = [401, 404, 429].includes(xhr.status) ? `${status.dataset.refused} ${xhr.responseText}` : undefined;
  if (failed) show("failed", reason);
  else if (isFinal || document.querySelector("#notices [data-conflict]")) show("refused");
  else if (batch.length || (status.dataset.state === "refused" && !document.querySelector("#notices .error"))) show(waiting.length ? "saving" : "saved");
  remember();
  schedule(failed ? RETRY_MS : waiting.length ? 0 : POLL_MS);
  if (failed || !waiting.length) whenSettled.splice(0).forEach((resolve) => resolve());
}

/** Starts polling, and returns what an earlier page left unsaved, which it now sends. */
export function start(callbacks) {
  handlers = callbacks;
  link.addEventListener("htmx:afterRequest", finish);
  addEventListener("online", () => schedule(0));
  document.addEventListener("visibilitychange", () => schedule(0));
  const left = (stored(() => Object.keys(localStorage)) ?? [])
    .filter((name) => name.startsWith(PREFIX))
    .flatMap((name) => [stored(() => JSON.parse(localStorage[name])) ?? [], localStorage.removeItem(name)][0]);
  if (left.length) push(left);
  else schedule(POLL_MS);
  return left;
}
