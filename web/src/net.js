// The order and the conflicts of an occurrence net. It knows nothing of the page.
//
// An event directly causes those that consume a condition that it produced, and those that a test
// puts after it. The past and the future of an event are what these links lead to. Two events that
// consume one condition exclude each other, and effects inherit that conflict. So a configuration
// rules out just the other consumers of what it has consumed, and their futures.

import { isPlaceId, numberOf } from "./ids.js";

/** A word has 2^5 bits. A shift by more than that wraps, and so picks the bit within a word. */
const WORD_SHIFT = 5;

export class OccurrenceNet {
  /** @param {GameData} data */
  constructor(data) {
    mergeAlikeMolecules(data);
    this.data = data;
    /**
     * For each condition, the events that can consume it.
     * @type {number[][]}
     */
    this.consumers = data.conditions.map(() => []);
    /**
     * For each event, its direct causes.
     * @type {number[][]}
     */
    this.causes = data.events.map(() => []);
    /**
     * For each event, its direct effects.
     * @type {number[][]}
     */
    this.effects = data.events.map(() => []);
    /** For each condition, the event that it came to light with, unless it is an initial one. */
    this.arrivals = arrivalsOf(data);
    /** Conditions are of one copy if they came to light together, and one source lent them. */
    this.copyOf = data.conditions.map(({ source }, at) => `${this.arrivals[at]} ${source}`);
    /**
     * For each event, a bit for each that is in its past. It is made when first needed.
     * @type {Uint32Array[] | null}
     */
    this.pasts = null;

    for (let event = 0; event < data.events.length; event++) {
      this.#linkToCauses(event);
    }
  }

  /**
   * The events that cannot happen once these have.
   * @param {Set<number>} configuration
   */
  ruledOut(configuration) {
    const rivals = [];
    for (const event of configuration) {
      for (const condition of this.data.events[event].preset) {
        for (const consumer of this.consumers[condition]) {
          if (!configuration.has(consumer)) {
            rivals.push(consumer);
          }
        }
      }
    }
    return reachable(rivals, this.effects);
  }

  /**
   * How each event stands to one.
   * @param {number} selected
   */
  relationsTo(selected) {
    const past = reachable([selected], this.causes);
    const future = reachable([selected], this.effects);
    const conflicting = this.ruledOut(past);

    /** @type {Relation[]} */
    const relations = [];
    for (let event = 0; event < this.data.events.length; event++) {
      if (event === selected) {
        relations.push("selected");
      } else if (past.has(event)) {
        relations.push("cause");
      } else if (future.has(event)) {
        relations.push("effect");
      } else if (conflicting.has(event)) {
        relations.push("conflicting");
      } else {
        relations.push("concurrent");
      }
    }
    return relations;
  }

  /**
   * An event and its causes, with the conditions that they consume.
   * @param {number} event
   * @returns {NetPart}
   */
  pastOf(event) {
    const events = [...reachable([event], this.causes)];
    return { events, conditions: events.flatMap((cause) => this.data.events[cause].preset) };
  }

  /**
   * Whether one event is another, or a cause of it. It is false if either is missing.
   * @param {number | undefined} early
   * @param {number | undefined} late
   */
  leadsTo(early, late) {
    if (early === undefined || late === undefined || early > late) {
      return false;
    }
    this.pasts ??= pastsAsBits(this.causes);
    return (this.pasts[late][early >> WORD_SHIFT] & (1 << early)) !== 0;
  }

  /** @param {number} event */
  #linkToCauses(event) {
    for (const condition of this.data.events[event].preset) {
      this.consumers[condition].push(event);

      const { producer } = this.data.conditions[condition];
      if (producer !== null && !this.causes[event].includes(producer)) {
        this.causes[event].push(producer);
        this.effects[producer].push(event);
      }
    }
    for (const earlier of this.data.events[event].after) {
      this.causes[event].push(earlier.event);
      this.effects[earlier.event].push(event);
    }
  }
}

/**
 * Gives molecules that are written alike one number, since a reader cannot tell them apart.
 * @param {GameData} data
 */
function mergeAlikeMolecules({ molecules, conditions }) {
  /** @type {Map<string, number>} */
  const lastWithText = new Map();
  for (const [molecule, { text }] of molecules.entries()) {
    lastWithText.set(text, molecule);
  }

  for (const condition of conditions) {
    const { text } = molecules[condition.molecule];
    condition.molecule = lastWithText.get(text) ?? condition.molecule;
  }
}

/** @param {number[][]} causes Each event has a higher number than its causes. */
function pastsAsBits(causes) {
  /** @type {Uint32Array[]} */
  const pasts = [];
  for (const [event, direct] of causes.entries()) {
    const past = new Uint32Array((event >> WORD_SHIFT) + 1);
    past[event >> WORD_SHIFT] = 1 << event;
    for (const cause of direct) {
      for (let word = 0; word < pasts[cause].length; word++) {
        past[word] |= pasts[cause][word];
      }
    }
    pasts.push(past);
  }
  return pasts;
}

/** @param {GameData} data */
function arrivalsOf({ events, conditions }) {
  /** @type {(number | undefined)[]} */
  const arrivals = new Array(conditions.length);
  for (const [event, { first }] of events.entries()) {
    arrivals.fill(event, first, events[event + 1]?.first);
  }
  return arrivals;
}

/**
 * The events of a transition of the model's net, or the conditions of one of its places.
 * @param {GameData} data
 * @param {string} id
 * @returns {NetPart}
 */
export function occurrencesOf({ folding }, id) {
  const images = (isPlaceId(id) ? folding?.conditions : folding?.events) ?? [];
  const found = [...images.keys()].filter((at) => images[at] === numberOf(id));
  return isPlaceId(id) ? { events: [], conditions: found } : { events: found, conditions: [] };
}

/**
 * The given events or actors, and all that `links` lead to from them.
 * @param {number[]} starts
 * @param {number[][]} links
 */
export function reachable(starts, links) {
  const found = new Set(starts);
  // A loop over a set also visits what is added on the way.
  for (const member of found) {
    for (const next of links[member]) {
      found.add(next);
    }
  }
  return found;
}
