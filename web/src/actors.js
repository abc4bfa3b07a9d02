// Which events and conditions are whose. It knows nothing of the page.

import { reachable } from "./net.js";

/**
 * What some actors did and held, together with their copies, and the copies of those.
 * @param {GameData} data
 * @param {number[]} actors
 * @returns {NetPart}
 */
export function partOfActors(data, actors) {
  const family = reachable(actors, childrenOfActors(data));

  const events = [...data.events.keys()].filter((event) => {
    return data.events[event].by.some((actor) => family.has(actor));
  });
  const conditions = [...data.conditions.keys()].filter((condition) => {
    const { actor } = data.conditions[condition];
    return actor !== null && family.has(actor);
  });
  return { events, conditions };
}

/**
 * For each actor, those that came from it.
 * @param {GameData} data
 */
export function childrenOfActors({ actors }) {
  /** @type {number[][]} */
  const children = actors.map(() => []);
  for (const [actor, { parent }] of actors.entries()) {
    if (parent !== null) {
      children[parent].push(actor);
    }
  }
  return children;
}

/**
 * The actors that some conditions belong to, each once.
 * @param {GameData} data
 * @param {number[]} conditions
 */
export function ownersOf(data, conditions) {
  const owners = new Set(conditions.map((condition) => data.conditions[condition].actor));
  return [...owners].filter((actor) => actor !== null);
}

/**
 * The actors whose names hold a text.
 * @param {GameData} data
 * @param {string} wanted In lower case.
 */
export function actorsNamed({ actors }, wanted) {
  return [...actors.keys()].filter((actor) => actors[actor].name.toLowerCase().includes(wanted));
}

/**
 * The class that gives an actor's colour.
 * @param {GameData} data
 * @param {number} actor
 */
export function tintOf({ actors }, actor) {
  return `tint${actors[actor].tint}`;
}
