// The link graph at the present cut: which molecules know which channels.
//
// It changes with every step, so it is laid out here. The molecules stand in one column and their
// channels in another, each spread evenly over the same height, so that no nodes can overlap. The
// channels are sorted by the mean row of the molecules that know them, which keeps crossings few.

import { ownersOf, tintOf } from "./actors.js";
import { svgElement } from "./dom.js";
import { channelId, moleculeId } from "./ids.js";
import { Picture } from "./picture.js";
import { solutionAtCut } from "./solution.js";
import { shorten, solutionNote, withCount } from "./text.js";
/** @import { Game } from "./game.js" */

/** These keep the graph quick enough to draw at every step. */
const MAX_DRAWN_MOLECULES = 120;
const MAX_CHANNELS_PER_MOLECULE = 120;
/** How many characters of its text a node shows. */
const LABEL_LENGTH = 48;

const ROW_HEIGHT = 42;
const NODE_HEIGHT = 30;
/** The room between the columns, which the links cross. */
const COLUMN_GAP = 190;
/** The font is monospaced, so a label need not be measured. */
const CHARACTER_WIDTH = 7.25;
/** The room for both of a node's round ends. */
const LABEL_PADDING = 30;
/** A baseline this far below a node's centre puts the label in the middle. */
const LABEL_DROP = 4;
/** How far below the columns the note stands. */
const NOTE_DROP = 14;

/**
 * @typedef {object} LinkNode
 * @property {string} id
 * @property {string} look Its classes.
 * @property {string} text
 */

/** @typedef {LinkNode & {knownBy: number[]}} ChannelNode With the rows of its molecules. */

/** Nodes of one width, one above another. */
class Column {
  /**
   * @param {LinkNode[]} nodes
   * @param {number} left
   * @param {number} height
   */
  constructor(nodes, left, height) {
    let longestLabel = 1;
    for (const { text } of nodes) {
      longestLabel = Math.max(longestLabel, shorten(text, LABEL_LENGTH).length);
    }

    this.nodes = nodes;
    this.height = height;
    this.width = longestLabel * CHARACTER_WIDTH + LABEL_PADDING;
    this.left = left;
    this.right = left + this.width;
  }

  /** @param {number} row */
  middleOf(row) {
    return ((row + 0.5) * this.height) / this.nodes.length;
  }

  /** @param {number} row */
  drawNode(row) {
    const { id, look, text } = this.nodes[row];
    const transform = `translate(${this.left + this.width / 2} ${this.middleOf(row)})`;
    const outline = svgElement("rect", {
      class: "shape",
      x: -this.width / 2,
      y: -NODE_HEIGHT / 2,
      width: this.width,
      height: NODE_HEIGHT,
      rx: NODE_HEIGHT / 2,
    });

    return svgElement(
      "g",
      { class: `node ${look}`, "data-id": id, transform },
      svgElement("title", {}, text),
      outline,
      svgElement("text", { y: LABEL_DROP }, shorten(text, LABEL_LENGTH)),
    );
  }
}

/** @param {Game} game */
export function drawLinkGraph(game) {
  const solution = solutionAtCut(game);
  const drawn = solution.slice(0, MAX_DRAWN_MOLECULES);
  const molecules = moleculeNodes(game, drawn);
  const channels = channelNodes(game, drawn);

  const height = Math.max(molecules.length, channels.length, 1) * ROW_HEIGHT;
  const moleculeColumn = new Column(molecules, 0, height);
  const channelColumn = new Column(channels, moleculeColumn.right + COLUMN_GAP, height);
  const width = channelColumn.right;

  // Links come before the nodes at their ends, so that they lie beneath them.
  const root = svgElement("g", {});
  for (const [row, { look, knownBy }] of channels.entries()) {
    const to = { x: channelColumn.left, y: channelColumn.middleOf(row) };
    for (const moleculeRow of knownBy) {
      const from = { x: moleculeColumn.right, y: moleculeColumn.middleOf(moleculeRow) };
      root.append(drawLink(from, to, look));
    }
    root.append(channelColumn.drawNode(row));
  }
  for (const row of molecules.keys()) {
    root.append(moleculeColumn.drawNode(row));
  }

  const note = solutionNote(solution, MAX_DRAWN_MOLECULES);
  const noteY = molecules.length === 0 ? ROW_HEIGHT / 2 : height + NOTE_DROP;
  root.append(svgElement("text", { x: width / 2, y: noteY }, note));
  return Picture.ofElements(root, { width, height });
}

/**
 * @param {Game} game
 * @param {SolutionEntry[]} drawn
 * @returns {LinkNode[]}
 */
function moleculeNodes(game, drawn) {
  const lastEvent = game.lastFired();
  const justMade = new Set();
  for (const { molecule, producer } of game.data.conditions) {
    if (producer === lastEvent) {
      justMade.add(molecule);
    }
  }

  const nodes = [];
  for (const { molecule, conditions } of drawn) {
    const { text, replicated } = game.data.molecules[molecule];
    const owners = ownersOf(game.data, conditions);
    const look = [
      replicated ? "source" : "plain",
      owners.length === 1 ? tintOf(game.data, owners[0]) : "",
      justMade.has(molecule) ? "sent" : "",
    ].join(" ");
    nodes.push({ id: moleculeId(molecule), look, text: withCount(text, conditions.length) });
  }
  return nodes;
}

/**
 * The channels that the drawn molecules know, from top to bottom.
 * @param {Game} game
 * @param {SolutionEntry[]} drawn
 * @returns {ChannelNode[]}
 */
function channelNodes(game, drawn) {
  const { molecules, channels, events } = game.data;

  /** @type {Map<number, number[]>} */
  const rowsThatKnow = new Map();
  for (const [row, { molecule }] of drawn.entries()) {
    for (const channel of molecules[molecule].channels.slice(0, MAX_CHANNELS_PER_MOLECULE)) {
      const rows = rowsThatKnow.get(channel) ?? [];
      rows.push(row);
      rowsThatKnow.set(channel, rows);
    }
  }

  const lastEvent = game.lastFired();
  const justSent = lastEvent === undefined ? [] : events[lastEvent].sent;
  const nodes = [];
  for (const [channel, knownBy] of rowsThatKnow) {
    const scope = channels[channel].private ? "private" : "event";
    const look = `${scope} ${justSent.includes(channel) ? "sent" : ""}`;
    nodes.push({ id: channelId(channel), look, text: channels[channel].name, knownBy });
  }
  return nodes.sort((first, second) => mean(first.knownBy) - mean(second.knownBy));
}

/** @param {number[]} numbers */
function mean(numbers) {
  let sum = 0;
  for (const number of numbers) {
    sum += number;
  }
  return sum / numbers.length;
}

/**
 * A curve across the gap that is level at both ends.
 * @param {Point} from
 * @param {Point} to
 * @param {string} look
 */
function drawLink(from, to, look) {
  const controls = `${from.x + COLUMN_GAP / 2} ${from.y} ${to.x - COLUMN_GAP / 2} ${to.y}`;
  const path = `M${from.x} ${from.y}C${controls} ${to.x} ${to.y}`;
  return svgElement("path", { class: `edge link ${look}`, d: path });
}
