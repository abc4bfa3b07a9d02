// Which nodes a search finds, and which a selection singles out. The ids are those of all three
// views, and each picture heeds the ones that it has.

import { actorsNamed, partOfActors } from "./actors.js";
import { conditionId, eventId, moleculeId, numberOf } from "./ids.js";
import { isActorId, isChannelId, isReasonId } from "./ids.js";
import { trailOf } from "./names.js";
/** @import { Game } from "./game.js" */

/**
 * The nodes to single out. An event or a condition singles out none, for it is a node itself.
 * @param {Game} game
 * @param {string} selected
 */
export function spotlightOn(game, selected) {
  const number = numberOf(selected);
  if (isActorId(selected)) {
    return nodeIds(game, partOfActors(game.data, [number]));
  }
  if (isChannelId(selected)) {
    return nodeIds(game, trailOf(game.data, number)).add(selected);
  }
  if (isReasonId(selected)) {
    return nodeIds(game, { events: [], conditions: game.data.stuck[number].conditions });
  }
  return null;
}

/**
 * The nodes of the actors whose names hold a text.
 * @param {Game} game
 * @param {string} wanted In lower case.
 */
export function nodesOfActorsNamed(game, wanted) {
  return nodeIds(game, partOfActors(game.data, actorsNamed(game.data, wanted)));
}

/**
 * @param {Game} game
 * @param {NetPart} part
 */
export function nodeIds(game, { events, conditions }) {
  const ids = new Set(events.map(eventId));
  for (const condition of conditions) {
    ids.add(conditionId(condition));
    if (game.isMarked(condition)) {
      ids.add(moleculeId(game.data.conditions[condition].molecule));
    }
  }
  return ids;
}
