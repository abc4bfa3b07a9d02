// A drawing on the page, whose nodes and edges can be searched and given classes.
//
// A large picture is painted only where it is in sight. A tile catches up when it is displayed.

import { svgElement } from "./dom.js";
import { Tiles } from "./tiles.js";

const TOKEN_RADIUS = 6.5;
/** A token sits this far inside the left end of its condition, clear of the text. */
const TOKEN_INSET = 1;

/**
 * A node or an edge.
 * @typedef {object} Part
 * @property {Element} element
 * @property {string} look The classes that it was drawn with.
 * @property {string} state The classes that it was last painted with.
 */

/**
 * The parts in one tile, or all those of a small picture.
 * @typedef {object} Patch
 * @property {{part: Part, id: string}[]} nodes
 * @property {{part: Part, from: string, to: string}[]} edges
 * @property {Painter | null} painter The one that it was last painted by.
 */

export class Picture {
  /**
   * @param {Element} root
   * @param {Size} size
   */
  constructor(root, size) {
    this.root = root;
    this.size = size;
    this.tiles = new Tiles(root);
    /** @type {Painter | null} */
    this.painter = null;
    /**
     * Each is filed under the group that holds it.
     * @type {Map<Element, Patch>}
     */
    this.patches = new Map();

    /** @type {Map<string, Part>} */
    this.nodes = new Map();
    for (const element of root.querySelectorAll(".node")) {
      const id = element.getAttribute("data-id") ?? "";
      const part = unpaintedPart(element);
      this.nodes.set(id, part);
      this.#patchOf(element).nodes.push({ part, id });
    }

    for (const element of root.querySelectorAll(".edge")) {
      this.#patchOf(element).edges.push({
        part: unpaintedPart(element),
        from: element.getAttribute("data-from") ?? "",
        to: element.getAttribute("data-to") ?? "",
      });
    }
  }

  /** @param {Drawing} drawing */
  static fromDrawing(drawing) {
    const root = svgElement("g", {});
    root.innerHTML = drawing.markup;
    return new Picture(root, drawing);
  }

  /**
   * Gives each node and edge its state, now or when it comes into sight.
   * @param {Painter} painter A new one, since what it has painted once is not painted again.
   */
  paint(painter) {
    this.painter = painter;
    this.#paintDisplayed();
  }

  /** Paints what is out of sight as well. */
  finishPainting() {
    for (const patch of this.patches.values()) {
      paintPatch(patch, this.painter);
    }
  }

  /** @param {Box} inSight The rest of a large picture is hidden. */
  showOnly(inSight) {
    this.tiles.showOnly(inSight);
    this.#paintDisplayed();
  }

  /**
   * The ids of the nodes whose text holds `wanted`, or whose id it is.
   * @param {string} wanted In lower case.
   * @param {Set<string>} known The ids of nodes that match in some other way.
   */
  search(wanted, known) {
    const found = [];
    for (const [id, { element }] of this.nodes) {
      // The title holds all of the text, which the node may show only in part.
      const text = element.querySelector("title")?.textContent ?? "";
      if (id === wanted || known.has(id) || text.toLowerCase().includes(wanted)) {
        found.push(id);
      }
    }
    return found;
  }

  #paintDisplayed() {
    for (const [group, patch] of this.patches) {
      if (group.getAttribute("display") !== "none") {
        paintPatch(patch, this.painter);
      }
    }
  }

  /** @param {Element} element */
  #patchOf(element) {
    const group = element.parentElement ?? this.root;
    const patch = this.patches.get(group) ?? { nodes: [], edges: [], painter: null };
    this.patches.set(group, patch);
    return patch;
  }
}

/**
 * @param {Patch} patch
 * @param {Painter | null} painter
 */
function paintPatch(patch, painter) {
  if (painter === null || patch.painter === painter) {
    return;
  }

  patch.painter = painter;
  for (const { part, id } of patch.nodes) {
    paintPart(part, painter.nodeState(id));
  }
  for (const { part, from, to } of patch.edges) {
    paintPart(part, painter.edgeState(from, to));
  }
}

/**
 * @param {Element} element
 * @returns {Part}
 */
function unpaintedPart(element) {
  return { element, look: element.getAttribute("class") ?? "", state: "" };
}

/**
 * @param {Part} part
 * @param {string} state
 */
function paintPart(part, state) {
  // Each part that is touched has to be styled again, and a step changes only a few.
  if (part.state === state) {
    return;
  }

  part.state = state;
  part.element.setAttribute("class", `${part.look} ${state}`);
  if (state.includes("marked")) {
    ensureToken(part.element);
  }
}

/**
 * A condition gets its token when it is first marked. From then on the style shows or hides it.
 * @param {Element} condition
 */
function ensureToken(condition) {
  const outline = condition.querySelector("ellipse");
  if (outline && !condition.querySelector(".token")) {
    const cx = TOKEN_INSET - Number(outline.getAttribute("rx"));
    condition.append(svgElement("circle", { class: "token", cx, r: TOKEN_RADIUS }));
  }
}
