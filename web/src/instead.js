// The steps that the model could take and the run did not. It knows nothing of the page.
//
// A step is a rule with a choice of different tokens from its ports. At a cut those are the tokens
// of the solution. The rivals of an event are the steps that need one of its tokens, and that are
// enabled at some cut where it is too.
//
// Steps are told apart as a reader would: by what they are called, by their molecules and whose
// those are, and by the branches that they take. So two equal messages of one actor make one step.

import { reachable } from "./net.js";
import { solutionAtCut } from "./solution.js";
/** @import { Game } from "./game.js" */
/** @import { OccurrenceNet } from "./net.js" */

/** A search ends after it has found this many steps, or tried this many tokens. */
const MAX_STEPS = 200;
const MAX_TRIES = 50_000;

/**
 * What a search may choose from.
 * @typedef {object} Supply
 * @property {(port: number) => Offer[]} offersAt
 * @property {(first: number, second: number) => boolean} goTogether For two conditions.
 */

export class Instead {
  /**
   * @param {OccurrenceNet} net
   * @param {Offers} offers
   */
  constructor(net, offers) {
    this.net = net;
    this.offers = offers;
    /**
     * For each condition, its offers with their ports.
     * @type {{port: number, offer: Offer}[][]}
     */
    this.offersOf = net.data.conditions.map(() => []);
    /** @type {Rule[][]} */
    this.rulesOf = offers.ports.map(() => []);

    for (const [port, offered] of offers.ports.entries()) {
      for (const offer of offered) {
        this.offersOf[offer.condition].push({ port, offer });
      }
    }
    for (const rule of offers.rules) {
      for (const [port] of rule.needs) {
        this.rulesOf[port].push(rule);
      }
    }
    this.hasTests = offers.rules.some(({ tests }) => tests.length > 0);
    this.unconditional = offers.rules.filter(({ needs }) => needs.length === 0);
  }

  /**
   * The steps that are enabled at the game's cut, and that no event of the run is.
   * @param {Game} game
   */
  atCut(game) {
    const present = new Set(solutionAtCut(game).flatMap(({ conditions }) => conditions));
    /** @type {Map<number, Offer[]>} */
    const ports = new Map();
    for (const { port, offer } of [...present].flatMap((condition) => this.offersOf[condition])) {
      const offered = ports.get(port) ?? [];
      offered.push(offer);
      ports.set(port, offered);
    }

    const search = new StepSearch(this.net.data);
    for (const event of game.enabledEvents()) {
      search.passOver(event, (condition) => present.has(condition));
    }
    /** @type {Supply} */
    const supply = { offersAt: (port) => ports.get(port) ?? [], goTogether: () => true };
    const rules = [...ports.keys()].flatMap((port) => this.rulesOf[port]);
    for (const rule of new Set([...this.unconditional, ...rules])) {
      if (passesTests(rule, (port) => supply.offersAt(port).length)) {
        search.tryRule(rule, supply);
      }
    }
    return search.result();
  }

  /**
   * The steps that competed with an event for its tokens.
   * @param {number} event
   */
  rivalsOf(event) {
    const { net } = this;
    const { preset } = net.data.events[event];
    const search = new StepSearch(net.data, event);
    search.passOver(event, (condition) => net.arrivals[condition] !== event);

    for (const contested of preset.filter((condition) => net.arrivals[condition] !== event)) {
      for (const { port, offer } of this.offersOf[contested]) {
        for (const rule of this.rulesOf[port]) {
          search.tryRule(rule, this.#supplyBeside(event, rule, port, offer));
        }
      }
    }
    if (!this.hasTests) {
      return search.result();
    }
    // A test may fail at the first cut that has the tokens, and pass at a later one.
    return { steps: search.steps.filter((step) => this.#passesFirst(step)), isWhole: false };
  }

  /**
   * Whether a rival passes its tests at the first cut where it and its event have their tokens.
   * @param {StepNotTaken} step
   */
  #passesFirst(step) {
    const { conditions } = this.net.data;
    const fired = new Set(firstCutOf(this.net, step));
    const rule = this.offers.rules.find(({ origins }) => origins[0] === step.origins[0]);
    return passesTests(rule ?? { tests: [] }, (port) => {
      return this.offers.ports[port].filter(({ condition }) => {
        const { producer } = conditions[condition];
        const isMade = producer === null || fired.has(producer);
        return isMade && !fired.has(this.net.consumers[condition][0]);
      }).length;
    });
  }

  /**
   * The tokens that can be there while an event is enabled, of which one on a port must be chosen.
   * @param {number} event
   * @param {Rule} rule
   * @param {number} contestedPort
   * @param {Offer} contested
   * @returns {Supply}
   */
  #supplyBeside(event, rule, contestedPort, contested) {
    const { net } = this;
    const needsOnlyIt = rule.needs.some(([port, count]) => port === contestedPort && count === 1);
    return {
      offersAt: (port) => {
        if (port === contestedPort && needsOnlyIt) {
          return [contested];
        }
        const others = this.offers.ports[port].filter(({ condition }) => {
          return canBeBeside(net, condition, event);
        });
        return port === contestedPort ? [contested, ...others] : others;
      },
      goTogether: (a, b) => !isGoneBefore(net, a, b) && !isGoneBefore(net, b, a),
    };
  }
}

/**
 * The events before the first cut at which a rival and its event both have their tokens.
 * @param {OccurrenceNet} net
 * @param {{conditions: number[], rival?: number}} step
 */
export function firstCutOf({ arrivals, causes }, { conditions, rival }) {
  const makers = conditions.flatMap((condition) => arrivals[condition] ?? []);
  const cut = [...reachable([...makers, ...(rival === undefined ? [] : causes[rival])], causes)];
  return cut.sort((first, second) => first - second);
}

/**
 * @param {Pick<Rule, "tests">} rule
 * @param {(port: number) => number} countAt
 */
function passesTests({ tests }, countAt) {
  return tests.every(([port, least, tooMany]) => {
    const count = countAt(port);
    return count >= least && count < (tooMany ?? Infinity);
  });
}

/**
 * Whether one condition has always been consumed by the time that another is there.
 * @param {OccurrenceNet} net
 * @param {number} first
 * @param {number} second
 */
function isGoneBefore(net, first, second) {
  return net.leadsTo(net.consumers[first][0], net.arrivals[second]);
}

/**
 * Whether a condition is there at some cut where an event is enabled. A token of a copy counts
 * from when that is opened: until then its source stands for it.
 * @param {OccurrenceNet} net
 * @param {number} condition
 * @param {number} event
 */
function canBeBeside(net, condition, event) {
  const [consumer] = net.consumers[condition];
  const isGone = consumer !== event && net.leadsTo(consumer, event);
  const isToCome = net.leadsTo(event, net.arrivals[condition]);
  return !isGone && !isToCome && !isGoneBefore(net, condition, condition);
}

/** Gathers different steps, within a fixed amount of work. */
class StepSearch {
  /**
   * @param {GameData} data
   * @param {number} [rival] The event that the steps compete with.
   */
  constructor(data, rival) {
    this.data = data;
    this.rival = rival;
    /** @type {StepNotTaken[]} */
    this.steps = [];
    /** @type {Set<string>} */
    this.seen = new Set();
    this.tries = 0;
  }

