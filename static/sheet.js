// The worksheet: turns typing, pasting and buttons into operations, and shows what the server answers.
import { copy, enter, horizontal, isParagraphs, pasteOnward, selectAll, tableText, vertical } from "./keys.js";
import { reveal, unfold, watchFolds } from "./folds.js";
import { fetchSlowBlocks } from "./slow_blocks.js";
import { isCell, morph } from "./morph.js";
import * as notices from "./notices.js";
import * as outbox from "./outbox.js";
import "./pictures.js";
import { drawNewRows } from "./rows.js";
import { newId } from "./site.js";
import { clearFinder, watchTools } from "./tools.js";
import * as undo from "./undo.js";

const [live, link] = ["live", "link"].map((id) => document.getElementById(id));
const cellOf = (key) => document.getElementById(`c-${key}`);
const known = new WeakMap(); // cell -> the server's text, and the version and currency in which the user last saw it
let editing = null; // the cell being typed in, with the text it had before
let visit = Date.now(); // counts stays in a cell, so that one stay is one step of undo

const knownOf = (cell) => known.get(cell) ?? { text: cell.options ? [...cell.options].find((o) => o.defaultSelected).value : cell.defaultValue, seen: outbox.version(), currency: live.dataset.currency };
/** Every operation says what its amounts are in, since the project may be converted before it arrives. */
const stamped = (op, currency) => ({ currency: currency ? JSON.parse(currency) : undefined, ...op });

function syncCell(cell, text, version) {
  const isBusy = editing?.cell === cell || outbox.isPending(cell.name) || notices.conflictAt(cell.name)?.hasAttribute("data-typed");
  known.set(cell, isBusy ? { ...knownOf(cell), text } : { text, seen: version, currency: live.dataset.currency });
  if (isBusy || cell.value === text) return;
  cell.value = text;
  if (cell === document.activeElement) selectAll(cell);
}

function received(fresh, batch) {
  const version = Number(fresh.dataset.version);
  // With a new role, the page would go on saying "Saved" of what no longer is, or the reverse.
  if (fresh.dataset.canEdit !== live.dataset.canEdit) setTimeout(() => location.reload());
  for (const { key } of batch) notices.forget(notices.conflictAt(key));
  if (batch.some((op) => op.stack)) notices.forgetDone();
  for (const notice of [...fresh.querySelector("#told").children]) {
    // A conflict is asked about once the last keystroke in its cell has been sent.
    if (outbox.unsaved().some((op) => op.op === "type" && op.key === notice.dataset.conflict)) notice.remove();
    else if ("ask" in notice.dataset) askAbout(batch.find((op) => op.op === "paste" && op.id === notice.dataset.ask), notice);
    else notices.keep(notice);
  }
  undo.record(JSON.parse(fresh.dataset.undo || "[]"), batch, version);
  drawNewRows(fresh, outbox.unsaved());
  morph(live, fresh, (cell, text) => syncCell(cell, text, version));
  if (cellOf("name")) syncCell(cellOf("name"), live.dataset.name, version);
  // The Summary's figures are not live, so it is drawn again after an edit that an earlier page had left unsaved.
  const isStale = (op) => op.key === "report.language" || !op.stack && (!cellOf(op.key) || (!editing && document.querySelector("#answer .notice")));
  if (document.getElementById("answer") && batch.some(isStale)) outbox.settled().then(() => outbox.isFailing() || location.reload());
  showConflicts();
  htmx.process(live);
  fetchSlowBlocks();
}

/** A paste that can be read two ways changes nothing until its preview is answered. */
function askAbout(paste, notice) {
  // The preview reads amounts in today's currency, so a paste from before a conversion must be made again.
  const isCurrent = paste && paste.currency?.name === JSON.parse(notice.closest("[data-currency]").dataset.currency).name;
  if (!isCurrent || document.getElementById("tool").open) return notices.keep(notice);
  notice.remove();
  htmx.ajax("POST", notice.dataset.url, { target: "#tool", values: { key: paste.key, id: paste.id, text: paste.text, opening: "" } });
}

