// What the panel says of whatever is selected.

import { childrenOfActors, ownersOf, partOfActors } from "./actors.js";
import { stepButtons } from "./alternatives.js";
import { actorChip, actorChips, chipList, eventChip, firstFew, nameChip } from "./chips.js";
import { byId, htmlElement } from "./dom.js";
import { eventId, isPlaceId, isTransitionId, numberOf } from "./ids.js";
import { isActorId, isChannelId, isConditionId, isEventId, isLaneId } from "./ids.js";
import { privateNamesOf, trailOf } from "./names.js";
import { occurrencesOf, reachable } from "./net.js";
import { shorten } from "./text.js";
/** @import { Lesson } from "./names.js" */
/** @import { OccurrenceNet } from "./net.js" */

const SELECTION_HINT =
  "Click a glowing event to fire it. " +
  "Click any other, or shift-click, to see its causes and effects.";

/** Where viewer.css puts the panel below the picture. */
const NARROW_WINDOW = "(max-width: 820px)";

/** How many of the conditions that an event consumes are listed, each with its cause. */
const MAX_LISTED_PRESET = 60;
/** How many characters of a molecule, a name or a line are shown. */
const CODE_LENGTH = 600;

/**
 * One row of the description. It is left out if it has no content.
 * @typedef {object} Fact
 * @property {string} name
 * @property {Content[]} content
 */

/**
 * What is known of the selection, if it is an event.
 * @typedef {object} EventContext
 * @property {Relation[]} relations
 * @property {StepsNotTaken | null} rivals
 */

/**
 * @param {GameData} data
 * @param {string} id
 */
export function canDescribe(data, id) {
  if (isChannelId(id)) {
    return data.channels[numberOf(id)].private;
  }
  if (isLaneId(id)) {
    return data.lanes?.actors[numberOf(id)] !== undefined;
  }
  if (isPlaceId(id) || isTransitionId(id)) {
    return data.folding !== null;
  }
  return isEventId(id) || isConditionId(id) || isActorId(id);
}

/**
 * @param {OccurrenceNet} net
 * @param {string | null} selected
 * @param {EventContext} context
 */
export function showSelection(net, selected, context) {
  const section = byId("selection");
  if (selected === null || !canDescribe(net.data, selected)) {
    section.replaceChildren(htmlElement("p", "hint", SELECTION_HINT));
  } else {
    section.replaceChildren(factList(factsAbout(net, selected, context)));
  }
}

/** Scrolls to the description, if the panel is below the picture. */
export function revealSelection() {
  if (matchMedia(NARROW_WINDOW).matches) {
    byId("selection").parentElement?.scrollIntoView({ block: "nearest" });
  }
}

/**
 * @param {OccurrenceNet} net
 * @param {string} selected
 * @param {EventContext} context
 */
function factsAbout(net, selected, { relations, rivals }) {
  const number = numberOf(selected);
  if (isConditionId(selected)) {
    return conditionFacts(net, number);
  }
  if (isActorId(selected)) {
    return actorFacts(net.data, number);
  }
  if (isLaneId(selected)) {
    return laneFacts(net.data, number);
  }
  if (isPlaceId(selected) || isTransitionId(selected)) {
    return boardFacts(net, selected);
  }
  if (isChannelId(selected)) {
    return nameFacts(net.data, number);
  }
  return [
    ...eventFacts(net.data, number),
    ...rivalFacts(net.data, rivals),
    ...relationFacts(net, number, relations),
    ...sourceFacts(net.data, number),
  ];
}

/** @param {Fact[]} facts */
function factList(facts) {
  const list = htmlElement("dl", "");
  for (const { name, content } of facts) {
    if (content.length > 0) {
      list.append(htmlElement("dt", "", name), htmlElement("dd", "", ...content));
    }
  }
  return list;
}

/**
 * @param {OccurrenceNet} net
 * @param {number} condition
 * @returns {Fact[]}
 */
function conditionFacts({ data, consumers }, condition) {
  const { producer, call } = data.conditions[condition];
  return [
    { name: data.words.token, content: [moleculeCode(data, condition)] },
    { name: "Belongs to", content: actorChips(data, ownersOf(data, [condition])) },
    { name: "At the call", content: call === undefined ? [] : [codeBlock(call)] },
    { name: "Made by", content: [producer === null ? "the start" : eventChip(data, producer)] },
    { name: "Taken by", content: chipList(data, consumers[condition]) },
    { name: "Follow", content: privateNameChips(data, [condition]) },
  ];
}

