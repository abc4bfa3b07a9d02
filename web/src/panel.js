// What the panel shows of the game: the interleaving, why it is stuck, the solution, and which
// buttons can be used.

import { ownersOf } from "./actors.js";
import { actorChips, eventChip } from "./chips.js";
import { byId, htmlElement } from "./dom.js";
import { CLAIM_ID, reasonId } from "./ids.js";
import { Picture } from "./picture.js";
import { solutionAtCut } from "./solution.js";
import { shorten, solutionNote, withCount } from "./text.js";
/** @import { Game } from "./game.js" */

/** How many events of the interleaving are listed, round the position. */
const MAX_LISTED_EVENTS = 60;
const MAX_LISTED_MOLECULES = 60;
/** How many characters of each molecule of the solution are shown. */
const MOLECULE_LENGTH = 300;

/**
 * @param {Game} game
 * @param {Relation[]} relations
 */
export function showInterleaving(game, relations) {
  const { order, position, data } = game;
  byId("count").textContent = whichInterleaving(data);
  byId("progress").textContent = `${position} of ${order.length} fired`;

  const centredStart = position - MAX_LISTED_EVENTS / 2;
  const start = Math.max(0, Math.min(centredStart, order.length - MAX_LISTED_EVENTS));
  const end = Math.min(start + MAX_LISTED_EVENTS, order.length);

  const items = [];
  for (let index = start; index < end; index++) {
    const event = order[index];
    const tense = index < position ? "past" : "future";
    items.push(eventChip(data, event, `${tense} ${relations[event] ?? ""}`));
  }
  const cursor = htmlElement("span", "cursor");
  items.splice(position - start, 0, cursor);

  const list = byId("interleaving");
  list.replaceChildren(start > 0 ? "…" : "", ...items, end < order.length ? "…" : "");
  // Asking where the cursor is before the next frame would lay the page out twice.
  requestAnimationFrame(() => {
    list.scrollTop = cursor.offsetTop - list.clientHeight / 2;
  });
}

/**
 * @param {GameData} data
 * @param {string | null} selected
 */
export function showStuck({ stuck, claim }, selected) {
  const buttons = stuck.map(({ text }, at) => statementButton(reasonId(at), text, selected));
  byId("stuck").hidden = stuck.length === 0;
  byId("reasons").replaceChildren(...buttons);

  byId("claim").hidden = claim === null;
  byId("claim").replaceChildren(claim ? statementButton(CLAIM_ID, claim.text, selected) : "");
}

/**
 * @param {string} id
 * @param {string} text
 * @param {string | null} selected
 */
function statementButton(id, text, selected) {
  const button = htmlElement("button", "reason", text);
  button.dataset.id = id;
  button.setAttribute("aria-pressed", String(id === selected));
  return button;
}

/** @param {Drawing | null} circle Those who wait for each other. */
export function showCircle(circle) {
  const frame = byId("circle");
  frame.toggleAttribute("hidden", circle === null);
  frame.replaceChildren(circle ? new Picture(circle).root : "");
  frame.setAttribute("viewBox", `0 0 ${circle?.width ?? 0} ${circle?.height ?? 0}`);
  frame.style.maxWidth = `${circle?.width ?? 0}px`;
}

/** @param {Game} game */
export function showSolution(game) {
  const { molecules, words } = game.data;
  const solution = solutionAtCut(game);

  const rows = [];
  for (const { molecule, conditions } of solution.slice(0, MAX_LISTED_MOLECULES)) {
    const text = shorten(molecules[molecule].text, MOLECULE_LENGTH);
    const owners = actorChips(game.data, ownersOf(game.data, conditions));
    const code = htmlElement("code", "", withCount(text, conditions.length));
    rows.push(htmlElement("div", "row", ...owners, code));
  }

  byId("solution-title").textContent = words.marking;
  byId("glossary").hidden = words.token !== "Molecule";
  byId("solution").replaceChildren(...rows, solutionNote(solution, MAX_LISTED_MOLECULES));
}

/**
 * Disables the buttons that would do nothing, and enables the others.
 * @param {Game} game
 */
export function showGameButtons(game) {
  const isAtStart = game.position === 0;
  byId("restart").toggleAttribute("disabled", isAtStart);
  byId("back").toggleAttribute("disabled", isAtStart);
  byId("forward").toggleAttribute("disabled", game.isOver());
  byId("parallel").toggleAttribute("disabled", game.isOver());
  byId("choice").toggleAttribute("disabled", game.isOver());
  byId("another").toggleAttribute("disabled", hasOneInterleaving(game.data));
}

/** @param {GameData} data */
function whichInterleaving(data) {
  if (data.branches) {
    return "along one branch";
  }
  return hasOneInterleaving(data) ? "the only one" : `one of ${data.interleavings}`;
}

/** @param {GameData} data */
function hasOneInterleaving(data) {
  // A prefix has no count, even if it has no events.
  return data.interleavings === "1" || data.events.length === 0;
}
