// Small seeded random models of every kind. Private names are `p` and `q`, and inputs bind `x`.

export const TEST_ARCS = ["test", "inhibitor", "reset"];

export class Random {
  /** @param {number} seed */
  constructor(seed) {
    this.state = seed + 1;
  }

  /** @param {number} bound */
  below(bound) {
    this.state = (Math.imul(this.state, 1_664_525) + 1_013_904_223) >>> 0;
    return (this.state >>> 12) % bound;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  several(least, most, make) {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, at) => make(at));
  }
}

/**
 * The arguments that give a π model, a πε model, a spawn model and a Petri net.
 * @param {Random} random
 */
export function randomModels(random, { replicates } = { replicates: true }) {
  const processes = random.several(3, 5, () => processText(random, ["a", "b", "p"], replicates));
  const chains = random.several(3, 4, () => chain(random, ["a", "b"], 2));
  const threads = random.several(2, 4, () => `spawn(${thread(random)})`);
  return [
    ["-e", `new p. (${processes.join(" | ")})`],
    ["-e", chains.join(" | "), "--calculus", "epsilon"],
    ["-e", `${threads.join("; ")}; ${thread(random)}`, "--calculus", "spawn"],
    ["-e", petriNet(random)],
  ];
}

/** Prefixes, one after another. */
function chain(random, names, length) {
  const channel = random.pick(names);
  const isInput = random.below(2) === 0;
  const prefix = isInput ? `${channel}(x)` : `${channel}<${random.pick(names)}>`;
  if (length === 1 || random.below(3) === 0) {
    return prefix;
  }
  return `${prefix}.${chain(random, isInput ? [...names, "x"] : names, length - 1)}`;
}

function processText(random, names, replicates) {
  const [first, second] = random.several(2, 2, () => chain(random, names, 2));
  const inner = random.several(2, 2, () => chain(random, [...names, "q", "q"], 2));
  const forms = [first, `(${first} + ${second})`, `(tau.${first} + ${second})`];
  forms.push(`tau.(${first} | ${second})`, `new q. (${inner.join(" | ")})`);
  if (replicates) {
    forms.push(`!${first}`, `!new q. (${inner.join(" | ")})`);
  }
  return random.pick(forms);
}

function thread(random) {
  const [first, second, third] = random.several(3, 3, () => random.pick(["a!", "a?", "b!", "b?"]));
  return random.pick([first, `${first}; ${second}`, `(${first} + ${second}); ${third}`]);
}

/**
 * No transition makes more tokens than it takes.
 * @param {Random} random
 * @param {string[]} tests The other types of arc that it may have.
 */
export function petriNet(random, tests = []) {
  const places = random.several(3, 5, (at) => `s${at}`);
  const parts = places.map((id) => {
    const marking = `<initialMarking><text>${random.below(3)}</text></initialMarking>`;
    return `<place id="${id}">${marking}</place>`;
  });
  for (const id of random.several(3, 5, (at) => `t${at}`)) {
    parts.push(`<transition id="${id}"/>`);
    for (const arc of random.several(1, 2, (at) => `${id}_${at}`)) {
      parts.push(`<arc id="i${arc}" source="${random.pick(places)}" target="${id}"/>`);
      parts.push(`<arc id="o${arc}" source="${id}" target="${random.pick(places)}"/>`);
    }
    for (const arc of tests.length > 0 ? random.several(0, 2, (at) => `x${id}_${at}`) : []) {
      const weight = `<inscription><text>${random.pick([1, 1, 2])}</text></inscription>`;
      const ends = `source="${random.pick(places)}" target="${id}"`;
      parts.push(`<arc id="${arc}" ${ends}><type value="${random.pick(tests)}"/>${weight}</arc>`);
    }
  }
  return `<pnml><net id="n"><page id="g">${parts.join("")}</page></net></pnml>`;
}