  result() {
    return { steps: this.steps, isWhole: !this.#isSpent() };
  }

  /**
   * Keeps the step that an event is from being found.
   * @param {number} event
   * @param {(condition: number) => boolean} isOpen A lent token that is not stands for its source.
   */
  passOver(event, isOpen) {
    const { caption, preset, origins } = this.data.events[event];
    const conditions = new Set();
    for (let condition of preset) {
      let { source } = this.data.conditions[condition];
      while (source !== null && !isOpen(condition)) {
        condition = source;
        source = this.data.conditions[condition].source;
      }
      conditions.add(condition);
    }
    this.seen.add(this.#keyOf({ caption, conditions: [...conditions], origins }));
  }

  /**
   * @param {Rule} rule
   * @param {Supply} supply
   */
  tryRule(rule, supply) {
    const needs = rule.needs.map(([port, count]) => ({ offers: supply.offersAt(port), count }));
    if (needs.some(({ offers, count }) => offers.length < count)) {
      return;
    }
    for (const chosen of this.#choices(needs, [], supply)) {
      this.#add(rule, chosen);
      // A rule that has its own caption is one step, whichever tokens it takes.
      if (rule.caption !== null) {
        return;
      }
    }
  }

  #isSpent() {
    return this.steps.length >= MAX_STEPS || this.tries >= MAX_TRIES;
  }

  /**
   * Meets the needs in every way. Where one is for several tokens, the first that fit are taken.
   * @param {{offers: Offer[], count: number}[]} needs
   * @param {Offer[]} chosen
   * @param {Supply} supply
   * @returns {Generator<Offer[]>}
   */
  *#choices([need, ...rest], chosen, supply) {
    if (need === undefined) {
      yield chosen;
      return;
    }

    const taken = [...chosen];
    for (const offer of need.offers) {
      this.tries += 1 + taken.length;
      if (this.#isSpent()) {
        return;
      }
      const clashes = taken.some(({ condition }) => {
        return condition === offer.condition || !supply.goTogether(condition, offer.condition);
      });
      if (!clashes && taken.push(offer) === chosen.length + need.count) {
        yield* this.#choices(rest, taken, supply);
        taken.pop();
      }
    }
  }

  /**
   * @param {Rule} rule
   * @param {Offer[]} chosen
   */
  #add(rule, chosen) {
    const step = {
      caption: rule.caption ?? chosen[0].caption ?? "",
      conditions: chosen.map(({ condition }) => condition),
      origins: [...rule.origins, ...chosen.flatMap(({ origins }) => origins)],
      rival: this.rival,
    };
    const key = this.#keyOf(step);
    if (!this.seen.has(key)) {
      this.seen.add(key);
      this.steps.push(step);
    }
  }

  /** @param {StepNotTaken} step */
  #keyOf({ caption, conditions, origins }) {
    // A transition is one step whichever tokens it takes, and a reset takes any number.
    if (this.data.words.token === "Place") {
      return `${origins} ${caption}`;
    }
    const tokens = conditions.map((condition) => this.data.conditions[condition]);
    const kinds = tokens.map(({ molecule, actor }) => `${molecule}.${actor}`);
    // The names of a copy get their numbers only when it is opened.
    const opensCopy = tokens.some(({ molecule }) => this.data.molecules[molecule].replicated);
    const name = opensCopy ? caption.replace(/_\d+/g, "") : caption;
    return `${kinds.sort()} ${[...origins].sort()} ${name}`;
  }
}
