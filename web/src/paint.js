// A drawing on the page, and the classes that show the game and the selection on it.
import { shape } from "./dom.js";
import { Tiles } from "./tiles.js";
/** @import { Game } from "./game.js" */

export class Picture {
  /**
   * @param {Element} root
   * @param {{width: number, height: number}} size
   */
  constructor(root, size) {
    this.root = root;
    this.size = size;
    this.tiles = new Tiles(root);
    /** @type {Map<string, {node: Element, look: string, state: string}>} */
    this.nodes = new Map();
    for (const node of root.querySelectorAll(".node")) {
      this.nodes.set(node.getAttribute("data-id") ?? "", { node, look: node.getAttribute("class") ?? "", state: "" });
    }
    this.edges = [...root.querySelectorAll(".edge")].map((node) => {
      const [from, to, look] = ["data-from", "data-to", "class"].map((name) => node.getAttribute(name) ?? "");
      return { node, from, to, look, state: "" };
    });
  }

  /** @param {Drawing} drawing */
  static of(drawing) {
    const root = shape("g", {});
    root.innerHTML = drawing.markup;
    return new Picture(root, drawing);
  }

  /**
   * Gives each node and edge its state. Only those that change are touched.
   * @param {(id: string) => string} ofNode
   * @param {(from: string, to: string) => string} ofEdge
   */
  paint(ofNode, ofEdge) {
    /** @type {(part: {node: Element, look: string, state: string}, state: string) => void} */
    const set = (part, state) => {
      if (part.state === state) return;
      part.state = state;
      part.node.setAttribute("class", `${part.look} ${state}`);
      const outline = part.node.querySelector("ellipse");
      if (!outline || !state.includes("marked") || part.node.querySelector(".token")) return;
      part.node.append(shape("circle", { class: "token", cx: -Number(outline.getAttribute("rx")) + 1, r: 6.5 }));
    };
    for (const [id, part] of this.nodes) set(part, ofNode(id));
    for (const edge of this.edges) set(edge, ofEdge(edge.from, edge.to));
  }

  /** The ids of the nodes whose text holds `query`. @param {string} query */
  search(query) {
    const wanted = query.trim().toLowerCase();
    const fits = (/** @type {Element} */ node) => node.querySelector("title")?.textContent?.toLowerCase().includes(wanted);
    return wanted === "" ? [] : [...this.nodes].filter(([id, { node }]) => id === wanted || fits(node)).map(([id]) => id);
  }
}

/**
 * Paints the occurrence net or the Hasse diagram.
 * @param {Picture} picture
 * @param {Game} game
 * @param {Relation[]} relations
 * @param {(id: string) => string} extra
 */
export function paintGame(picture, game, relations, extra) {
  const ruledOut = game.data.branches ? game.ruledOut(new Set(game.history())) : new Set();
  const isOut = (/** @type {string} */ id) => {
    if (ruledOut.size === 0) return false;
    const number = Number(id.slice(1));
    return ruledOut.has(id[0] === "e" ? number : game.data.conditions[number].producer);
  };
  const state = (/** @type {string} */ id) => {
    const number = Number(id.slice(1));
    const play = id[0] === "c" ? (game.isMarked(number) ? "marked" : "") : game.fired[number] ? "fired" : game.isEnabled(number) ? "enabled" : "";
    return `${isOut(id) ? "out" : play} ${id[0] === "e" ? (relations[number] ?? "") : ""} ${extra(id)}`;
  };
  picture.paint(state, (from, to) => (isOut(from) || isOut(to) ? "out" : ""));
}

/**
 * Marks on the lattice the path of the interleaving, the present cut, and the steps that fire the selected event.
 * @param {Picture} picture
 * @param {Game} game
 * @param {number | null} selected
 */
export function paintLattice(picture, game, selected) {
  const cuts = game.data.lattice?.cuts ?? [];
  const cut = (/** @type {string} */ id) => cuts[Number(id.slice(1))];
  const isOnPath = (/** @type {string} */ id) => cut(id).every((event) => game.order.indexOf(event) < cut(id).length);
  const way = (/** @type {string} */ id) => (cut(id).length <= game.position ? "walked" : "ahead");
  picture.paint(
    (id) => (isOnPath(id) ? (cut(id).length === game.position ? "here" : way(id)) : ""),
    (from, to) => {
      const fires = selected !== null && cut(to).includes(selected) && !cut(from).includes(selected);
      return `${isOnPath(from) && isOnPath(to) ? way(to) : ""} ${fires ? "chosen" : ""}`;
    },
  );
}
