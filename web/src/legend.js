// The legend below the picture. It explains only what the present view can show.

import { actorChip } from "./chips.js";
import { byId, htmlElement } from "./dom.js";

/** The looks of events, which the colours of relations cover while an event is selected. */
const EVENT_LOOKS = ["event", "private"];
/** The looks that a Hasse diagram has, with no conditions in it. */
const HASSE_LOOKS = [...EVENT_LOOKS, "cutoff", "companion", "conflict"];
/**
 * How a view shows the cut.
 * @type {Partial<Record<ViewName, string[]>>}
 */
const CUT_MARKS = { net: ["token"], lanes: ["cut"] };

/**
 * @param {Sheet} sheet
 * @param {ViewName} view
 * @param {number | null} selectedEvent
 */
export function showLegend(sheet, view, selectedEvent) {
  const entries = [];
  for (const item of legendItems(sheet, view, selectedEvent)) {
    entries.push(legendEntry(sheet.game, item));
  }

  const legend = byId("legend");
  legend.classList.toggle("tinted", sheet.legend.some(isTint));
  legend.replaceChildren(...entries);
}

/**
 * A key and its meaning, or the chip of the actor that the item names.
 * @param {GameData | null} data
 * @param {LegendItem} item
 */
function legendEntry(data, item) {
  if (data && isTint(item)) {
    const actor = data.actors.findIndex(({ name }) => name === item.meaning);
    if (actor >= 0) {
      return actorChip(data, actor);
    }
  }
  return htmlElement("span", "", htmlElement("i", `key ${item.look}`), item.meaning);
}

/** @param {LegendItem} item */
function isTint({ look }) {
  return look.startsWith("tint");
}

/**
 * @param {Sheet} sheet
 * @param {ViewName} view
 * @param {number | null} selectedEvent
 * @returns {LegendItem[]}
 */
function legendItems({ game, legend }, view, selectedEvent) {
  if (!game) {
    return legend;
  }
  const tints = legend.filter(isTint);
  const lanes = view === "lanes" ? game.lanes : null;
  const looks = lanes?.legend ?? legend.filter((item) => !isTint(item));
  if (view === "links") {
    return [...linkLegend(game.words), ...tints];
  }

  // These are the page's own looks, and each is named by what it means.
  const states = [...(CUT_MARKS[view] ?? []), "enabled", "fired"];
  let drawn = view === "hasse" ? looks.filter(({ look }) => HASSE_LOOKS.includes(look)) : looks;
  if (selectedEvent !== null) {
    states.push("cause", "effect", "concurrent");
    if (game.branches) {
      states.push("conflicting");
    }
    drawn = drawn.filter(({ look }) => !EVENT_LOOKS.includes(look));
  }
  const own = states.map((state) => ({ look: state, meaning: state }));
  // Lanes have their actors as headings.
  return [...own, ...drawn, ...(lanes ? [] : tints)];
}

/**
 * @param {Words} words
 * @returns {LegendItem[]}
 */
function linkLegend(words) {
  const hasNames = words.token === "Molecule";
  return [
    { look: "event", meaning: words.link },
    ...(hasNames ? [{ look: "private", meaning: "private channel" }] : []),
    { look: "sent", meaning: "made or sent by the last event" },
  ];
}