/**
 * @param {OccurrenceNet} net
 * @param {string} id That of a place or a transition of the model's net.
 * @returns {Fact[]}
 */
function boardFacts({ data, consumers }, id) {
  const { events, conditions } = occurrencesOf(data, id);
  if (!isPlaceId(id)) {
    return [{ name: "It fires as", content: chipList(data, events) }];
  }
  const producers = new Set(conditions.flatMap((at) => data.conditions[at].producer ?? []));
  const takers = new Set(conditions.flatMap((at) => consumers[at]));
  return [
    { name: "Marked by", content: chipList(data, [...producers]) },
    { name: "Taken by", content: chipList(data, [...takers]) },
  ];
}

/**
 * @param {GameData} data
 * @param {number} actor
 * @returns {Fact[]}
 */
function actorFacts(data, actor) {
  const { parent } = data.actors[actor];
  return [
    { name: "Actor", content: [actorChip(data, actor)] },
    { name: "Comes from", content: parent === null ? [] : [actorChip(data, parent)] },
    { name: "Starts", content: actorChips(data, childrenOfActors(data)[actor]) },
    { name: "Events", content: chipList(data, partOfActors(data, [actor]).events) },
  ];
}

/**
 * @param {GameData} data
 * @param {number} lane
 * @returns {Fact[]}
 */
function laneFacts(data, lane) {
  const actors = data.lanes?.actors[lane] ?? [];
  return [
    { name: "In this lane", content: actorChips(data, actors) },
    { name: "Events", content: chipList(data, partOfActors(data, actors).events) },
  ];
}

/**
 * @param {GameData} data
 * @param {StepsNotTaken | null} rivals
 * @returns {Fact[]}
 */
function rivalFacts(data, rivals) {
  if (rivals === null) {
    return [];
  }
  const hasNone = rivals.isWhole && rivals.steps.length === 0;
  const content = hasNone ? ["nothing else wanted its tokens"] : stepButtons(data, rivals, null);
  return [{ name: "Rivals", content }];
}

/**
 * @param {GameData} data
 * @param {number} channel A private one.
 * @returns {Fact[]}
 */
function nameFacts(data, channel) {
  const { firstKnowers, lessons, uses } = trailOf(data, channel);
  const learners = firstFew(lessons, (lesson) => lessonRow(data, lesson));
  return [
    { name: "Private name", content: [nameChip(data, channel, "selected")] },
    { name: "Made", content: firstKnowers.length > 0 ? birthplace(data, firstKnowers) : [] },
    { name: "Learnt by", content: lessons.length > 0 ? learners : ["no one else"] },
    { name: "Used in", content: chipList(data, uses) },
  ];
}

/**
 * @param {GameData} data
 * @param {number[]} firstKnowers
 * @returns {Content[]}
 */
function birthplace(data, firstKnowers) {
  const { producer, source } = data.conditions[firstKnowers[0]];
  const makers = actorChips(data, ownersOf(data, firstKnowers));
  const who = makers.length > 0 ? ["by", ...makers] : [];

  if (source !== null) {
    return [...who, "in a copy of", moleculeCode(data, source)];
  }
  return producer === null ? [...who, "at the start"] : [...who, "at", eventChip(data, producer)];
}

/**
 * @param {GameData} data
 * @param {Lesson} lesson
 */
function lessonRow(data, { event, learner }) {
  const { actor } = data.conditions[learner];
  const when = ["at", eventChip(data, event)];
  if (actor === null) {
    return htmlElement("div", "row", moleculeCode(data, learner), ...when);
  }

  const teacher = actorChip(data, data.events[event].by[0]);
  return htmlElement("div", "row", actorChip(data, actor), "from", teacher, ...when);
}

/**
 * @param {GameData} data
 * @param {number[]} conditions
 */
function privateNameChips(data, conditions) {
  return firstFew(privateNamesOf(data, conditions), (name) => nameChip(data, name));
}

/**
 * @param {GameData} data
 * @param {number} event
 */
