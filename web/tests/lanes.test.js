// Uses the lanes of a page, and the lattice and the state graph beside them.

import assert from "node:assert/strict";
import { modelPath } from "./browser.js";
import { FISHING_LANES, eventsIn, fact, fire, firedEvents, numbersOf } from "./reader.js";
import { testPage } from "./reader.js";
/** @import { Page } from "playwright-core" */

const LONG_RUN = ["run", modelPath("server.pi"), "--steps", "2000", "--seed", "1"];
const COMPARED = ["compare", modelPath("fishing.pi")];
const TWO_RUNS = ["compare", "-e", "a<>.c<> + b<> | a() | b() | c()"];

const CLIENTS = Array.from({ length: 500 }, (_, number) => `Client(c${number})`);
const CROWD = `S = !ask(x).x<>; Client(me) = ask<me>.me(); Main = S | ${CLIENTS.join("|")}`;

/**
 * The events whose labels lie above the line of the cut.
 * @param {Page} page
 */
function eventsAboveCut(page) {
  return page.evaluate(() => {
    const line = document.querySelector("#stage .cut");
    const points = [];
    for (let length = 0; length < line.getTotalLength(); length++) {
      points.push(line.getPointAtLength(length));
    }
    const above = [...document.querySelectorAll("#stage .node[data-id^=e]")].filter((node) => {
      const { e: x, f: y } = node.transform.baseVal[0].matrix;
      return y < points.find((point) => point.x >= x).y;
    });
    return above.map((node) => Number(node.dataset.id.slice(1))).sort();
  });
}

testPage("the cut is a line below what has fired", FISHING_LANES, async (page) => {
  assert.deepEqual(await eventsAboveCut(page), []);
  const fired = [];
  for (const event of [0, 2, 3, 1, 4]) {
    await fire(page, event);
    fired.push(event);
    assert.deepEqual(await eventsAboveCut(page), fired.toSorted());
  }
});

testPage("headings stay in sight as a long run scrolls", LONG_RUN, async (page) => {
  const heading = page.locator("#stage .node[data-id^=a]:has(text:text-is('Client ann'))");
  const frame = await page.locator("#stage").boundingBox();
  await page.mouse.move(frame.x + 100, frame.y + 100);
  await page.mouse.wheel(0, 5000);
  await page.waitForSelector("#stage .node[data-id=e0]", { state: "hidden" });

  const { y } = await heading.boundingBox();
  assert.ok(frame.y <= y && y < frame.y + 20);
});

testPage("a long run has the lattice near its cut", LONG_RUN, async (page) => {
  for (let event = 0; event < 10; event++) {
    await page.keyboard.press("ArrowRight");
  }
  assert.ok(await page.isVisible("#near"));
  assert.equal(await page.textContent("#lattice .here title"), "10 fired");
  assert.ok((await page.locator("#lattice .node").count()) < 64);

  await page.locator("#lattice .node:not(.ahead):has(title:text-is('12 fired'))").first().click();
  assert.equal(await page.textContent("#progress"), "12 of 2000 fired");
});

testPage("a short run has its whole lattice", FISHING_LANES, async (page) => {
  assert.equal(await page.locator("#lattice .node").count(), 8);
  assert.equal(await page.locator("#lattice .edge").count(), 9);
  assert.ok(await page.isHidden("#near"));
});

testPage("500 actors are folded", ["run", "-e", CROWD, "--steps", "1000"], async (page) => {
  const texts = await page.locator("#stage .node text").allTextContents();
  assert.ok(texts.includes("Client × 500") && texts.includes("500 ×"));
  assert.equal(await page.locator("#stage .node[data-id^=e]").count(), 2);

  // Each click on the one arrow fires another of its events.
  await fire(page, 0);
  await fire(page, 0);
  assert.equal(new Set(await firedEvents(page)).size, 2);
  assert.match(await fact(page, "Folded with"), /and 491 more$/);
  await page.getByText("and 491 more").click();
  assert.match(await fact(page, "Folded with"), /and 431 more$/);

  await page.fill("#search", "Client c499");
  assert.equal((await eventsIn(page, "found")).length, 2);
});

testPage("a run lights up its interleavings, and moves its state", COMPARED, async (page) => {
  assert.equal(await page.locator("#states .node.passed").count(), 8);
  assert.equal(await page.locator("#states .edge.passed").count(), 9);
  assert.deepEqual(await numbersOf(page, "#states .here"), [0]);

  await page.keyboard.press("End");
  assert.equal(await page.locator("#states .here.stuck").count(), 1);
  assert.equal(await page.locator("#states .edge.walked").count(), 5);
});

testPage("a click on any state takes a run there", TWO_RUNS, async (page) => {
  const runs = new Set();
  for (const state of await numbersOf(page, "#states .node")) {
    await page.click(`#states .node[data-id=s${state}]`);
    assert.deepEqual(await numbersOf(page, "#states .here"), [state]);
    runs.add(await page.inputValue("#sheets"));
  }
  assert.equal(runs.size, 2);
  assert.ok((await page.locator("#states .node.faded").count()) > 0);
});
