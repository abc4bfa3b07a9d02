// The lattice of the cuts near the present one, in the panel.

import { cutsNear } from "./cuts.js";
import { byId, svgElement } from "./dom.js";
import { cutId, eventId } from "./ids.js";
/** @import { NearCut } from "./cuts.js" */
/** @import { Game } from "./game.js" */

const LATTICE_WIDTH = 360;
const LEVEL_HEIGHT = 30;
const CUT_SPACING = 40;
const CUT_RADIUS = 5;
/** The room round the lattice, for the glow of the present cut. */
const LATTICE_MARGIN = 12;

/**
 * Draws the lattice, with the interleaving and the steps that fire the selected event marked.
 * @param {Game} game
 * @param {number | null} selectedEvent
 * @returns {number[][]} The events of each cut that is drawn, by its number.
 */
export function showLattice(game, selectedEvent) {
  const { base, levels, isWhole } = cutsNear(game);
  placeCuts(levels);

  const edges = [];
  const nodes = [];
  for (const [depth, level] of levels.entries()) {
    const fired = base.length + depth;
    const tense = fired <= game.position ? "walked" : "ahead";
    for (const cut of level) {
      const isOnPath = cut === level[0];
      for (const { from, event } of cut.arrivals) {
        const isWalked = isOnPath && from === levels[depth - 1][0];
        const look = `${isWalked ? tense : ""} ${event === selectedEvent ? "chosen" : ""}`;
        const title = `${eventId(event)} ${game.data.events[event].caption}`;
        edges.push(drawStride(from.place, cut.place, look, title));
      }
      const look = isOnPath && fired === game.position ? "here" : tense;
      nodes.push(drawCut(cutId(nodes.length), cut.place, isOnPath ? look : "", fired));
    }
  }

  const height = (levels.length - 1) * LEVEL_HEIGHT + 2 * LATTICE_MARGIN;
  const frame = byId("lattice");
  const box = [-LATTICE_WIDTH / 2, -LATTICE_MARGIN, LATTICE_WIDTH, height];
  frame.setAttribute("viewBox", box.join(" "));
  frame.style.height = `${height}px`;
  frame.replaceChildren(...edges, ...nodes);
  byId("near").hidden = isWhole;
  return levels.flat().map(({ added }) => [...base, ...added]);
}

/**
 * Each level is centred, and sorted by where its cuts come from, which keeps crossings few.
 * @param {NearCut[][]} levels
 */
function placeCuts(levels) {
  for (const [depth, level] of levels.entries()) {
    // Ties go by the events, and not by the interleaving, so that the picture stays put.
    const sorted = level.toSorted((a, b) => {
      return pullOn(a) - pullOn(b) || Math.max(...a.added) - Math.max(...b.added);
    });
    for (const [column, cut] of sorted.entries()) {
      cut.place = { x: (column - (level.length - 1) / 2) * CUT_SPACING, y: depth * LEVEL_HEIGHT };
    }
  }
}

/** @param {NearCut} cut One that is not the first. */
function pullOn({ arrivals }) {
  let sum = 0;
  for (const { from } of arrivals) {
    sum += from.place.x;
  }
  return sum / arrivals.length;
}

/**
 * @param {Point} from
 * @param {Point} to
 * @param {string} look
 * @param {string} title
 */
function drawStride(from, to, look, title) {
  const path = `M${from.x} ${from.y}L${to.x} ${to.y}`;
  const tooltip = svgElement("title", {}, title);
  return svgElement("path", { class: `edge link ${look}`, d: path }, tooltip);
}

/**
 * @param {string} id
 * @param {Point} place
 * @param {string} look
 * @param {number} fired
 */
function drawCut(id, { x, y }, look, fired) {
  return svgElement(
    "g",
    { class: `node plain ${look}`, "data-id": id, transform: `translate(${x} ${y})` },
    svgElement("title", {}, `${fired} fired`),
    svgElement("circle", { class: "shape", r: CUT_RADIUS }),
  );
}
