// What the server says of an edit stays in front of its author, from page to page, until they answer it.
import { newId, stored } from "./site.js";

const [place, link] = ["notices", "link"].map((id) => document.getElementById(id));
const PREFIX = `pvproject-notice:${link.dataset.project}:`;

export const conflicts = () => [...place.querySelectorAll("[data-conflict]")];
export const conflictAt = (key) => conflicts().find((notice) => notice.dataset.conflict === key);
export const hasError = () => Boolean(place.querySelector(".error"));
export const hasUnsaved = () => Boolean(place.querySelector("[data-unsaved]"));
/** False while a notice would go with this page, because storage is blocked or full. */
export const areKept = () => !place.querySelector("[data-unkept]");

export function make(words, className) {
  const notice = Object.assign(document.createElement("p"), { className, textContent: `${words} ` });
  const button = Object.assign(document.createElement("button"), { textContent: link.dataset.ok });
  button.dataset.dismiss = "";
  notice.append(button);
  return notice;
}

/** For this page only. */
export const say = (words, className = "notice error") => place.append(make(words, className));

export function keep(notice) {
  const key = notice.dataset.conflict;
  const isSame = (other) => (key ? other.dataset.conflict === key : other.textContent === notice.textContent);
  [...place.children].filter(isSame).forEach(forget);
  notice.dataset.name = PREFIX + newId();
  // One that only says what was done stays with its sheet.
  if (!("unsaved" in notice.dataset)) notice.dataset.path = location.pathname;
  const isKept = stored(() => {
    localStorage.setItem(notice.dataset.name, notice.outerHTML);
    return true;
  });
  notice.toggleAttribute("data-unkept", !isKept);
  place.append(notice);
}

export function forget(notice) {
  if (notice?.dataset.name) stored(() => localStorage.removeItem(notice.dataset.name));
  notice?.remove();
}

/** After an undo, what was said of the edit is no longer so. */
export const forgetDone = () => place.querySelectorAll("[data-path]:not([data-conflict])").forEach(forget);

/** Shows those that earlier pages left unanswered. `answered(notice)` hears of one that another tab has answered. */
export function start(answered) {
  for (const name of stored(() => Object.keys(localStorage)) ?? []) {
    if (name.startsWith(PREFIX)) place.insertAdjacentHTML("beforeend", localStorage.getItem(name));
  }
  for (const notice of place.querySelectorAll("[data-path]")) if (notice.dataset.path !== location.pathname) notice.remove();
  addEventListener("storage", ({ key, newValue }) => {
    const notice = [...place.children].find((each) => each.dataset.name === key);
    if (notice && newValue === null) answered(notice);
  });
}
