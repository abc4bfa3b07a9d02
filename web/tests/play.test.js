// Holds the page's token game against the engine's, on random models. It needs no browser.

import assert from "node:assert/strict";
import { test } from "node:test";
import { reachable } from "../src/net.js";
import { Play } from "../src/play.js";
import { outputOf } from "./browser.js";
import { Random, TEST_ARCS, petriNet, randomModels } from "./models.js";

const CASES = 120 * Number(process.env.MORE_CASES ?? 1);
const STEPS = 12;

function dataOf(command) {
  const page = outputOf([...command, "--format", "html"]);
  return JSON.parse(page.match(/application\/json">(.*)<\/script>/)[1]);
}

/** Fires and undoes at random, and yields the marking after each change. */
function* playAtRandom(play, random) {
  for (let step = 0; step < STEPS && play.enabled().length > 0; step++) {
    play.fire(random.pick(play.enabled()));
    if (random.below(4) === 0) {
      play.undo();
    }
    yield markingText(play);
  }
}

/** For each event, all that come before it. */
function pasts(causes) {
  return causes.map((own) => [...reachable(own, causes)].sort());
}

/** The engine must accept the game, and find the same order and the same end. */
function checkReplay(play, model) {
  const run = JSON.parse(outputOf(["replay", "-", "--format", "json"], play.trace()));
  assert.deepEqual(pasts(play.causes()), pasts(run.events.map(({ causes }) => causes)), model);
  assert.equal(run.stopped === "dead", play.enabled().length === 0, model);
  if (run.stopped === "dead" && play.isFinal() !== null) {
    assert.equal(run.finished, play.isFinal(), model);
  }
}

function markingText({ counts, rules }) {
  const summands = rules.places.flatMap(({ id }, place) => {
    return [[], [id]][counts[place]] ?? `${counts[place]}*${id}`;
  });
  return summands.join(" + ") || "0";
}

test("a game on a net walks the explorer's graph, and replays with the same order", () => {
  let ordered = 0;
  for (let seed = 0; seed < CASES; seed++) {
    const random = new Random(seed);
    const model = petriNet(random, seed % 4 === 0 ? [] : TEST_ARCS);
    const graph = JSON.parse(outputOf(["explore", "-e", model, "--graph", "--format", "json"]));
    const play = new Play(dataOf(["net", "-e", model]).board.rules);

    for (const marking of playAtRandom(play, random)) {
      const state = graph.graph_states.find(({ solution }) => solution === marking);
      const edges = graph.graph_edges.filter(({ from }) => from === state.id);
      const enabled = play.enabled().map((at) => play.rules.transitions[at].id);
      assert.deepEqual(enabled, edges.map(({ label }) => label).sort(), model);
    }
    checkReplay(play, model);
    ordered += play.events.filter(({ after }) => after.length > 0).length;
  }
  assert.ok(ordered > 30, `only ${ordered} events were ordered by a test`);
});

test("a game on the net of a π model replays with the same order", () => {
  let events = 0;
  for (let seed = 0; seed < CASES; seed++) {
    const random = new Random(seed);
    const [model] = randomModels(random);
    const rules = dataOf(["net", ...model]).board?.rules;
    if (rules) {
      const play = new Play(rules);
      events += [...playAtRandom(play, random)].length;
      checkReplay(play, model[1]);
    }
  }
  assert.ok(events > 200, `only ${events} steps were played`);
});

test("a run of a π model is a firing sequence of the net beside it", () => {
  let events = 0;
  for (let seed = 0; seed < CASES; seed++) {
    const [model] = randomModels(new Random(seed));
    const rules = dataOf(["net", ...model]).board?.rules;
    const [{ game }] = dataOf(["run", ...model, "--steps", "8", "--seed", "1"]).sheets;
    if (rules && game.folding) {
      const play = new Play(rules);
      for (const transition of game.folding.events) {
        assert.ok(play.isEnabled(transition), model[1]);
        play.fire(transition);
        events += 1;
      }
    }
  }
  assert.ok(events > 200, `only ${events} events were followed`);
});

test("two events that share only a copy are concurrent", () => {
  const model = "!new x. (a<x> | b<x>) | a(y) | b(z)";
  const play = new Play(dataOf(["net", "-e", model]).board.rules);
  play.fire(play.enabled()[0]);
  for (const transition of play.enabled()) {
    play.fire(transition);
    assert.deepEqual(play.causes(), [[], []]);
    checkReplay(play, model);
    play.undo();
  }
});
