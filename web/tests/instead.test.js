// Holds what a page says could have happened against the explorer's state graph, on random models.
// It needs no browser. `MORE_CASES=20` runs twenty times as many.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Game } from "../src/game.js";
import { Instead } from "../src/instead.js";
import { OccurrenceNet } from "../src/net.js";
import { solutionAtCut } from "../src/solution.js";
import { outputOf } from "./browser.js";
import { Random, TEST_ARCS, petriNet, randomModels } from "./models.js";

const CASES = 40 * Number(process.env.MORE_CASES ?? 1);

const EDGE_PATTERN = /class="label" [^>]*data-from="s(\d+)".*>([^<]*)<\/text>/g;

/**
 * The runs on the page of a model, and the edges of its state graph unless that is cut off.
 * @param {string[]} model The arguments that give it.
 */
function compared(model) {
  const page = outputOf(["compare", ...model, "--steps", "4", "--format", "html"]);
  const { sheets, states } = JSON.parse(page.match(/application\/json">(.*)<\/script>/)[1]);
  const markup = states.tiles.map((tile) => tile.markup).join("");
  const edges = [...markup.matchAll(EDGE_PATTERN)].map(([, from, label]) => ({ from, label }));
  const runs = sheets.filter(({ game }) => game).map(({ game }) => game);
  return { runs, edges: markup.includes("node open") ? null : edges };
}

/** Some events that lead to a cut. */
function wayToCut(walks, cut) {
  for (const [from, { strides }] of walks.cuts.entries()) {
    const stride = strides.find(({ to }) => to === cut);
    if (stride) {
      return [...wayToCut(walks, from), stride.event];
    }
  }
  return [];
}

/** A run's game at each of its cuts that the page knows. */
function* cutsOf(data) {
  const game = new Game(new OccurrenceNet(data));
  const instead = new Instead(game.net, data.offers);
  for (const [number, cut] of data.walks.cuts.entries()) {
    game.jumpTo(wayToCut(data.walks, number));
    yield { game, instead, cut };
  }
}

/** The label that the state graph gives a step. The models' private names are `p`, `q` and `x`. */
function labelOf({ caption }) {
  return /^[pqx]/.test(caption) ? "τ" : caption.replace(/⟨.*/, "");
}

function sorted(items) {
  return [...new Set(items)].sort();
}

test("a cut's events and the steps instead of them are the edges of its state", () => {
  let others = 0;
  for (let seed = 0; seed < CASES; seed++) {
    const withTests = ["-e", petriNet(new Random(seed), TEST_ARCS)];
    for (const model of [...randomModels(new Random(seed)), withTests]) {
      const { runs, edges } = compared(model);
      for (const data of edges ? runs : []) {
        assert.ok(data.walks.whole, model.join(" "));
        for (const { game, instead, cut } of cutsOf(data)) {
          const { steps } = instead.atCut(game);
          const events = game.enabledEvents().map((event) => data.events[event]);
          const expected = edges.filter(({ from }) => Number(from) === cut.state);
          const found = [...steps, ...events].map(labelOf);
          assert.deepEqual(sorted(found), sorted(expected.map(({ label }) => label)), model[1]);
          others += steps.length;
        }
      }
    }
  }
  assert.ok(others > 1_000, `only ${others} steps were checked`);
});

/** All the ways to meet some needs from the tokens of a solution. */
function* choices(needs, ports, present) {
  if (needs.length === 0) {
    yield [];
    return;
  }
  const [[port, count], ...rest] = needs;
  const remaining = count > 1 ? [[port, count - 1], ...rest] : rest;
  for (const offer of ports[port].filter(({ condition }) => present.includes(condition))) {
    const unused = present.filter((condition) => condition !== offer.condition);
    for (const others of choices(remaining, ports, unused)) {
      yield [offer, ...others];
    }
  }
}

/** Where the steps are written that are enabled at the cut, and that need a token of the event. */
function* rivalsByTrial(game, event) {
  const { offers, events, molecules, conditions } = game.data;
  const present = solutionAtCut(game).flatMap((entry) => entry.conditions);
  const wanted = events[event].preset.filter((condition) => {
    return !molecules[conditions[condition].molecule].replicated;
  });
  for (const rule of offers.rules) {
    for (const chosen of choices(rule.needs, offers.ports, present)) {
      if (chosen.some(({ condition }) => wanted.includes(condition))) {
        yield [...rule.origins, ...chosen.flatMap(({ origins }) => origins)].join();
      }
    }
  }
}

/** @returns {number} How many rivals the events of a run have. */
function checkRivals(data, model) {
  const expected = data.events.map(({ origins }) => [origins.join()]);
  for (const { game } of cutsOf(data)) {
    for (const event of game.enabledEvents()) {
      expected[event].push(...rivalsByTrial(game, event));
    }
  }

  const instead = new Instead(new OccurrenceNet(data), data.offers);
  let rivals = 0;
  for (const [event, own] of data.events.entries()) {
    const found = [own, ...instead.rivalsOf(event).steps].map((step) => step.origins.join());
    assert.deepEqual(sorted(found), sorted(expected[event]), `e${event} ${model}`);
    rivals += found.length - 1;
  }
  return rivals;
}

test("an event's rivals are the steps that need its tokens at some cut where it is enabled", () => {
  let rivals = 0;
  for (let seed = 0; seed < CASES; seed++) {
    for (const model of randomModels(new Random(seed), { replicates: false })) {
      for (const data of compared(model).runs.filter(({ walks }) => walks.whole)) {
        rivals += checkRivals(data, model[1]);
      }
    }
  }
  assert.ok(rivals > 300, `only ${rivals} rivals were checked`);
});

test("a step that the run takes is not offered instead", () => {
  const models = [
    "a<> | a().b<> | b()",
    "!new p. (a<p> | b<p>) | a(x) | b(x)",
    "!a(x).x<> | new p. a<p>.p()",
    "!new p. a<p>.p() | a(x).x<>",
  ];
  for (const model of models) {
    const [data] = compared(["-e", model]).runs;
    for (const { game, instead } of cutsOf(data)) {
      const enabled = game.enabledEvents().map((event) => data.events[event].origins.join());
      const offered = instead.atCut(game).steps.map(({ origins }) => origins.join());
      // Once a copy of the second is open, a fresh one would be another step.
      if (game.position === 0 || model !== models[1]) {
        assert.deepEqual(offered.filter((step) => enabled.includes(step)), [], model);
      }
    }
  }
});
