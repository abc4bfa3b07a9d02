// Asks a page what a reader would: who did it, why it happened, what happened meanwhile, what could
// have happened instead, and why the run is stuck.

import assert from "node:assert/strict";
import { modelPath } from "./browser.js";
import { FISHING, FISHING_LANES, eventsIn, fact, firedEvents, numbersOf } from "./reader.js";
import { select, testPage } from "./reader.js";

const SERVER = ["run", modelPath("server.pi"), "--steps", "12", "--seed", "1", "--view", "net"];
/** With this seed the second philosopher eats once, and then all three starve. */
const PHILOSOPHERS = ["run", modelPath("philosophers.pi"), "--seed", "1"];
const PETERSON = ["explore", modelPath("peterson.pi"), "--reach", "both"];
const DRINKS = ["run", "-e", "P = tau.(tea<> + coffee<>); Q = tea() | coffee(); Main = P | Q"];

testPage("the selection and the solution say who", FISHING, async (page) => {
  await select(page, 2);
  assert.equal(await fact(page, "By"), "P → Q");

  await page.keyboard.press("End");
  assert.deepEqual(await page.locator("#solution .actor").allInnerTexts(), ["R", "Q", "P"]);
});

testPage("a search finds an actor and its copies", SERVER, async (page) => {
  const { game } = JSON.parse(await page.textContent("#data")).sheets[0];
  // The server takes part in everything: the clients and the log talk to no one else.
  await page.fill("#search", "Server");
  assert.deepEqual(await eventsIn(page, "found"), [...game.events.keys()]);

  const tokens = await numbersOf(page, "#stage .found[data-id^=c]");
  const texts = tokens.map((token) => game.molecules[game.conditions[token].molecule].text);
  assert.ok(texts.some((text) => text.startsWith("!request")));
  assert.ok(texts.some((text) => text.startsWith("log<")));
  assert.ok(!texts.some((text) => text.includes("Client")));
});

testPage("an actor's name singles out what is its own", FISHING, async (page) => {
  await page.click("#legend .actor:text-is('Q')");
  assert.deepEqual(await eventsIn(page, "lit"), [2, 3, 4]);
  assert.deepEqual(await eventsIn(page, "faded"), [0, 1]);
  const owners = await page.locator("#stage .lit[data-id^=c] .detail").allTextContents();
  assert.deepEqual(owners, ["Q", "Q", "Q", "Q"]);

  await page.keyboard.press("Escape");
  assert.deepEqual(await eventsIn(page, "faded"), []);
});

testPage("the legend has the actors' colours, in both themes", FISHING, async (page) => {
  const key = page.locator("#legend .actor:text-is('Q')");
  const token = page.locator("#stage [data-id=c2] .shape");

  const colours = new Set();
  for (let theme = 0; theme < 2; theme++) {
    const colour = await key.evaluate((chip) => getComputedStyle(chip).backgroundColor);
    assert.equal(await token.evaluate((shape) => getComputedStyle(shape).fill), colour);
    colours.add(colour);
    await page.keyboard.press("t");
  }
  assert.equal(colours.size, 2);
});

testPage("direct causes come first, with the tokens that they gave", FISHING, async (page) => {
  await select(page, 4);
  assert.equal(await fact(page, "Because"), "e3b gave Q y_1<>.r<> e1b gave P y_1().r<>");
  assert.equal(await fact(page, "Before that"), "e2x⟨y_1⟩ e0s");
});

testPage("a key or a button shows only an event's past", FISHING, async (page) => {
  await select(page, 3);
  await page.keyboard.press("w");
  assert.deepEqual(await numbersOf(page, "#stage [data-id^=e]:visible"), [0, 2, 3]);
  assert.deepEqual(await numbersOf(page, "#stage [data-id^=c]:visible"), [0, 1, 2, 4, 7, 9]);

  await page.click("#past");
  assert.equal(await page.locator("#stage .absent").count(), 0);

  await page.click("#past");
  await page.keyboard.press("Escape");
  assert.equal(await page.locator("#stage .absent").count(), 0);
});

testPage("a private name can be followed", FISHING, async (page) => {
  for (const node of ["e4", "c9"]) {
    await page.click(`#stage [data-id=${node}]`);
    await page.click("#selection .chip.private:text-is('y_1')");

    assert.equal(await fact(page, "Made"), "by P at e0s");
    assert.equal(await fact(page, "Learnt by"), "Q from P at e2x⟨y_1⟩");
    assert.deepEqual(await eventsIn(page, "lit"), [0, 2, 4]);
    assert.deepEqual(await numbersOf(page, "#stage .lit[data-id^=c]"), [6, 7, 8, 9, 10]);
  }
});

