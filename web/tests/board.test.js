// The net of a model in a page: played on, and beside a run.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { modelPath, outputOf } from "./browser.js";
import { fact, firedEvents, numbersOf, select, testPage } from "./reader.js";

const ORDER = ["net", modelPath("order.pnml")];
const ORDER_RUN = ["run", modelPath("order.pnml"), "--seed", "1", "--view", "net"];
const ACCEPT = 0;
const PREPAID = 3;
const PACK = 4;
const SHIP = 5;

const MARKUP = "</script><img src=x>&amp;";
const MARKUP_NET = ["net", "-e", `pl {${MARKUP}} (1) tr t : {${MARKUP}} {${MARKUP}} -> q`];

function clickTransition(page, transition, pane = "#stage") {
  return page.click(`${pane} .node[data-id=t${transition}]`);
}

async function enabledOn(page, pane) {
  return (await numbersOf(page, `${pane} .node.enabled`)).sort();
}

/** The places that show a token. */
function markedOn(page, pane) {
  return page.$$eval(`${pane} .node[data-id^=p]`, (places) => {
    const marked = places.filter((place) => place.querySelector("text").textContent !== "");
    return marked.map((place) => place.querySelector("title").textContent).sort();
  });
}

testPage("a click moves the tokens, and undo brings them back", ORDER, async (page) => {
  await clickTransition(page, SHIP);
  assert.match(await page.innerText("#about"), /ship needs 1 token on paid, which has none/);
  assert.deepEqual(await markedOn(page, "#stage"), ["placed"]);

  await clickTransition(page, ACCEPT);
  assert.deepEqual(await markedOn(page, "#stage"), ["to bill", "to pack"]);
  assert.deepEqual(await enabledOn(page, "#stage"), [1, PREPAID, PACK]);
  assert.deepEqual(await numbersOf(page, "#board .node[data-id^=e]"), [0]);

  await page.click("#undo");
  assert.deepEqual(await markedOn(page, "#stage"), ["placed"]);
  assert.deepEqual(await numbersOf(page, "#board .node[data-id^=e]"), []);
});

testPage("a game ends properly, and its saved trace replays", ORDER, async (page) => {
  for (const transition of [ACCEPT, PACK, PREPAID, SHIP]) {
    await clickTransition(page, transition);
  }
  assert.equal(await page.innerText("#status"), "Finished after 4 steps.");

  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  const trace = readFileSync(await download.path(), "utf8");
  const run = JSON.parse(outputOf(["replay", "-", "--format", "json"], trace));
  assert.deepEqual([run.finished, run.interleavings], [true, "2"]);
});

testPage("what is selected in the net or in the game shows in the other", ORDER, async (page) => {
  await clickTransition(page, ACCEPT);
  await clickTransition(page, PACK);
  await page.click("#board .node[data-id=e1]");
  assert.deepEqual(await numbersOf(page, "#stage .node.selected"), [PACK]);
  assert.equal(await page.innerText("#about"), "Step 2, pack, comes after accept.");

  await clickTransition(page, ACCEPT);
  assert.deepEqual(await numbersOf(page, "#board .node.selected"), [0]);
});

testPage("the keys alone play a game", ORDER, async (page) => {
  for (const key of ["n", "Enter", "ArrowRight", "ArrowRight", "ArrowLeft"]) {
    await page.keyboard.press(key);
  }
  assert.equal(await page.innerText("#status"), "2 steps so far.");
  await page.keyboard.press("Home");
  assert.deepEqual(await markedOn(page, "#stage"), ["placed"]);
});

testPage("names stay text in a game", MARKUP_NET, async (page) => {
  await page.click("#choices .chip");
  await page.click("#board .node[data-id=e0]");
  assert.equal(await page.innerText("#about"), `Step 1, ${MARKUP}, has no cause.`);
  assert.equal(await page.locator("img").count(), 0);
});

testPage("the net beside a run has its cut, and fires its events", ORDER_RUN, async (page) => {
  await clickTransition(page, ACCEPT, "#board");
  assert.deepEqual(await firedEvents(page), [0]);
  assert.deepEqual(await markedOn(page, "#board"), ["to bill", "to pack"]);

  await page.keyboard.press("End");
  assert.deepEqual(await markedOn(page, "#board"), ["done"]);
  await select(page, 0);
  assert.deepEqual(await numbersOf(page, "#board .node.selected"), [ACCEPT]);
  await clickTransition(page, PACK, "#board");
  assert.match(await fact(page, "It fires as"), /pack/);

  await page.keyboard.press("m");
  assert.ok(await page.isHidden("#board"));
});

const WITH_A_NET = [
  ["unfold", modelPath("two-locks.ll_net")],
  ["unfold", modelPath("philosophers.pi")],
  ["explore", modelPath("two-locks.ll_net")],
  ["run", modelPath("crossing.net"), "--steps", "9", "--seed", "1"],
];
for (const command of WITH_A_NET) {
  testPage(`the net follows a step of ${command[0]}`, command, async (page) => {
    const before = await markedOn(page, "#board");
    await page.click("#board .node.enabled");
    assert.equal((await firedEvents(page)).length, 1);
    assert.notDeepEqual(await markedOn(page, "#board"), before);
  });
}
