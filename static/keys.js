// Moving between cells from the keyboard, and copying a table out.
import { isInView, reveal, unfold } from "./folds.js";

const CELLS = "input[id^='c-'], select[id^='c-'], textarea[id^='c-']";
const visibleCells = (within) => [...within.querySelectorAll(CELLS)].filter(isInView);

export function enter(cell) {
  reveal(cell);
  cell?.focus();
  selectAll(cell);
}

export const isParagraphs = (cell) => cell.matches("textarea");
/** So that typing replaces it, as in a spreadsheet. Paragraphs are too much to lose by one key. */
export const selectAll = (cell) => cell && !isParagraphs(cell) && cell.select?.();

/** The cell above or below: in the same column of a table, else the next on the sheet. */
export function vertical(cell, step) {
  const [table, column] = [cell.closest("table"), cell.closest("td")?.cellIndex];
  const all = visibleCells(document.getElementById("sheet"));
  const onward = step > 0 ? all.slice(all.indexOf(cell) + 1) : all.slice(0, Math.max(all.indexOf(cell), 0)).reverse();
  return onward.find((other) => other.closest("table") !== table || other.closest("td")?.cellIndex === column);
}

/** The cell to the left or right, once the caret has nowhere further to go. */
export function horizontal(cell, step) {
  const { selectionStart: start, selectionEnd: end, value } = cell;
  const isAtEdge = cell.options || (start === 0 && end === value.length) || (start === end && start === (step > 0 ? value.length : 0));
  const row = cell.closest("tr") ? visibleCells(cell.closest("tr")) : [];
  return isAtEdge ? row[row.indexOf(cell) + step] : undefined;
}

/** The keys of the lines that a paste runs down: those in view if they can take it, or else all, unfolded. */
export function pasteOnward(cell, text) {
  const lines = text.replace(/[\r\n]+$/, "").split(/\r\n?|\n/);
  if (!cell.closest(".block.section")) {
    if (lines[0].includes("\t")) unfold(cell); // a table's columns are all filled in turn
    return [];
  }
  const all = [...cell.closest("table").querySelectorAll(CELLS)];
  const onward = all.slice(all.indexOf(cell));
  if ((lines.length > 1 ? lines : lines[0].split("\t")).length > onward.filter(isInView).length) unfold(cell);
  return onward.filter(isInView).map((each) => each.name);
}

/** Tab-separated text, which a spreadsheet pastes as cells. */
export function tableText(table) {
  // An empty cell stays empty: pasted back, the figure that stands in for it would no longer follow its source.
  const text = (td) => {
    const cell = td.querySelector(CELLS);
    const shown = cell ? (cell.selectedOptions?.[0].text ?? cell.value) : td.textContent;
    const words = shown.replace(/\s+/g, " ").trim();
    // A name that starts like a formula must stay text in the spreadsheet.
    return /^["=+@-]/.test(words) && !/^[-+][\d.,]+%?$/.test(words) ? `'${words}` : words;
  };
  const rows = [...table.rows].filter((row) => !row.matches(".message"));
  return rows.map((row) => [...row.cells].filter((td) => !td.matches(".tool, .hint, .actions")).map(text).join("\t")).join("\n");
}

export function copy(text) {
  // The clipboard API needs HTTPS, which a server on an office network may not have.
  const write = (event) => {
    event.clipboardData.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", write, { once: true });
  document.execCommand("copy");
}