testPage("a reason for being stuck leads to its tokens", FISHING, async (page) => {
  await page.click("#hasse");
  await page.click("#reasons button:text-matches('^R ')");

  assert.equal((await firedEvents(page)).length, 5);
  assert.match(await page.textContent("#stage .lit.marked title"), /^y<>\.r<>/);
  assert.deepEqual(await eventsIn(page, "lit"), []);
});

testPage("a run that can go on is not called stuck", SERVER, async (page) => {
  assert.ok(await page.isHidden("#stuck"));
});

testPage("lanes say who", FISHING_LANES, async (page) => {
  await page.click("#stage .node[data-id^=a]:has(text:text-is('Q'))");
  assert.deepEqual(await eventsIn(page, "lit"), [2, 3, 4]);
  assert.equal(await fact(page, "Events"), "e2x⟨y_1⟩ e3b e4y_1");
});

testPage("lanes say what happened meanwhile", FISHING_LANES, async (page) => {
  await select(page, 1);
  assert.deepEqual(await eventsIn(page, "concurrent"), [2, 3]);
  assert.equal(await fact(page, "Concurrent"), "e2x⟨y_1⟩ e3b");
});

testPage("a token says which call it is at", PETERSON, async (page) => {
  await page.locator("#stage .state:has(text:text-is('true'))").first().click();
  assert.match(await fact(page, "At the call"), /^Var\(get\d, set\d, true\)$/);
});

testPage("a cut lists the steps that the run did not take", DRINKS, async (page) => {
  assert.match(await page.innerText("#instead"), /takes every step/);
  await page.keyboard.press("i");
  assert.deepEqual(await firedEvents(page), [0]);

  const taken = await page.textContent("#stage .node[data-id=e1] text");
  const other = taken === "tea" ? "coffee" : "tea";
  const steps = await page.locator("#alternatives .step").allTextContents();
  assert.deepEqual(steps, [`${other}P→Qby the branch ${other}<>`]);

  await page.click("#alternatives .step");
  const tokens = await page.locator("#stage .edge.lit title").allTextContents();
  assert.deepEqual(tokens.sort(), ["P: tea<> + coffee<>", `Q: ${other}()`]);
});

testPage("an event lists those that competed for its tokens", PHILOSOPHERS, async (page) => {
  await select(page, 2);
  assert.equal(await fact(page, "Rivals"), "nothing else wanted its tokens");

  // The first fork could have gone to the third philosopher, once that had his own.
  await select(page, 4);
  assert.equal(await fact(page, "Rivals"), "fork1 fork1<> → Phil fork3");
  await page.click("#selection .step");
  assert.deepEqual(await firedEvents(page), [0, 1, 2, 3]);
  assert.ok((await eventsIn(page, "enabled")).includes(4));

  // The step is drawn between the lanes of those who would take it.
  const path = await page.getAttribute("#stage .untaken", "d");
  const xs = path.match(/[\d.]+/g).map(Number);
  const lanes = await page.$$eval("#stage .node[data-id^=a]", (nodes) => {
    return nodes.map((node) => {
      const x = node.transform.baseVal[0].matrix.e;
      return { name: node.querySelector("text").textContent, x };
    });
  });
  const ends = [xs[0], xs.at(-2)].map((x) => lanes.find((lane) => Math.abs(lane.x - x) < 2).name);
  assert.deepEqual(ends, ["fork1<>", "Phil fork3"]);
});

testPage("a circle of waits is drawn as one", PHILOSOPHERS, async (page) => {
  for (const frame of ["#circle", "#stage"]) {
    const arrows = await page.$$eval(`${frame} .edge.waits`, (edges) => {
      return edges.map(({ dataset }) => [dataset.from, dataset.to]);
    });
    const next = new Map(arrows);
    const [start] = next.keys();
    assert.equal(next.size, 3);
    assert.equal(next.get(next.get(next.get(start))), start);
  }
  assert.match(await page.textContent("#circle"), /Phil fork1to receive on fork2/);
});

testPage("a witness says what it shows, and singles that out", PETERSON, async (page) => {
  assert.match(await page.innerText("#claim"), /a send on both is offered, by Monitor/);
  await page.click("#claim button");
  assert.deepEqual(await page.locator("#stage .node.lit text").allTextContents(), ["both<>"]);
  assert.equal(await page.locator("#stage .node.goal.marked").count(), 1);
});
