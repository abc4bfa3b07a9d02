// A drawing on the page, whose nodes and edges can be searched and given classes.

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

export class Picture {
  /**
   * @param {Element} root
   * @param {Size} size
   */
  constructor(root, size) {
    this.root = root;
    this.size = size;
    this.tiles = new Tiles(root);

    /** @type {Map<string, Part>} */
    this.nodes = new Map();
    for (const element of root.querySelectorAll(".node")) {
      this.nodes.set(element.getAttribute("data-id") ?? "", unpaintedPart(element));
    }

    /** @type {{part: Part, from: string, to: string}[]} */
    this.edges = [];
    for (const element of root.querySelectorAll(".edge")) {
      this.edges.push({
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
   * Gives each node and edge its state.
   * @param {Painter} painter
   */
  paint(painter) {
    for (const [id, part] of this.nodes) {
      paintPart(part, painter.nodeState(id));
    }
    for (const { part, from, to } of this.edges) {
      paintPart(part, painter.edgeState(from, to));
    }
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
