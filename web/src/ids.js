// The ids of nodes and chips, as their `data-id` attributes hold them: a letter that says what the
// node stands for, and then its number.

const EVENT_LETTER = "e";
const CONDITION_LETTER = "c";
const CUT_LETTER = "k";
const ACTOR_LETTER = "a";
const CHANNEL_LETTER = "n";
const REASON_LETTER = "r";

/** @param {number} event */
export function eventId(event) {
  return `${EVENT_LETTER}${event}`;
}

/** @param {number} condition */
export function conditionId(condition) {
  return `${CONDITION_LETTER}${condition}`;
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

/** @param {string} id */
export function isReasonId(id) {
  return id[0] === REASON_LETTER;
}

/** @param {string} id */
export function numberOf(id) {
  return Number(id.slice(1));
}
