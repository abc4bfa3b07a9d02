// The classes that show the game, the selection and the search on a picture. What they look like
// is in viewer.css.

import { isConditionId, isEventId, numberOf } from "./ids.js";
/** @import { Game } from "./game.js" */

/**
 * Paints a picture that does not show the game: a still one, or the link graph.
 * @implements {Painter}
 */
export class EmphasisPainter {
  /** @param {Emphasis} emphasis */
  constructor(emphasis) {
    this.emphasis = emphasis;
  }

  /** @param {string} id */
  nodeState(id) {
    return emphasisState(id, this.emphasis);
  }

  edgeState() {
    return "";
  }
}

/**
 * Paints the occurrence net or the Hasse diagram.
 * @implements {Painter}
 */
export class GamePainter {
  /**
   * @param {Game} game
   * @param {Emphasis} emphasis
   */
  constructor(game, emphasis) {
    this.game = game;
    this.emphasis = emphasis;
    /**
     * The events that can no longer happen. A run has no conflicts, and so none of these.
     * @type {Set<number>}
     */
    this.ruledOut = game.data.branches ? game.net.ruledOut(new Set(game.history())) : new Set();
  }

  /** @param {string} id */
  nodeState(id) {
    const { past } = this.emphasis;
    if (past && !past.has(id)) {
      return "absent";
    }

    const relation = isEventId(id) ? this.emphasis.relations[numberOf(id)] : undefined;
    return `${this.#playState(id)} ${relation ?? ""} ${emphasisState(id, this.emphasis)}`;
  }

  /**
   * @param {string} from
   * @param {string} to
   */
  edgeState(from, to) {
    const { past, spotlight } = this.emphasis;
    if (past && !(past.has(from) && past.has(to))) {
      return "absent";
    }
    if (spotlight && !(spotlight.has(from) && spotlight.has(to))) {
      return "faded";
    }
    return this.#isRuledOut(from) || this.#isRuledOut(to) ? "out" : "";
  }

  /** @param {string} id */
  #playState(id) {
    if (this.#isRuledOut(id)) {
      return "out";
    }

    const number = numberOf(id);
    if (isConditionId(id)) {
      return this.game.isMarked(number) ? "marked" : "";
    }
    if (this.game.hasFired(number)) {
      return "fired";
    }
    return this.game.isEnabled(number) ? "enabled" : "";
  }

  /**
   * A condition is ruled out with the event that would produce it.
   * @param {string} id
   */
  #isRuledOut(id) {
    // This spares reading the id of every node and edge of a run.
    if (this.ruledOut.size === 0) {
      return false;
    }

    const number = numberOf(id);
    const event = isEventId(id) ? number : this.game.data.conditions[number].producer;
    return event !== null && this.ruledOut.has(event);
  }
}

/**
 * @param {string} id
 * @param {Emphasis} emphasis
 */
export function emphasisState(id, { found, selectedCondition, spotlight }) {
  let state = found.has(id) ? "found" : "";
  if (id === selectedCondition) {
    state += " selected";
  }
  if (spotlight) {
    state += spotlight.has(id) ? " lit" : " faded";
  }
  return state;
}
