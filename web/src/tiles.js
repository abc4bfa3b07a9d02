// Hides what is out of sight in a large picture, so that the browser need not style it.
//
// A square grid lies over the picture. The nodes or edges whose boxes cover the same cells are
// moved into one group, a tile. A tile is displayed just when its cells come near the part of the
// picture that is in sight, so an edge that only passes through that part is displayed too.

import { svgElement } from "./dom.js";

/** The side of a cell, in the picture's units. */
const CELL_SIZE = 500;
/** More than half of any node's width, since a node is filed under its centre alone. */
const NODE_REACH = 150;
/** A picture with fewer nodes and edges is quick enough when left whole. */
const LARGE_PICTURE_PARTS = 1500;

/**
 * @typedef {object} Tile
 * @property {Element} group
 * @property {Box} reach Nothing in the group is drawn outside this box.
 */

/**
 * The box round a node's centre, or round the points of an edge. It is read from attributes,
 * since a hidden part has no layout to ask about.
 * @param {Element} part
 * @returns {Box}
 */
export function boxOf(part) {
  const geometry = part.getAttribute("transform") ?? part.getAttribute("d") ?? "";
  const coordinates = geometry.match(/-?[\d.]+/g) ?? [];

  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (let index = 0; index < coordinates.length; index += 2) {
    const x = Number(coordinates[index]);
    const y = Number(coordinates[index + 1]);
    box.left = Math.min(box.left, x);
    box.top = Math.min(box.top, y);
    box.right = Math.max(box.right, x);
    box.bottom = Math.max(box.bottom, y);
  }
  return box;
}

export class Tiles {
  /**
   * Regroups the parts of a picture, if it is large. Its tiles are all hidden at first.
   * @param {Element} root
   */
  constructor(root) {
    /** @type {Map<string, Tile>} */
    this.tiles = new Map();

    const parts = root.querySelectorAll("path.edge, .node");
    if (parts.length >= LARGE_PICTURE_PARTS) {
      for (const part of parts) {
        this.#tileFor(part, root).group.append(part);
      }
    }
  }

  /**
   * Shows the tiles that reach into a box of the picture, and hides the others.
   * @param {Box} inSight
   */
  showOnly(inSight) {
    for (const { group, reach } of this.tiles.values()) {
      const display = boxesMeet(reach, inSight) ? "inline" : "none";
      if (group.getAttribute("display") !== display) {
        group.setAttribute("display", display);
      }
    }
  }

  /**
   * @param {Element} part
   * @param {Element} root Where a new tile goes.
   */
  #tileFor(part, root) {
    const reach = reachOfCells(boxOf(part));
    // Edges and nodes get tiles of their own, which keeps the nodes on top.
    const key = `${part.tagName} ${reach.left} ${reach.top} ${reach.right} ${reach.bottom}`;

    let tile = this.tiles.get(key);
    if (!tile) {
      tile = { group: svgElement("g", { display: "none" }), reach };
      root.append(tile.group);
      this.tiles.set(key, tile);
    }
    return tile;
  }
}

/**
 * Widens a box to whole cells, and then by as much as a node can stick out of them.
 * @param {Box} box
 * @returns {Box}
 */
function reachOfCells(box) {
  return {
    left: cellStart(box.left) - NODE_REACH,
    top: cellStart(box.top) - NODE_REACH,
    right: cellStart(box.right) + CELL_SIZE + NODE_REACH,
    bottom: cellStart(box.bottom) + CELL_SIZE + NODE_REACH,
  };
}

/** @param {number} coordinate */
function cellStart(coordinate) {
  return Math.floor(coordinate / CELL_SIZE) * CELL_SIZE;
}

/**
 * @param {Box} first
 * @param {Box} second
 */
function boxesMeet(first, second) {
  const meetAcross = first.left <= second.right && second.left <= first.right;
  const meetDown = first.top <= second.bottom && second.top <= first.bottom;
  return meetAcross && meetDown;
}
