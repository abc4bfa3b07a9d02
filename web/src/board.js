// The picture of a model's net, with tokens that move.

import { svgElement } from "./dom.js";
import { isPlaceId, numberOf, transitionId } from "./ids.js";
import { Picture } from "./picture.js";
import { classesOf, tokensText } from "./text.js";

/** How long a token takes along one arc, and how large it is on the way. */
const FLIGHT_MILLISECONDS = 170;
const FLYING_RADIUS = 5;
/** How many arcs of one transition show a token on its way. */
const MAX_FLIGHTS = 24;
/** A picture that is this many times as wide as it is high goes above the other, not beside it. */
const WIDE_RATIO = 1.9;

/**
 * What a net shows.
 * @typedef {object} BoardState
 * @property {number[]} counts By place. One that is missing is 0.
 * @property {Set<number>} enabled
 * @property {string | null} selected
 * @property {Set<string>} found
 */

export class BoardPicture extends Picture {
  isWide() {
    return this.size.width > WIDE_RATIO * this.size.height;
  }

  /** @param {BoardState} state */
  paintState({ counts, enabled, selected, found }) {
    this.paint({
      nodeState(id) {
        const isEnabled = !isPlaceId(id) && enabled.has(numberOf(id));
        return classesOf({ enabled: isEnabled, selected: id === selected, found: found.has(id) });
      },
      edgeState: (from, to) => (from !== to && [from, to].includes(selected ?? "") ? "chosen" : ""),
      nodeLabel: (id) => (isPlaceId(id) ? tokensText(counts[numberOf(id)] ?? 0) : ""),
    });
  }

  /**
   * Lets tokens run into a transition, and then out of it.
   * @param {number} transition
   */
  showFiring(transition) {
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) {
      return;
    }
    const id = transitionId(transition);
    for (const [turn, end] of ["to", "from"].entries()) {
      const arcs = [...this.root.querySelectorAll(`path.plain[data-${end}="${id}"]`)];
      for (const arc of arcs.slice(0, MAX_FLIGHTS)) {
        const token = svgElement("circle", { class: "flying", r: FLYING_RADIUS });
        token.style.offsetPath = `path("${arc.getAttribute("d")}")`;
        const way = { offsetDistance: ["0%", "100%"], opacity: [1, 1] };
        const timing = { duration: FLIGHT_MILLISECONDS, delay: turn * FLIGHT_MILLISECONDS };
        this.root.append(token);
        token.animate(way, timing).addEventListener("finish", () => token.remove());
      }
    }
  }
}
