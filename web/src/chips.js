// Chips: the small buttons that stand for events, actors and private names beside the picture.

import { tintOf } from "./actors.js";
import { htmlElement, keepingFocus } from "./dom.js";
import { actorId, channelId, eventId } from "./ids.js";
import { shorten } from "./text.js";

/** How many characters of its event's caption a chip shows. */
const CAPTION_LENGTH = 18;
/** How many characters of a name a chip shows. */
const NAME_LENGTH = 28;
/** How many chips one list shows before it only counts the rest. */
const MAX_LISTED_CHIPS = 8;
/** How many more a click on that count shows. */
const MORE_CHIPS = 60;

/**
 * @param {GameData} data
 * @param {number} event
 * @param {string} state Its classes.
 */
export function eventChip(data, event, state = "") {
  const id = eventId(event);
  const caption = shorten(data.events[event].caption, CAPTION_LENGTH);
  return chipFor(id, state, htmlElement("small", "", id), caption);
}

/**
 * @param {GameData} data
 * @param {number} actor
 */
export function actorChip(data, actor) {
  const name = shorten(data.actors[actor].name, NAME_LENGTH);
  return chipFor(actorId(actor), `actor ${tintOf(data, actor)}`, name);
}

/**
 * @param {GameData} data
 * @param {number} channel
 * @param {string} state Its classes.
 */
export function nameChip(data, channel, state = "") {
  const name = shorten(data.channels[channel].name, NAME_LENGTH);
  return chipFor(channelId(channel), `private ${state}`, name);
}

/**
 * @param {GameData} data
 * @param {number[]} events
 * @param {string} state The classes of each chip.
 */
export function chipList(data, events, state = "") {
  if (events.length === 0) {
    return ["none"];
  }
  return firstFew(events, (event) => eventChip(data, event, state));
}

/**
 * @param {GameData} data
 * @param {number[]} actors
 */
export function actorChips(data, actors) {
  return firstFew(actors, (actor) => actorChip(data, actor));
}

/**
 * Shows the first items of a list, and a button that counts the rest and shows more.
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => Content} show
 * @returns {Content[]}
 */
export function firstFew(items, show, count = MAX_LISTED_CHIPS) {
  const shown = items.slice(0, count).map(show);
  if (items.length > count) {
    const more = htmlElement("button", "more", `and ${items.length - count} more`);
    more.addEventListener("click", () => {
      keepingFocus(() => more.replaceWith(...firstFew(items.slice(count), show, MORE_CHIPS)));
    });
    shown.push(more);
  }
  return shown;
}

/**
 * @param {string} id What a click on it selects.
 * @param {string} state Its classes.
 * @param {...Content} label
 */
function chipFor(id, state, ...label) {
  const chip = htmlElement("button", `chip ${state}`, ...label);
  chip.dataset.id = id;
  return chip;
}
