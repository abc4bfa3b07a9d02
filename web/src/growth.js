// The occurrence net of a game, which grows as that is played. A node never moves: it goes in the
// row after its causes, as near to them as there is room. A token keeps its column to itself until
// it is taken, so its edge passes through no other node.

import { svgElement } from "./dom.js";
import { conditionId, eventId } from "./ids.js";
import { reachable } from "./net.js";
import { Picture } from "./picture.js";
import { countedTitle, shorten } from "./text.js";
/** @import { Play } from "./play.js" */

/** The room for a node: its height, and the space beside the widest one. */
const SLOT_HEIGHT = 52;
const SLOT_GAP = 22;
const OUTLINE_HEIGHT = 26;
const NODE_PADDING = 22;
const LETTER_WIDTH = 7.25;
const SLOT_LETTERS = 13;
const LABEL_BASELINE = 4;
/** A long edge bends this many rows from its ends. */
const BEND_ROWS = 0.72;
const HALF = 0.5;
/** A larger first marking shows its tokens only as they are taken. */
const MAX_FIRST_CONDITIONS = 4;
/** How many of the tokens that an event takes or gives are drawn, and of the events before it. */
const MAX_NEIGHBOURS = 24;

/** @typedef {{row: number, column: number, width: number}} Spot */

export class GrowthPicture extends Picture {
  /**
   * @param {Play} play
   * @param {boolean} runsRight Otherwise time runs down.
   */
  constructor(play, runsRight) {
    super({ tiles: [], width: 1, height: 1 });
    this.isLarge = true;
    this.play = play;
    this.runsRight = runsRight;
    const nodes = [...play.rules.places, ...play.rules.transitions];
    const titles = nodes.map(({ title }) => shorten(title, SLOT_LETTERS));
    this.slotWidth = Math.max(outlineWidth("00 × p"), ...titles.map(outlineWidth)) + SLOT_GAP;
    /** @type {Map<string, Spot>} */
    this.spots = new Map();
    /**
     * For each column, the row from which it is empty.
     * @type {number[]}
     */
    this.freeFrom = [];
    /**
     * For the first marking, and then each event: its nodes, and the columns as they were before.
     * @type {{ids: string[], freeFrom: number[]}[]}
     */
    this.batches = [];

    const first = play.initialConditions;
    this.#addTile((group) => {
      for (const [column, id] of first.length > MAX_FIRST_CONDITIONS ? [] : first.entries()) {
        this.#addCondition(group, id, 0, column);
      }
    });
  }

  /** Adds and drops events until it has those of the game. Call it after each step and undo. */
  catchUp() {
    for (const { ids, freeFrom } of this.batches.splice(this.play.events.length + 1).reverse()) {
      for (const id of ids) {
        this.spots.delete(id);
      }
      this.freeFrom = freeFrom;
      this.dropLastTile();
    }
    while (this.batches.length - 1 < this.play.events.length) {
      const event = this.batches.length - 1;
      this.#addTile((group) => this.#addEvent(group, event));
    }

    let lastRow = 0;
    for (const { row } of this.spots.values()) {
      lastRow = Math.max(lastRow, row);
    }
    const { x, y } = this.#centreOf(lastRow, Math.max(this.freeFrom.length - 1, 0));
    this.size.width = x + this.slotWidth / 2;
    this.size.height = y + SLOT_HEIGHT / 2;
  }

  /** @param {string} id */
  positionOf(id) {
    const spot = this.spots.get(id);
    return spot && this.#centreOf(spot.row, spot.column);
  }

  /**
   * @param {number} row
   * @param {number} column
   */
  #centreOf(row, column) {
    const across = this.runsRight ? row : column;
    const down = this.runsRight ? column : row;
    return {
      x: across * this.slotWidth + this.slotWidth / 2,
      y: down * SLOT_HEIGHT + SLOT_HEIGHT / 2,
    };
  }

  /** @param {(group: Element) => void} fill */
  #addTile(fill) {
    const group = svgElement("g", {});
    /** @type {string[]} */
    const ids = [];
    this.batches.push({ ids, freeFrom: [...this.freeFrom] });
    fill(group);

    const edges = [...group.querySelectorAll("[data-from]")];
    const ends = edges.map((edge) => edge.getAttribute("data-from") ?? "");
    const points = [...ids, ...ends].flatMap((id) => this.positionOf(id) ?? []);
    const xs = points.map(({ x }) => x);
    const ys = points.map(({ y }) => y);
    const reach = this.slotWidth;
    /** @type {Tile["bounds"]} */
    const bounds = [
      Math.min(...xs) - reach,
      Math.min(...ys) - reach,
      Math.max(...xs) + reach,
      Math.max(...ys) + reach,
    ];
    this.addTile({ bounds, markup: group.innerHTML });
  }

  /**
   * @param {Element} group
   * @param {number} event
   */
  #addEvent(group, event) {
    const { play } = this;
    const { transition, takes, gives, after } = play.events[event];
    const taken = takes.slice(0, MAX_NEIGHBOURS).map(({ condition }) => condition);
    const inputs = taken.flatMap((condition) => this.spots.get(conditionId(condition)) ?? []);
    let row = Math.max(0, ...inputs.map((spot) => spot.row)) + 1;
    for (const cause of [...play.producersOf(event), ...after]) {
      row = Math.max(row, (this.spots.get(eventId(cause))?.row ?? 0) + 2);
    }

    const near = inputs[0]?.column ?? 0;
    const columns = taken.map((condition) => this.#leave(group, condition, row, near));
    const { title, is_silent } = play.rules.transitions[transition];
    const id = eventId(event);
    const node = { id, look: is_silent ? "private" : "event", title };
    const middle = columns.sort((one, other) => one - other)[Math.floor((taken.length - 1) / 2)];
    const { column } = this.#addNode(group, node, row, middle ?? 0);
    this.freeFrom[column] = row + 1;

    for (const condition of taken) {
      this.#addEdge(group, conditionId(condition), id, "plain");
    }
    for (const other of this.#drawnBefore(event)) {
      this.#addEdge(group, eventId(other), id, "before");
    }
    // What is left of a copy has another cause, and is drawn once it is taken.
    const own = gives.filter((condition) => play.conditions[condition].producer === event);
    for (const condition of own.slice(0, MAX_NEIGHBOURS)) {
      this.#addCondition(group, condition, row + 1, column);
    }
  }

  /**
   * Draws a condition that an event takes, unless it is there, and gives up its column.
   * @param {Element} group
   * @param {number} condition
   * @param {number} row That of the event.
   * @param {number} near A column.
   */
  #leave(group, condition, row, near) {
    const known = this.spots.get(conditionId(condition));
    const { column } = known ?? this.#addCondition(group, condition, row - 1, near);
    const { count, left } = this.play.conditions[condition];
    // One that stands for several tokens may have been taken from in later rows too.
    if (left === 0 && count === 1) {
      this.freeFrom[column] = row;
    }
    return column;
  }

  /**
   * The events that a test puts before one, and that no other line does.
   * @param {number} event
   */
  #drawnBefore(event) {
    const { after } = this.play.events[event];
    const causes = after.length > 0 ? this.play.causes() : [];
    const implied = reachable((causes[event] ?? []).flatMap((cause) => causes[cause]), causes);
    return after.filter((other) => !implied.has(other)).slice(-MAX_NEIGHBOURS);
  }

  /**
   * @param {Element} group
   * @param {number} condition
   * @param {number} row
   * @param {number} column
   */
  #addCondition(group, condition, row, column) {
    const { place, producer, count } = this.play.conditions[condition];
    const title = countedTitle(count, this.play.rules.places[place].title);
    const id = conditionId(condition);
    const look = producer === null ? "initial" : "plain";
    const spot = this.#addNode(group, { id, look, title }, row, column);
    this.freeFrom[spot.column] = Infinity;
    if (producer !== null) {
      this.#addEdge(group, eventId(producer), id, "plain");
    }
    return spot;
  }

  /**
   * @param {Element} group
   * @param {{id: string, look: string, title: string}} node
   * @param {number} row
   * @param {number} wanted It takes the free column that is nearest to this.
   */
  #addNode(group, { id, look, title }, row, wanted) {
    let column = wanted;
    for (let step = 1; column < 0 || (this.freeFrom[column] ?? 0) > row; step++) {
      column += step % 2 === 1 ? step : -step;
    }
    const label = shorten(title, SLOT_LETTERS);
    const width = outlineWidth(label);
    const spot = { row, column, width };
    this.spots.set(id, spot);
    this.batches[this.batches.length - 1].ids.push(id);

    const rx = width / 2;
    const ry = OUTLINE_HEIGHT / 2;
    const box = { class: "shape", x: -rx, y: -ry, width, height: OUTLINE_HEIGHT, rx: 2 };
    const outline =
      row % 2 === 0 ? svgElement("ellipse", { class: "shape", rx, ry }) : svgElement("rect", box);
    const centre = this.#centreOf(row, column);
    const transform = `translate(${centre.x} ${centre.y})`;
    const text = svgElement("text", { y: LABEL_BASELINE }, label);
    const parts = [svgElement("title", {}, title), outline, text];
    group.append(svgElement("g", { class: `node ${look}`, "data-id": id, transform }, ...parts));
    return spot;
  }

  /**
   * An edge over several rows runs down its token's column, or else between two columns.
   * @param {Element} group
   * @param {string} from
   * @param {string} to
   * @param {string} look
   */
  #addEdge(group, from, to, look) {
    const start = this.spots.get(from);
    const end = this.spots.get(to);
    if (!start || !end) {
      return;
    }
    const points = [this.#rimOf(start, "after"), this.#rimOf(end, "before")];
    if (end.row > start.row + 1) {
      const aside = end.column < start.column ? -HALF : HALF;
      const column = start.column + (start.row % 2 === 0 ? 0 : aside);
      const rows = [start.row + BEND_ROWS, end.row - BEND_ROWS];
      points.splice(1, 0, ...rows.map((row) => this.#centreOf(row, column)));
    }
    const d = `M${points.map(({ x, y }) => `${x} ${y}`).join("L")}`;
    const attributes = { class: `edge ${look}`, "data-from": from, "data-to": to };
    group.prepend(svgElement("path", { ...attributes, d, "marker-end": "url(#arrow-plain)" }));
  }

  /**
   * @param {Spot} spot
   * @param {"before" | "after"} side
   */
  #rimOf({ row, column, width }, side) {
    const { x, y } = this.#centreOf(row, column);
    const share = side === "after" ? HALF : -HALF;
    return this.runsRight ? { x: x + share * width, y } : { x, y: y + share * OUTLINE_HEIGHT };
  }
}

/** @param {string} label */
function outlineWidth(label) {
  return label.length * LETTER_WIDTH + NODE_PADDING;
}