function refused(reason, batch) {
  const typed = batch.filter((op) => op.op === "type").map((op) => `“${op.text.slice(0, 200)}”`);
  const notice = notices.make(typed.length ? `${reason} ${link.dataset.typed} ${typed.join(", ")}.` : reason, "notice error");
  notice.dataset.unsaved = "";
  notices.keep(notice);
}

/** Shows text that is not saved. Its author has still not seen what the server has had there since `seen`. */
function hold(cell, text, seen, currency) {
  if (!cell || editing?.cell === cell) return;
  reveal(cell);
  known.set(cell, { ...knownOf(cell), seen, currency });
  if (!cell.options || [...cell.options].some((option) => option.value === text)) cell.value = text;
}

function showConflicts() {
  for (const cell of document.querySelectorAll("[data-contested]")) delete cell.dataset.contested;
  for (const { dataset } of notices.conflicts()) {
    cellOf(dataset.conflict)?.setAttribute("data-contested", "");
    reveal(cellOf(dataset.conflict));
    if ("typed" in dataset && !outbox.isPending(dataset.conflict)) hold(cellOf(dataset.conflict), dataset.typed, Number(dataset.seen), dataset.currency);
  }
}

function answered(notice) {
  const cell = cellOf(notice.dataset.conflict);
  notices.forget(notice);
  outbox.showStatus();
  if (!cell) return;
  delete cell.dataset.contested;
  if (editing?.cell === cell) editing = null;
  syncCell(cell, knownOf(cell).text, outbox.version());
}

function act(ops, stack, page) {
  editing = null;
  visit += 1;
  if (!stack) undo.forgetRedo();
  outbox.push(ops.map((op) => ({ ...op, visit, stack, page })));
}

async function travel(from, to) {
  editing = null;
  await outbox.settled();
  const step = undo.take(from);
  if (!step) return;
  act(step.ops, to, step.page);
  // A change must never be undone out of sight.
  if (step.page === location.pathname) return reveal(cellOf(step.ops[0].key));
  await outbox.settled();
  const title = document.querySelector(`.tabs a[href="${step.page}"]`).firstChild.textContent.trim();
  // Leaving now would fail, or take the user away from a question.
  if (outbox.isFailing() || notices.hasError()) notices.say(`${link.dataset.elsewhere} ${title}.`, "notice");
  else location.assign(`${step.page}#c-${step.ops[0].key}`);
}

function typed(cell) {
  const { text, seen, currency } = knownOf(cell);
  if (editing?.cell !== cell) [editing, visit] = [{ cell, text, currency: live.dataset.currency }, visit + 1];
  known.set(cell, { text, seen, currency });
  undo.forgetRedo();
  const was = editing.currency === currency ? editing.text : undefined;
  outbox.push([stamped({ op: "type", key: cell.name, text: cell.value, was, seen, visit }, currency)], !cell.options);
  notices.forget(notices.conflictAt(cell.name)); // it is asked again, about the new text
  if (cell.options) editing = null;
}

/** Typing that goes on through a conversion stays in the old currency. A fresh start is in the one now shown. */
function startAfresh(cell) {
  const isWhole = cell.selectionEnd - cell.selectionStart === cell.value.length;
  if (!isWhole || knownOf(cell).currency === live.dataset.currency) return;
  known.set(cell, { ...knownOf(cell), currency: live.dataset.currency });
  editing = null;
}

function leave(cell) {
  if (editing?.cell !== cell) return;
  editing = null;
  if (outbox.isPending(cell.name)) outbox.settled();
  else syncCell(cell, knownOf(cell).text, outbox.version());
}

function restore(cell) {
  if (editing?.cell !== cell) return;
  cell.value = editing.text;
  known.set(cell, { ...knownOf(cell), currency: editing.currency });
  typed(cell);
  leave(cell);
  cell.select();
}

document.addEventListener("submit", ({ target }) => target.id === "what-if" && undo.forgetAll());
document.addEventListener("beforeinput", ({ target }) => isCell(target) && startAfresh(target));
document.addEventListener("input", ({ target }) => isCell(target) && typed(target));
// Switching to another window also blurs the cell, but the user has not finished with it.
document.addEventListener("focusout", ({ target }) => document.activeElement !== target && leave(target));
document.addEventListener("focusin", ({ target }) => isCell(target) && editing?.cell !== target && selectAll(target));

