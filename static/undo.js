// The steps that can be undone and redone. The server says how to take each edit back.
// They are kept for as long as the browser tab, so that they follow the user from sheet to sheet.
import { stored } from "./site.js";

const NAME = `undo:${document.getElementById("link").dataset.project}`;
const MOST_STEPS = 100;
const stacks = stored(() => JSON.parse(sessionStorage[NAME])) ?? { undo: [], redo: [] };

addEventListener("pagehide", () => {
  const kept = { undo: stacks.undo.slice(-MOST_STEPS), redo: stacks.redo.slice(-MOST_STEPS) };
  stored(() => sessionStorage.removeItem(NAME));
  stored(() => sessionStorage.setItem(NAME, JSON.stringify(kept)));
});

export const take = (name) => stacks[name].pop();
export const forgetRedo = () => (stacks.redo = []);
export const forgetAll = () => Object.assign(stacks, { undo: [], redo: [] });

/** Files the server's way back under the step of the user's that caused each change. */
export function record(ops, batch, seen) {
  const stepOf = (op) => batch.findLast((sent) => sent.key === op.key) ?? batch.findLast((sent) => sent.op !== "type") ?? batch.at(-1);
  for (const sent of batch) {
    const stack = stacks[sent.stack ?? "undo"];
    for (const op of ops.filter((each) => stepOf(each) === sent)) {
      if (stack.at(-1)?.visit !== sent.visit) stack.push({ visit: sent.visit, page: sent.page ?? location.pathname, ops: [] });
      if (!stack.at(-1).ops.some((earlier) => earlier.key === op.key)) stack.at(-1).ops.push({ ...op, seen });
    }
  }
}
