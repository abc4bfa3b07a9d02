// The link graph at the present cut. It changes with every step, so it is laid out here: molecules in one column and
// their channels in another, in which nothing can overlap.
import { shape, shorten } from "./dom.js";
import { Picture } from "./paint.js";
/** @import { Game } from "./game.js" */

const MOST_MOLECULES = 120;
const ROW = 42;
const CHARACTER = 7.25;

/**
 * @param {string} id
 * @param {string} look
 * @param {string} text
 * @param {{x: number, y: number, width: number}} at
 */
function linkNode(id, look, text, at) {
  const outline = shape("rect", { class: "shape", x: -at.width / 2, y: -15, width: at.width, height: 30, rx: 15 });
  const attributes = { class: `node ${look}`, "data-id": id, transform: `translate(${at.x + at.width / 2} ${at.y})` };
  return shape("g", attributes, shape("title", {}, text), outline, shape("text", { y: 4 }, shorten(text, 48)));
}

/** @param {Game} game */
export function drawLinks(game) {
  const { molecules, channels, conditions, events } = game.data;
  const solution = [...game.solution()];
  const rows = solution.slice(0, MOST_MOLECULES).map(([id, count]) => ({ id, text: `${count > 1 ? `${count} × ` : ""}${molecules[id].text}` }));
  const last = game.order[game.position - 1];
  const made = new Set(conditions.filter(({ producer }) => producer === last).map(({ molecule }) => molecule));
  /** For each channel, the rows that know it. @type {Map<number, number[]>} */
  const knownBy = new Map();
  rows.forEach(({ id }, row) => molecules[id].channels.slice(0, MOST_MOLECULES).forEach((name) => knownBy.set(name, [...(knownBy.get(name) ?? []), row])));
  const mean = (/** @type {number[]} */ all) => all.reduce((sum, row) => sum + row, 0) / all.length;
  const names = [...knownBy].sort((a, b) => mean(a[1]) - mean(b[1]));
  const widest = (/** @type {string[]} */ texts) => Math.max(1, ...texts.map((text) => shorten(text, 48).length)) * CHARACTER + 30;
  const [left, right] = [widest(rows.map(({ text }) => text)), widest(names.map(([name]) => channels[name].name))];
  const height = Math.max(rows.length, names.length, 1) * ROW;
  const y = (/** @type {number} */ row, /** @type {number} */ count) => ((row + 0.5) * height) / count;
  const [root, x] = [shape("g", {}), left + 190];
  names.forEach(([name, knowers], column) => {
    const [to, look] = [y(column, names.length), channels[name].private ? "private" : "event"];
    const sent = events[last]?.sent.includes(name) ? "sent" : "";
    for (const from of knowers.map((row) => y(row, rows.length))) {
      root.append(shape("path", { class: `edge link ${look} ${sent}`, d: `M${left} ${from}C${left + 95} ${from} ${x - 95} ${to} ${x} ${to}` }));
    }
    root.append(linkNode(`n${name}`, `${look} ${sent}`, channels[name].name, { x, y: to, width: right }));
  });
  rows.forEach(({ id, text }, row) => {
    const look = `${text.startsWith("!") ? "source" : "plain"} ${made.has(id) ? "sent" : ""}`;
    root.append(linkNode(`m${id}`, look, text, { x: 0, y: y(row, rows.length), width: left }));
  });
  const note = rows.length === 0 ? "Nothing is left." : rows.length < solution.length ? `and ${solution.length - rows.length} more` : "";
  root.append(shape("text", { x: (x + right) / 2, y: rows.length === 0 ? ROW / 2 : height + 14 }, note));
  return new Picture(root, { width: x + right, height });
}
