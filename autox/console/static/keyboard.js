// The keys. They move the browser's own focus, so Tab and screen readers keep working.

import { openHelp } from "./dialogs.js";

const FOCUSABLE = "a[href], button:enabled, summary";
const ROWS = "tbody tr, details, .row";
const MOVES = {
  ArrowDown: [1, 0], j: [1, 0], ArrowUp: [-1, 0], k: [-1, 0], ArrowRight: [0, 1], l: [0, 1], ArrowLeft: [0, -1], h: [0, -1],
};

function move([down, right]) {
  const stops = (row) => [...row.querySelectorAll(FOCUSABLE)];
  const rows = [...document.getElementById("view").querySelectorAll(ROWS)].filter((row) => stops(row).length);
  const at = rows.findIndex((row) => row.contains(document.activeElement));
  const column = at < 0 ? 0 : stops(rows[at]).indexOf(document.activeElement) + right;
  const row = rows[at < 0 ? 0 : at + down];
  if (row) stops(row)[Math.max(0, Math.min(column, stops(row).length - 1))].focus();
}

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (event.metaKey || (event.ctrlKey || event.altKey) && !event.getModifierState("AltGraph")) return;
  if (document.querySelector("dialog[open]")) return;
  if (target.matches("input, select")) {
    if (key === "Escape") {
      event.preventDefault(); // or a search field would be emptied
      target.blur();
    }
    return;
  }
  const link = [...document.querySelectorAll("[data-shortcut]")].find(({ dataset }) => dataset.shortcut === key);
  if (link) link.click();
  else if (Object.hasOwn(MOVES, key)) move(MOVES[key]);
  else if (key === "/") document.querySelector("input[type=search]")?.focus();
  else if (key === ":") document.getElementById("command").line.focus();
  else if (key === "?") openHelp();
  else return;
  event.preventDefault();
});
