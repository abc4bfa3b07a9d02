// The token game on a Petri net, and the run that it makes. It knows nothing of the page.
//
// A transition takes the oldest tokens, which leaves the run as concurrent as it can be. Events
// that share no token are ordered as in src/semantics/precedence.rs: those that test a place and
// those that change its count fall into phases, and each phase comes after the one before.

/** Up to this many tokens that come together are a condition each. More share one. */
const SINGLE_TOKENS = 4;

/**
 * @typedef {object} PlayedCondition
 * @property {number} place
 * @property {number | null} producer
 * @property {number} count How many tokens it stands for. `Infinity` is ω.
 * @property {number} left How many of them are still there.
 */

/**
 * @typedef {object} PlayedEvent
 * @property {number} transition
 * @property {{condition: number, count: number}[]} takes
 * @property {number[]} gives
 * @property {number[]} after The events that come before it though they give it no token.
 */

/** @typedef {{event: number, tests: boolean, changes: boolean}} Contact */

export class Play {
  /** @param {Rules} rules */
  constructor(rules) {
    this.rules = rules;
    /** @type {PlayedCondition[]} */
    this.conditions = [];
    /** @type {PlayedEvent[]} */
    this.events = [];
    /**
     * For each place, all the conditions that it has had, oldest first.
     * @type {number[][]}
     */
    this.pools = rules.places.map(() => []);
    this.counts = rules.places.map(() => 0);
    /**
     * For each place that some transition tests, the events that have tested or changed it.
     * @type {Map<number, Contact[]>}
     */
    this.contacts = new Map();

    for (const { place } of rules.transitions.flatMap(({ arcs }) => arcs).filter(isTestArc)) {
      this.contacts.set(place, []);
    }
    for (const [place, { tokens }] of rules.places.entries()) {
      this.#give(place, tokens ?? Infinity, null);
    }
    this.initialConditions = [...this.conditions.keys()];
  }

  /** @param {number} transition */
  isEnabled(transition) {
    return this.rules.transitions[transition].arcs.every((arc) => this.allows(arc));
  }

  /** @param {BoardArc} arc */
  allows({ kind, place, weight }) {
    const hasWeight = this.counts[place] >= (weight ?? Infinity);
    return kind === "inhibitor" ? !hasWeight : hasWeight || kind === "output" || kind === "reset";
  }

  enabled() {
    return [...this.rules.transitions.keys()].filter((transition) => this.isEnabled(transition));
  }

  /** @param {number} transition One that is enabled. */
  fire(transition) {
    const { arcs } = this.rules.transitions[transition];
    const before = new Map(arcs.map(({ place }) => [place, this.counts[place]]));
    /** @type {PlayedEvent} */
    const event = { transition, takes: [], gives: [], after: [] };
    const number = this.events.push(event) - 1;

    // Outputs come last among the arcs.
    for (const { kind, place, weight } of arcs) {
      if (kind === "input" || kind === "reset") {
        this.#take(event, place, kind === "reset" ? this.counts[place] : (weight ?? 1));
      } else if (kind === "output") {
        this.#giveOutput(number, place, weight ?? Infinity);
      }
    }
    for (const [place, count] of before) {
      const tests = arcs.some((arc) => arc.place === place && isTestArc(arc));
      this.#touch(place, { event: number, tests, changes: count !== this.counts[place] });
    }
  }

  undo() {
    const event = this.events.pop();
    if (!event) {
      return;
    }
    for (const { place } of this.conditions.splice(this.conditions.length - event.gives.length)) {
      this.pools[place].pop();
    }
    for (const { condition, count } of event.takes) {
      this.conditions[condition].left += count;
    }
    for (const { place } of this.rules.transitions[event.transition].arcs) {
      this.counts[place] = 0;
      for (const condition of this.pools[place]) {
        this.counts[place] += this.conditions[condition].left;
      }
      const contacts = this.contacts.get(place) ?? [];
      if (contacts[contacts.length - 1]?.event === this.events.length) {
        contacts.pop();
      }
    }
  }

  /**
   * The events that made the tokens of one.
   * @param {number} event
   */
  producersOf(event) {
    const taken = this.events[event].takes.map(({ condition }) => this.conditions[condition]);
    return [...new Set(taken.flatMap(({ producer }) => producer ?? []))];
  }

