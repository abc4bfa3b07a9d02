// Asks a page what a reader would: who did it, why it happened, and why the run is stuck.

import assert from "node:assert/strict";
import { modelPath } from "./browser.js";
import { FISHING, eventsIn, firedEvents, numbersOf, select, testPage } from "./reader.js";
/** @import { Page } from "playwright-core" */

const SERVER = ["run", modelPath("server.pi"), "--steps", "12", "--seed", "1"];

/**
 * The text beside a heading of the selection's description, on one line.
 * @param {Page} page
 * @param {string} name
 */
async function fact(page, name) {
  const text = await page.innerText(`#selection dt:text-is("${name}") + dd`);
  return text.replace(/\s+/g, " ");
}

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