document.addEventListener("keydown", (event) => {
  const { target: cell, key, shiftKey } = event;
  if (event.isComposing || event.altKey || isParagraphs(cell) || (cell.matches("input") && !isCell(cell))) return;
  if (event.ctrlKey || event.metaKey) {
    if (!["z", "y"].includes(key.toLowerCase())) return;
    event.preventDefault();
    return key.toLowerCase() === "y" || shiftKey ? travel("redo", "undo") : travel("undo", "redo");
  }
  if (!isCell(cell)) return;
  if (key === "Escape") return restore(cell);
  const down = { Enter: shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[key];
  const across = !shiftKey && { ArrowRight: 1, ArrowLeft: -1 }[key];
  const next = down ? vertical(cell, down) : across ? horizontal(cell, across) : null;
  // Left to itself, a closed list would change its value at every arrow.
  if (down || next || (across && cell.options)) event.preventDefault();
  if (down) leave(cell);
  enter(next);
});

document.addEventListener("paste", (event) => {
  const [cell, text] = [document.activeElement, event.clipboardData.getData("text/plain")];
  if (!isCell(cell) || isParagraphs(cell) || !(cell.options || /[\t\n\r]/.test(text.trim()))) return;
  event.preventDefault();
  act([stamped({ op: "paste", key: cell.name, text, id: newId(), onward: pasteOnward(cell, text) }, live.dataset.currency)]);
});

const BUTTONS = {
  ops(button, ops) {
    act(JSON.parse(ops).map((op) => stamped(op, button.closest("[data-currency]")?.dataset.currency)));
    button.closest("dialog")?.close();
    if (button.closest(".finder")) clearFinder(button.closest(".finder"));
    enter(button.closest("#live tr")?.querySelector("input"));
  },
  add(button, list) {
    const key = `${list}.r${newId()}`;
    act([{ op: "put", key, value: {}, isBlankRow: true }]);
    drawNewRows(live, outbox.unsaved());
    unfold(button);
    enter(cellOf(`${key}.name`));
  },
  remove(button, key) {
    button.closest(".block").querySelector("[data-add]").focus({ preventScroll: true });
    const seen = Math.min(...[...button.closest("tr").querySelectorAll("[id^='c-']")].map((cell) => knownOf(cell).seen));
    act([{ op: "put", key, value: null, seen }]);
  },
  copy(button) {
    const block = button.closest(".block, dialog");
    if (block.ariaBusy) return;
    const title = block.matches(".computed") ? `${block.querySelector("h2").textContent}\n` : "";
    copy(title + tableText(block.querySelector("table")));
    const words = button.textContent;
    button.textContent = document.getElementById("status").dataset.copied;
    setTimeout(() => (button.textContent = words), 1200);
  },
  dismiss(button) {
    const notice = button.closest(".notice");
    answered(notice);
    enter(cellOf(notice.dataset.conflict));
  },
};

document.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  for (const [name, run] of Object.entries(BUTTONS)) if (button && !event.defaultPrevented && name in button.dataset) run(button, button.dataset[name]);
});

// Whatever reads the saved project (another sheet, an export, a tool) waits until the last keystroke is in it.
document.addEventListener(
  "click",
  async (event) => {
    const control = event.target.closest("a[href], form button, button[hx-get], button[hx-post]");
    if (!control || outbox.isSettled() || event.ctrlKey || event.metaKey || "ops" in control.dataset) return;
    if (outbox.isFailing() && !("download" in control.dataset)) return;
    event.preventDefault();
    event.stopPropagation();
    await outbox.settled();
    if (!outbox.isFailing() && notices.areKept()) control.click();
  },
  true,
);

watchTools(notices.say);
watchFolds(link.dataset.project);
fetchSlowBlocks();
notices.start(answered);
outbox.start({ received, refused });
drawNewRows(live, outbox.unsaved());
showConflicts();
for (const op of outbox.unsaved()) if (op.op === "type") hold(cellOf(op.key), op.text, op.seen, JSON.stringify(op.currency));
