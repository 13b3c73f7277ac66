// The worksheet: turns typing, pasting and buttons into operations, and shows what the server answers.
import { copy, enter, horizontal, tableText, vertical } from "./keys.js";
import { fetchLaterBlocks } from "./later.js";
import { isCell, morph } from "./morph.js";
import * as outbox from "./outbox.js";
import { clearFinder, watchTools } from "./tools.js";
import * as undo from "./undo.js";

const [live, notices, link] = ["live", "notices", "link"].map((id) => document.getElementById(id));
const cellOf = (key) => document.getElementById(`c-${key}`);
const known = new WeakMap(); // cell -> the server's text, and the version at which the user last saw it
let editing = null; // the cell being typed in, with the text it had before
let visit = Date.now(); // counts stays in a cell, so that one stay is one step of undo
let awaited = null; // a row that is on its way, and the keys pressed meanwhile

const knownOf = (cell) => known.get(cell) ?? { text: cell.options ? [...cell.options].find((o) => o.defaultSelected).value : cell.defaultValue, seen: outbox.version() };

function syncCell(cell, text, version) {
  const isBusy = editing?.cell === cell || outbox.isPending(cell.name) || "contested" in cell.dataset;
  known.set(cell, { text, seen: isBusy ? knownOf(cell).seen : version });
  if (isBusy || cell.value === text) return;
  cell.value = text;
  if (cell === document.activeElement) cell.select?.();
}

function received(fresh, batch) {
  const version = Number(fresh.dataset.version);
  // With a new role, the page would go on saying "Saved" of what no longer is, or the reverse.
  if (fresh.dataset.canEdit !== live.dataset.canEdit) setTimeout(() => location.reload());
  for (const notice of [...fresh.querySelector("#told").children]) tell(notice);
  undo.record(JSON.parse(fresh.dataset.undo || "[]"), batch, version);
  morph(live, fresh, (cell, text) => syncCell(cell, text, version));
  syncCell(cellOf("name"), live.dataset.name, version);
  htmx.process(live);
  fetchLaterBlocks();
  if (awaited && !outbox.isPending(awaited.key)) replay(awaited);
}

/** Types into a new row what was typed while it was on its way. */
function replay({ key, presses }) {
  awaited = null;
  enter(cellOf(`${key}.name`));
  for (const press of cellOf(`${key}.name`) ? presses : []) {
    const cell = document.activeElement;
    if (press === "Tab" || press === "Enter") enter(press === "Tab" ? horizontal(cell, 1) : vertical(cell, 1));
    else document.execCommand(press === "Backspace" ? "delete" : "insertText", false, press);
  }
}

function tell(notice) {
  const key = notice.dataset.conflict;
  if (key) {
    notices.querySelector(`[data-conflict="${key}"]`)?.remove();
    cellOf(key)?.setAttribute("data-contested", "");
  }
  notices.append(notice);
}

const refused = (reason) => say(reason, "notice error");

function say(words, className) {
  const notice = Object.assign(document.createElement("p"), { className, textContent: `${words} ` });
  const button = Object.assign(document.createElement("button"), { textContent: link.dataset.ok });
  button.dataset.dismiss = "";
  notice.append(button);
  tell(notice);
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
  if (step.page === location.pathname) return;
  // A change must never be undone out of sight.
  await outbox.settled();
  const title = document.querySelector(`.tabs a[href="${step.page}"]`).firstChild.textContent.trim();
  // Leaving now would fail, or lose a notice.
  if (outbox.isFailing() || notices.querySelector(".error")) say(`${link.dataset.elsewhere} ${title}.`, "notice");
  else location.assign(`${step.page}#c-${step.ops[0].key}`);
}

function typed(cell) {
  const { text, seen } = knownOf(cell);
  if (editing?.cell !== cell) [editing, visit] = [{ cell, text }, visit + 1];
  known.set(cell, { text, seen });
  undo.forgetRedo();
  outbox.push([{ op: "type", key: cell.name, text: cell.value, was: editing.text, seen, visit }], !cell.options);
  if (cell.options) editing = null;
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
  typed(cell);
  leave(cell);
  cell.select();
}

document.addEventListener("submit", ({ target }) => target.id === "what-if" && undo.forgetAll());
document.addEventListener("pointerdown", () => (awaited = null));
document.addEventListener("input", ({ target }) => isCell(target) && typed(target));
// Switching to another window also blurs the cell, but the user has not finished with it.
document.addEventListener("focusout", ({ target }) => document.activeElement !== target && leave(target));
document.addEventListener("focusin", ({ target }) => isCell(target) && editing?.cell !== target && target.select?.());

document.addEventListener("keydown", (event) => {
  const { target: cell, key, shiftKey } = event;
  if (awaited && !outbox.isFailing() && !event.ctrlKey && !event.metaKey && /^(.|Tab|Enter|Backspace)$/u.test(key)) {
    event.preventDefault();
    return awaited.presses.push(key);
  }
  if (event.isComposing || event.altKey || (cell.matches("input, textarea") && !isCell(cell))) return;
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
  if (!isCell(cell) || !(cell.options || /[\t\n\r]/.test(text.trim()))) return;
  event.preventDefault();
  act([{ op: "paste", key: cell.name, text, id: outbox.newId() }]);
});

const BUTTONS = {
  ops(button, ops) {
    act(JSON.parse(ops));
    button.closest("dialog")?.close();
    if (button.closest(".finder")) clearFinder(button.closest(".finder"));
    enter(button.closest("#live tr")?.querySelector("input"));
  },
  add(button, list) {
    const key = `${list}.r${outbox.newId()}`;
    awaited = { key, presses: [] };
    act([{ op: "put", key, value: {} }]);
  },
  remove(button, key) {
    button.closest(".block").querySelector("[data-add]").focus({ preventScroll: true });
    act([{ op: "put", key, value: null, seen: null }]);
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
    const cell = cellOf(notice.dataset.conflict);
    notice.remove();
    if (!cell) return;
    delete cell.dataset.contested;
    editing = null;
    syncCell(cell, knownOf(cell).text, outbox.version());
    enter(cell);
  },
};

document.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  for (const [name, run] of Object.entries(BUTTONS)) if (button && name in button.dataset) run(button, button.dataset[name]);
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
    if (!outbox.isFailing()) control.click();
  },
  true,
);

watchTools(refused);
fetchLaterBlocks();
for (const op of outbox.start({ received, refused })) {
  if (op.op === "type" && cellOf(op.key)) cellOf(op.key).value = op.text;
}
