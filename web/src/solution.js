// The solution at the game's present cut.
//
// It is not just the marked conditions. A condition that a replication lent is marked as soon as
// the replication is, but a copy that nothing has touched yet is still inside its replication. So a
// lent condition counts only once its copy is open: when one of the copy's conditions has been
// consumed, or has itself lent a copy that is open. A source has a lower number than what it lends,
// so one pass from the last condition to the first finds every open copy.

/** @import { Game } from "./game.js" */

/**
 * The molecules at the cut, in the order of their first conditions.
 * @param {Game} game
 * @returns {SolutionEntry[]}
 */
export function solutionAtCut(game) {
  const { conditions } = game.data;
  const open = openCopies(game);

  /** @type {Map<number, SolutionEntry>} */
  const entries = new Map();
  for (let condition = 0; condition < conditions.length; condition++) {
    if (!game.isMarked(condition)) {
      continue;
    }
    const { molecule, source } = conditions[condition];
    if (source === null || open.has(game.net.copyOf[condition])) {
      const entry = entries.get(molecule) ?? { molecule, conditions: [] };
      entry.conditions.push(condition);
      entries.set(molecule, entry);
    }
  }
  return [...entries.values()];
}

/** @param {Game} game */
function openCopies(game) {
  const { conditions } = game.data;
  const { copyOf } = game.net;

  /** @type {Set<string>} */
  const open = new Set();
  for (let condition = conditions.length - 1; condition >= 0; condition--) {
    const { source } = conditions[condition];
    if (source !== null && (game.isConsumed(condition) || open.has(copyOf[condition]))) {
      open.add(copyOf[condition]);
      open.add(copyOf[source]);
    }
  }
  return open;
}
