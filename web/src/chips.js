// Chips: the small buttons that stand for events beside the picture.

import { htmlElement } from "./dom.js";
import { eventId } from "./ids.js";
import { shorten } from "./text.js";

/** How many characters of its event's caption a chip shows. */
const CAPTION_LENGTH = 18;
/** How many chips one list shows before it only counts the rest. */
const MAX_LISTED_CHIPS = 8;

/**
 * @param {GameData} data
 * @param {number} event
 * @param {string} state Its classes.
 */
export function eventChip(data, event, state = "") {
  const id = eventId(event);
  const caption = shorten(data.events[event].caption, CAPTION_LENGTH);

  const chip = htmlElement("button", `chip ${state}`, htmlElement("small", "", id), caption);
  chip.dataset.id = id;
  return chip;
}

/**
 * @param {GameData} data
 * @param {number[]} events
 * @param {string} state The classes of each chip.
 * @returns {Content[]}
 */
export function chipList(data, events, state = "") {
  if (events.length === 0) {
    return ["none"];
  }

  const chips = events.slice(0, MAX_LISTED_CHIPS).map((event) => eventChip(data, event, state));
  if (events.length > MAX_LISTED_CHIPS) {
    return [...chips, `and ${events.length - MAX_LISTED_CHIPS} more`];
  }
  return chips;
}