function eventFacts(data, event) {
  const { channel, preset, after, sent, companion } = data.events[event];
  const isPrivate = channel !== null && data.channels[channel].private;
  const chip = eventChip(data, event, "selected");
  const taken = preset.slice(0, MAX_LISTED_PRESET);

  /** @type {Fact[]} */
  const facts = [
    { name: "Event", content: [chip, isPrivate ? "on a private channel" : ""] },
    { name: "By", content: participants(data, event) },
    { name: "Passes", content: sent.map((name) => channelCode(data.channels[name])) },
    { name: "Because", content: taken.map((condition) => directCauseRow(data, condition)) },
    { name: "After", content: firstFew(after, (earlier) => earlierRow(data, earlier)) },
    { name: "Follow", content: privateNameChips(data, taken) },
  ];
  const alike = data.lanes?.steps.find(({ events }) => events.includes(event))?.events ?? [];
  if (alike.length > 1) {
    const others = alike.filter((other) => other !== event);
    facts.push({ name: "Folded with", content: chipList(data, others) });
  }
  if (companion !== null) {
    facts.push({ name: "Cut-off", content: ["same state as ", companionName(data, companion)] });
  }
  return facts;
}

/**
 * @param {GameData} data
 * @param {Earlier} earlier
 */
function earlierRow(data, { event, place }) {
  const reason = `since one of them tests ${place}, and the other changes it`;
  return htmlElement("div", "row", eventChip(data, event, "cause"), reason);
}

/**
 * Says which event gave a condition, and to whom.
 * @param {GameData} data
 * @param {number} condition
 */
function directCauseRow(data, condition) {
  const { producer } = data.conditions[condition];
  const cause = producer === null ? "the start " : eventChip(data, producer, "cause");
  const owner = actorChips(data, ownersOf(data, [condition]));
  return htmlElement("div", "row", cause, "gave", ...owner, moleculeCode(data, condition));
}

/**
 * @param {GameData} data
 * @param {number} event
 * @returns {Fact[]}
 */
function sourceFacts(data, event) {
  // The sender and the receiver may stand on one line.
  const lines = [...new Set(data.events[event].lines)];
  return lines.map((line) => ({ name: `Line ${line}`, content: [codeBlock(data.lines[line])] }));
}

/**
 * The sender and the receiver, with an arrow between them, or the one actor of a silent step.
 * @param {GameData} data
 * @param {number} event
 */
function participants(data, event) {
  const chips = actorChips(data, data.events[event].by);
  return chips.length === 2 ? [chips[0], "→", chips[1]] : chips;
}

/**
 * @param {GameData} data
 * @param {Companion} companion
 * @returns {Content}
 */
function companionName(data, companion) {
  if (companion === "start") {
    return "the start";
  }
  // A page holds only the first events of a large prefix.
  const isOnPage = companion.event < data.events.length;
  return isOnPage ? eventChip(data, companion.event) : eventId(companion.event);
}

/**
 * The direct causes have rows of their own, so they are left out here.
 * @param {OccurrenceNet} net
 * @param {number} event
 * @param {Relation[]} relations
 * @returns {Fact[]}
 */
function relationFacts({ data, causes, effects }, event, relations) {
  // These come in the order of their distance, after the event itself.
  const past = [...reachable([event], causes)].slice(1);
  const future = [...reachable([event], effects)].slice(1);
  const earlier = past.slice(causes[event].length);

  const facts = [
    { name: "Before that", content: earlier.length > 0 ? chipList(data, earlier, "cause") : [] },
    { name: "Effects", content: chipList(data, future, "effect") },
    { name: "Concurrent", content: relatedChips(data, relations, "concurrent") },
  ];
  if (data.branches) {
    facts.push({ name: "In conflict", content: relatedChips(data, relations, "conflicting") });
  }
  return facts;
}

/**
 * @param {GameData} data
 * @param {Relation[]} relations
 * @param {Relation} wanted
 */
function relatedChips(data, relations, wanted) {
  const events = [...relations.keys()].filter((event) => relations[event] === wanted);
  return chipList(data, events, wanted);
}

/**
 * @param {GameData} data
 * @param {number} condition
 */
function moleculeCode(data, condition) {
  const { molecule } = data.conditions[condition];
  return codeBlock(data.molecules[molecule].text);
}

/** @param {Channel} channel */
function channelCode(channel) {
  return codeBlock(channel.private ? `${channel.name} (private)` : channel.name);
}

/** @param {string} text */
function codeBlock(text) {
  return htmlElement("code", "", shorten(text, CODE_LENGTH));
}