  /** For each event, its direct causes. */
  causes() {
    return this.events.map(({ after }, event) => [...this.producersOf(event), ...after]);
  }

  /** Whether the marking is a proper end. `null` if the page cannot tell. */
  isFinal() {
    const { places, endings } = this.rules;
    const marking = [...this.counts.entries()].filter(([at, count]) => {
      return count > 0 && !places[at].is_room;
    });
    if (marking.length === 0) {
      return true;
    }
    return endings?.some((ending) => ending.join() === marking.join()) ?? null;
  }

  /** The game as `mpi-sim replay` reads it. */
  trace() {
    const { places, transitions, model } = this.rules;
    const rows = [];
    for (const event of this.events) {
      const takes = event.takes.map(({ condition, count }) => {
        const { place, producer } = this.conditions[condition];
        return { place: places[place].id, from: producer, count };
      });
      rows.push(`\n    ${JSON.stringify({ transition: transitions[event.transition].id, takes })}`);
    }
    return `{\n  "version": 1,\n  "played": [${rows.join(",")}\n  ],\n  "model": ${model}\n}\n`;
  }

  /**
   * @param {number} event
   * @param {number} place
   * @param {number} weight
   */
  #giveOutput(event, place, weight) {
    const { transition, takes, gives } = this.events[event];
    let own = weight;
    for (const spare of this.rules.transitions[transition].spare) {
      if (spare.place === place) {
        const taken = takes.map(({ condition }) => this.conditions[condition]);
        const producer = taken.find((lender) => lender.place === spare.lender)?.producer ?? null;
        gives.push(...this.#give(place, spare.count ?? Infinity, producer));
        own = spare.count === null ? 0 : own - spare.count;
      }
    }
    gives.push(...this.#give(place, own, event));
  }

  /**
   * @param {number} place
   * @param {number} count
   * @param {number | null} producer
   */
  #give(place, count, producer) {
    const made = [];
    for (const share of count <= SINGLE_TOKENS ? new Array(count).fill(1) : [count]) {
      made.push(this.conditions.push({ place, producer, count: share, left: share }) - 1);
    }
    this.pools[place].push(...made);
    this.counts[place] += count;
    return made;
  }

  /**
   * Where a place has ω tokens, those are taken.
   * @param {PlayedEvent} event
   * @param {number} place
   * @param {number} wanted
   */
  #take(event, place, wanted) {
    const least = this.counts[place] === Infinity ? Infinity : 1;
    let lacking = wanted;
    for (const condition of this.pools[place]) {
      const there = this.conditions[condition];
      if (lacking > 0 && there.left >= least) {
        const count = Math.min(lacking, there.left);
        there.left -= count;
        lacking -= count;
        event.takes.push({ condition, count });
      }
    }
    this.counts[place] -= wanted;
  }

  /**
   * Puts an event after the last events of the phase before its own.
   * @param {number} place
   * @param {Contact} own
   */
  #touch(place, own) {
    const contacts = this.contacts.get(place);
    if (!contacts || !(own.tests || own.changes)) {
      return;
    }
    const start = phaseStart(contacts, contacts.push(own) - 1);
    const producers = this.producersOf(own.event);
    if (start === 0 || contacts.slice(start).some(({ event }) => producers.includes(event))) {
      return;
    }

    const before = contacts.slice(phaseStart(contacts, start - 1), start).map(({ event }) => event);
    const { after } = this.events[own.event];
    const known = new Set([...before.flatMap((event) => this.producersOf(event)), ...producers]);
    after.push(...before.filter((event) => !known.has(event) && !after.includes(event)));
  }
}

/** @param {BoardArc} arc */
function isTestArc({ kind }) {
  return kind !== "input" && kind !== "output";
}

/**
 * Where the phase of a contact starts.
 * @param {Contact[]} contacts
 * @param {number} position
 */
function phaseStart(contacts, position) {
  const own = contacts[position];
  let start = position;
  while (start > 0 && own.tests !== own.changes) {
    const { tests, changes } = contacts[start - 1];
    if (tests !== own.tests || changes !== own.changes) {
      break;
    }
    start -= 1;
  }
  return start;
}
