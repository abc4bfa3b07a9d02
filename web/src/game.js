// The token game on an occurrence net. It knows nothing of the page.

export class Game {
  /** @param {GameData} data */
  constructor(data) {
    this.data = data;
    // Molecules that are written alike count as one.
    const alike = new Map(data.molecules.map(({ text }, id) => [text, id]));
    for (const condition of data.conditions) condition.molecule = alike.get(data.molecules[condition.molecule].text) ?? 0;
    /** For each condition, the events that can consume it. @type {number[][]} */
    this.consumers = data.conditions.map(() => []);
    /** @type {number[][]} */
    this.causes = data.events.map(() => []);
    /** @type {number[][]} */
    this.effects = data.events.map(() => []);
    /** For each lent condition, the copy that it belongs to. @type {string[]} */
    this.copyOf = [];
    data.events.forEach((event, id) => {
      for (const condition of event.preset) {
        this.consumers[condition].push(id);
        const { producer } = data.conditions[condition];
        if (producer === null || this.causes[id].includes(producer)) continue;
        this.causes[id].push(producer);
        this.effects[producer].push(id);
      }
      const end = data.events[id + 1]?.first ?? data.conditions.length;
      for (let at = event.first; at < end; at++) this.copyOf[at] = `${id} ${data.conditions[at].source}`;
    });
    /** The interleaving being played. Its first `position` events have fired. @type {number[]} */
    this.order = [];
    this.position = 0;
    this.fired = new Uint8Array(data.events.length);
    this.taken = new Uint8Array(data.conditions.length);
    this.plan([]);
  }

  /** @param {number} condition */
  isMarked(condition) {
    const { producer } = this.data.conditions[condition];
    return !this.taken[condition] && (producer === null || this.fired[producer] === 1);
  }

  /** @param {number} event */
  isEnabled(event) {
    return !this.fired[event] && this.data.events[event].preset.every((condition) => this.isMarked(condition));
  }

  enabled() {
    return [...this.fired.keys()].filter((event) => this.isEnabled(event));
  }

  history() {
    return this.order.slice(0, this.position);
  }

  /**
   * @param {number} event
   * @param {0 | 1} fired
   */
  mark(event, fired) {
    this.fired[event] = fired;
    for (const condition of this.data.events[event].preset) this.taken[condition] = fired;
  }

  /** Moves along the interleaving, forwards or back. @param {number} position */
  seek(position) {
    while (this.position < Math.min(position, this.order.length)) this.mark(this.order[this.position++], 1);
    while (this.position > Math.max(position, 0)) this.mark(this.order[--this.position], 0);
  }

  /** Lays out the rest of the interleaving: the wishes that can be met, then all else that can. @param {number[]} wishes */
  plan(wishes) {
    const { position } = this;
    this.order.length = position;
    // Causes have lower numbers than their effects, so one pass in that order leaves nothing enabled.
    for (const event of [...wishes, ...this.fired.keys()]) {
      if (!this.isEnabled(event)) continue;
      this.order.push(event);
      this.seek(this.order.length);
    }
    this.seek(position);
  }

  /** Fires those of the events that are enabled in their turn. @param {number[]} events */
  fire(events) {
    const rest = this.order.splice(this.position);
    for (const event of events) {
      if (!this.isEnabled(event)) continue;
      this.order.push(event);
      this.seek(this.order.length);
    }
    this.plan(rest);
  }

  /** Fires every enabled event of this interleaving at once. */
  fireInParallel() {
    this.fire(this.order.slice(this.position).filter((event) => this.isEnabled(event)));
  }

  /** Goes to a cut, keeping as much of the present order as it can. @param {number[]} cut */
  jump(cut) {
    const events = [...this.order.filter((event) => cut.includes(event)), ...cut];
    this.seek(0);
    this.fire(events);
  }

  /** Takes another interleaving, if there is one, and plays as many events of it. */
  shuffle() {
    const [before, position] = [this.order.join(), this.position];
    for (let attempt = 0; attempt < 40 && this.order.join() === before; attempt++) {
      this.seek(0);
      this.order = [];
      const ready = this.enabled();
      while (ready.length > 0) {
        const [event] = ready.splice(Math.floor(Math.random() * ready.length), 1);
        if (!this.isEnabled(event)) continue;
        this.order.push(event);
        this.seek(this.order.length);
        ready.push(...this.effects[event].filter((effect) => this.isEnabled(effect)));
      }
    }
    this.seek(position);
  }

  /**
   * The given events and all that `links` lead to from them.
   * @param {number[]} events
   * @param {number[][]} links
   */
  closure(events, links) {
    const found = new Set(events);
    for (const event of found) for (const next of links[event]) found.add(next);
    return found;
  }

  /** The events that cannot happen once these have. @param {Set<number>} configuration */
  ruledOut(configuration) {
    const wanting = [...configuration].flatMap((event) => this.data.events[event].preset.flatMap((c) => this.consumers[c]));
    return this.closure(wanting.filter((event) => !configuration.has(event)), this.effects);
  }

  /**
   * How each event stands to one.
   * @param {number} chosen
   * @returns {Relation[]}
   */
  relations(chosen) {
    const [past, future] = [this.closure([chosen], this.causes), this.closure([chosen], this.effects)];
    const conflict = this.ruledOut(past);
    return this.data.events.map((_, event) => {
      if (event === chosen) return "selected";
      if (past.has(event)) return "cause";
      if (future.has(event)) return "effect";
      return conflict.has(event) ? "conflicting" : "concurrent";
    });
  }

  /** The conditions of the solution at the cut. A copy that nothing has touched yet is still inside its replication. */
  cut() {
    const { conditions } = this.data;
    const opened = new Set();
    for (let at = conditions.length - 1; at >= 0; at--) {
      const { source } = conditions[at];
      if (source === null || !(this.taken[at] || opened.has(this.copyOf[at]))) continue;
      opened.add(this.copyOf[at]).add(this.copyOf[source]);
    }
    return [...conditions.keys()].filter((at) => this.isMarked(at) && (conditions[at].source === null || opened.has(this.copyOf[at])));
  }

  /** The molecules at the cut, with their numbers. */
  solution() {
    /** @type {Map<number, number>} */
    const counts = new Map();
    for (const { molecule } of this.cut().map((at) => this.data.conditions[at])) counts.set(molecule, (counts.get(molecule) ?? 0) + 1);
    return counts;
  }
}
