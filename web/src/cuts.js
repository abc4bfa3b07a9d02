// The cuts near the present one. It knows nothing of the page.
//
// A run can have exponentially many. So only a few levels of their lattice are worked out, from a
// cut a little back along the interleaving, and on each level only those nearest to that path.

/** @import { Game } from "./game.js" */

/** A run of up to this many events has all its levels. */
const WHOLE_LEVELS = 8;
/** A longer one has this many before the present cut, and as many after it. */
const NEAR_LEVELS = 3;
const MAX_CUTS_PER_LEVEL = 9;
const UNPLACED = { x: 0, y: 0 };

/**
 * @typedef {object} NearCut
 * @property {number[]} added Its events beyond those of the first cut, each after its causes.
 * @property {number[]} enabled
 * @property {number} distance It is least for the cut that the interleaving passes.
 * @property {{from: NearCut, event: number}[]} arrivals
 * @property {Point} place Where it is drawn.
 */

/**
 * @typedef {object} NearCuts
 * @property {number[]} base The events of the first cut.
 * @property {NearCut[][]} levels The first cut of each is on the interleaving.
 * @property {boolean} isWhole
 */

/**
 * @param {Game} game
 * @returns {NearCuts}
 */
export function cutsNear({ order, position, net }) {
  const depth = order.length <= WHOLE_LEVELS ? order.length : 2 * NEAR_LEVELS;
  const start = Math.max(0, Math.min(position - NEAR_LEVELS, order.length - depth));
  const turns = new Map(order.map((event, turn) => [event, turn]));
  const base = new Set(order.slice(0, start));
  /**
   * @param {number} event
   * @param {number[]} added
   */
  function isReady(event, added) {
    return net.causes[event].every((cause) => base.has(cause) || added.includes(cause));
  }

  const enabled = order.slice(start).filter((event) => isReady(event, []));
  /** @type {NearCut[][]} */
  const levels = [[{ added: [], enabled, distance: 0, arrivals: [], place: UNPLACED }]];
  let isWhole = depth === order.length;
  while (levels.length <= depth) {
    const next = nextLevel(levels[levels.length - 1], turns);
    isWhole &&= next.length <= MAX_CUTS_PER_LEVEL;

    const kept = next.slice(0, MAX_CUTS_PER_LEVEL);
    for (const cut of kept) {
      const [{ from, event }] = cut.arrivals;
      const opened = net.effects[event].filter((effect) => isReady(effect, cut.added));
      cut.enabled = [...from.enabled.filter((other) => other !== event), ...opened];
    }
    levels.push(kept);
  }
  return { base: [...base], levels, isWhole };
}

/**
 * The cuts one event further, the nearest first. They do not know what they enable yet.
 * @param {NearCut[]} level
 * @param {Map<number, number>} turns Each event's place in the interleaving.
 */
function nextLevel(level, turns) {
  /** @type {Map<string, NearCut>} */
  const cuts = new Map();
  for (const from of level) {
    for (const event of from.enabled) {
      const added = [...from.added, event];
      const key = [...added].sort().join();
      const distance = from.distance + (turns.get(event) ?? 0);
      const cut = cuts.get(key) ?? { added, enabled: [], distance, arrivals: [], place: UNPLACED };
      cut.arrivals.push({ from, event });
      cuts.set(key, cut);
    }
  }
  return [...cuts.values()].sort((first, second) => first.distance - second.distance);
}
