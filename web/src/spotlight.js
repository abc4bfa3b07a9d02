// Which nodes a search finds, and which a selection singles out. The ids are those of all the
// views, and each picture heeds the ones that it has.

import { actorsNamed, partOfActors } from "./actors.js";
import { CLAIM_ID, conditionId, eventId, moleculeId, numberOf, stepOf } from "./ids.js";
import { isActorId, isChannelId, isLaneId, isReasonId, isStepId } from "./ids.js";
import { isPlaceId, isTransitionId } from "./ids.js";
import { trailOf } from "./names.js";
import { occurrencesOf } from "./net.js";
/** @import { Game } from "./game.js" */

/**
 * The nodes to single out. An event or a condition singles out none, for it is a node itself.
 * @param {Game} game
 * @param {string} selected
 */
export function spotlightOn(game, selected) {
  const number = numberOf(selected);
  if (isActorId(selected)) {
    return nodeIds(game, partOfActors(game.data, [number])).add(selected);
  }
  if (isLaneId(selected)) {
    const actors = game.data.lanes?.actors[number] ?? [];
    return nodeIds(game, partOfActors(game.data, actors)).add(selected);
  }
  if (isPlaceId(selected) || isTransitionId(selected)) {
    return nodeIds(game, occurrencesOf(game.data, selected));
  }
  if (isStepId(selected)) {
    return nodeIds(game, { events: [], conditions: stepOf(selected).conditions });
  }
  if (isChannelId(selected)) {
    return nodeIds(game, trailOf(game.data, number)).add(selected);
  }
  if (isReasonId(selected)) {
    const statement = selected === CLAIM_ID ? game.data.claim : game.data.stuck[number];
    return nodeIds(game, { events: [], conditions: statement?.conditions ?? [] });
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
