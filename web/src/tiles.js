// A large picture is split into tiles, and those out of sight are hidden, so that the browser need not style them.
import { shape } from "./dom.js";

const TILE = 500;
/** More than half of any node's width. */
const REACH = 150;
/** A picture with fewer nodes and edges is left whole. */
const LARGE = 1500;

/** The box round a node's centre, or round the points of an edge. @param {Element} part */
export function boxOf(part) {
  const numbers = (part.getAttribute("transform") ?? part.getAttribute("d") ?? "").match(/-?[\d.]+/g) ?? [];
  const [xs, ys] = [0, 1].map((axis) => numbers.filter((_, at) => at % 2 === axis).map(Number));
  return { left: Math.min(...xs), top: Math.min(...ys), right: Math.max(...xs), bottom: Math.max(...ys) };
}

export class Tiles {
  /** @param {Element} root */
  constructor(root) {
    /** @type {Map<string, {group: Element, span: number[]}>} */
    this.tiles = new Map();
    const parts = root.querySelectorAll("path.edge, .node");
    for (const part of parts.length < LARGE ? [] : parts) {
      const { left, top, right, bottom } = boxOf(part);
      const span = [left, top, right, bottom].map((at) => Math.floor(at / TILE));
      // Edges and nodes get tiles of their own, which keeps the nodes on top.
      const key = `${part.tagName} ${span}`;
      const tile = this.tiles.get(key) ?? { group: root.appendChild(shape("g", { display: "none" })), span };
      this.tiles.set(key, tile);
      tile.group.append(part);
    }
  }

  /** Shows the tiles that reach into a box of the picture. @param {ReturnType<typeof boxOf>} box */
  show({ left, top, right, bottom }) {
    const meets = (/** @type {number[]} */ [first, last, from, to]) => first * TILE - REACH <= to && from <= (last + 1) * TILE + REACH;
    for (const { group, span } of this.tiles.values()) {
      const display = meets([span[0], span[2], left, right]) && meets([span[1], span[3], top, bottom]) ? "inline" : "none";
      if (group.getAttribute("display") !== display) group.setAttribute("display", display);
    }
  }
}
