// The token game on an occurrence net. It knows nothing of the page.
//
// The game always holds one whole interleaving, `order`, and a position in it: the events before
// the position have fired, and the rest are a plan. Stepping forwards and back only moves the
// position. Firing some other event puts it at the position and lays the plan out anew, keeping as
// much of the old one as can still happen.
//
// In an occurrence net a condition is produced at most once and, in one play, consumed at most
// once. So a flag for each event and each condition gives the marking, and clearing an event's
// flags undoes it.

/** @import { OccurrenceNet } from "./net.js" */

/** How often to draw an interleaving before giving up, for there may be no other to find. */
const SHUFFLE_ATTEMPTS = 40;

export class Game {
  /** @param {OccurrenceNet} net */
  constructor(net) {
    this.net = net;
    this.data = net.data;
    /**
     * The interleaving being played. Its first `position` events have fired.
     * @type {number[]}
     */
    this.order = [];
    this.position = 0;
    /** For each event, 1 if it has fired. */
    this.fired = new Uint8Array(this.data.events.length);
    /** For each condition, 1 if an event has consumed it. */
    this.consumed = new Uint8Array(this.data.conditions.length);

    this.#plan([]);
  }

  /** @param {number} event */
  hasFired(event) {
    return this.fired[event] === 1;
  }

  /** @param {number} condition */
  isConsumed(condition) {
    return this.consumed[condition] === 1;
  }

  /** @param {number} condition */
  isMarked(condition) {
    const { producer } = this.data.conditions[condition];
    return !this.isConsumed(condition) && (producer === null || this.hasFired(producer));
  }

  /** @param {number} event */
  isEnabled(event) {
    if (this.hasFired(event)) {
      return false;
    }
    const { preset, after } = this.data.events[event];
    return (
      preset.every((condition) => this.isMarked(condition)) &&
      after.every((earlier) => this.hasFired(earlier.event))
    );
  }

  isOver() {
    return this.position === this.order.length;
  }

  enabledEvents() {
    return this.#enabledAmong(this.data.events.keys());
  }

  /** The events that have fired, in their order. */
  history() {
    return this.order.slice(0, this.position);
  }

  /**
   * The event that fired last. There is none at the start.
   * @returns {number | undefined}
   */
  lastFired() {
    return this.order[this.position - 1];
  }

  /**
   * Moves along the interleaving, forwards or back, but not past its ends.
   * @param {number} position
   */
  seek(position) {
    while (this.position < Math.min(position, this.order.length)) {
      this.#setFlags(this.order[this.position], 1);
      this.position += 1;
    }
    while (this.position > Math.max(position, 0)) {
      this.position -= 1;
      this.#setFlags(this.order[this.position], 0);
    }
  }

  /**
   * Fires those of the events that are enabled in their turn.
   * @param {number[]} events
   */
  fire(events) {
    const oldPlan = this.order.splice(this.position);
    this.#appendEnabled(events);
    this.#plan(oldPlan);
  }

  /** Fires every enabled event of this interleaving at once. */
  fireInParallel() {
    this.fire(this.#enabledAmong(this.order.slice(this.position)));
  }

  /**
   * Goes to a cut, keeping as much of the present order as it can.
   * @param {number[]} cut The events before it, each after its causes.
   */
  jumpTo(cut) {
    const wanted = new Set(cut);
    const kept = this.order.filter((event) => wanted.has(event));
    this.seek(0);
    this.fire([...kept, ...cut]);
  }

  /** Takes another interleaving, if there is one, and plays as many events of it. */
  shuffle() {
    const oldOrder = this.order.join();
    const oldPosition = this.position;

    for (let attempt = 0; attempt < SHUFFLE_ATTEMPTS; attempt++) {
      this.#playAtRandom();
      if (this.order.join() !== oldOrder) {
        break;
      }
    }
    this.seek(oldPosition);
  }

  /** Plays a whole new interleaving from the start. */
  #playAtRandom() {
    this.seek(0);
    this.order = [];

    const candidates = this.enabledEvents();
    while (candidates.length > 0) {
      const [event] = candidates.splice(Math.floor(Math.random() * candidates.length), 1);
      // In an unfolding, a rival may have taken its conditions while it waited.
      if (this.isEnabled(event)) {
        this.#append(event);
        candidates.push(...this.#enabledAmong(this.net.effects[event]));
      }
    }
  }

  /**
   * Lays out the rest of an interleaving that ends at the position: the wishes that can be met,
   * then all else that can.
   * @param {number[]} wishes
   */
  #plan(wishes) {
    const { position } = this;
    this.#appendEnabled(wishes);
    // Causes have lower numbers than their effects, so one pass leaves nothing enabled.
    this.#appendEnabled(this.data.events.keys());
    this.seek(position);
  }

  /** @param {Iterable<number>} events */
  #appendEnabled(events) {
    for (const event of events) {
      if (this.isEnabled(event)) {
        this.#append(event);
      }
    }
  }

  /**
   * Fires an enabled event at the end of the interleaving, where the position must be.
   * @param {number} event
   */
  #append(event) {
    this.order.push(event);
    this.seek(this.order.length);
  }

  /** @param {Iterable<number>} events */
  #enabledAmong(events) {
    return [...events].filter((event) => this.isEnabled(event));
  }

  /**
   * @param {number} event
   * @param {0 | 1} flag 1 fires the event, and 0 undoes it.
   */
  #setFlags(event, flag) {
    this.fired[event] = flag;
    for (const condition of this.data.events[event].preset) {
      this.consumed[condition] = flag;
    }
  }
}
