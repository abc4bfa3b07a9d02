// The ids of nodes and chips, as their `data-id` attributes hold them: a letter that says what the
// node stands for, and then its number.

const EVENT_LETTER = "e";
const CONDITION_LETTER = "c";
const CUT_LETTER = "k";
const ACTOR_LETTER = "a";
const CHANNEL_LETTER = "n";
const REASON_LETTER = "r";
const LANE_LETTER = "l";
const STATE_LETTER = "s";
const STEP_LETTER = "i";
const PLACE_LETTER = "p";
const TRANSITION_LETTER = "t";

/** The id of the sentence that says what a witness shows. */
export const CLAIM_ID = "w";

/** @param {number} event */
export function eventId(event) {
  return `${EVENT_LETTER}${event}`;
}

/** @param {number} condition */
export function conditionId(condition) {
  return `${CONDITION_LETTER}${condition}`;
}

/** @param {number} place */
export function placeId(place) {
  return `${PLACE_LETTER}${place}`;
}

/** @param {number} transition */
export function transitionId(transition) {
  return `${TRANSITION_LETTER}${transition}`;
}

/** @param {string} id */
export function isPlaceId(id) {
  return id[0] === PLACE_LETTER;
}

/** @param {string} id */
export function isTransitionId(id) {
  return id[0] === TRANSITION_LETTER;
}

/** @param {number} actor */
export function actorId(actor) {
  return `${ACTOR_LETTER}${actor}`;
}

/** @param {number} molecule */
export function moleculeId(molecule) {
  return `m${molecule}`;
}

/** @param {number} channel */
export function channelId(channel) {
  return `${CHANNEL_LETTER}${channel}`;
}

/** @param {number} reason Its place among the sentences that say why the run is stuck. */
export function reasonId(reason) {
  return `${REASON_LETTER}${reason}`;
}

/** @param {number} cut Its place among those of the lattice. */
export function cutId(cut) {
  return `${CUT_LETTER}${cut}`;
}

/** @param {number} lane */
export function laneId(lane) {
  return `${LANE_LETTER}${lane}`;
}

/** @param {number | null} state No node has the id of none. */
export function stateId(state) {
  return `${STATE_LETTER}${state}`;
}

/** @param {number | null} edge Its place among those of the state graph. */
export function edgeId(edge) {
  return `t${edge}`;
}

/**
 * A step that the run did not take has no number, so its id holds what is needed to show it.
 * @param {StepNotTaken} step
 */
export function stepId({ conditions, origins, rival }) {
  return `${STEP_LETTER}${conditions.join("-")}_${origins.join("-")}_${rival ?? ""}`;
}

/** @param {string} id One that `stepId` gave. */
export function stepOf(id) {
  const [conditions, , [rival]] = id
    .slice(1)
    .split("_")
    .map((numbers) => (numbers === "" ? [] : numbers.split("-").map(Number)));
  return { conditions, rival: /** @type {number | undefined} */ (rival) };
}

/** @param {string} id */
export function isStepId(id) {
  return id[0] === STEP_LETTER;
}

/** @param {string} id */
export function isLaneId(id) {
  return id[0] === LANE_LETTER;
}

/** @param {string} id */
export function isStateId(id) {
  return id[0] === STATE_LETTER;
}

/** @param {string} id */
export function isEventId(id) {
  return id[0] === EVENT_LETTER;
}

/** @param {string} id */
export function isConditionId(id) {
  return id[0] === CONDITION_LETTER;
}

/** @param {string} id */
export function isCutId(id) {
  return id[0] === CUT_LETTER;
}

/** @param {string} id */
export function isActorId(id) {
  return id[0] === ACTOR_LETTER;
}

/** @param {string} id */
export function isChannelId(id) {
  return id[0] === CHANNEL_LETTER;
}

/** @param {string} id Whether it is that of a sentence on how the run ends. */
export function isReasonId(id) {
  return id[0] === REASON_LETTER || id === CLAIM_ID;
}

/** @param {string} id */
export function numberOf(id) {
  return Number(id.slice(1));
}
