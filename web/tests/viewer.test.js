// Uses the pages that mpi-sim writes as a reader would, by clicks and keys: `npm test`.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { modelPath } from "./browser.js";
import { FISHING, PETRI_RUN, eventsIn, fire, firedEvents, select, testPage } from "./reader.js";
/** @import { Page } from "playwright-core" */

/** For each event of the fishing run, how the others stand to it. */
const FISHING_RELATIONS = [
  { causes: [], effects: [1, 2, 3, 4], concurrent: [] },
  { causes: [0], effects: [4], concurrent: [2, 3] },
  { causes: [0], effects: [3, 4], concurrent: [1] },
  { causes: [0, 2], effects: [4], concurrent: [1] },
  { causes: [0, 1, 2, 3], effects: [], concurrent: [] },
];
const FISHING_EVENTS = FISHING_RELATIONS.length;

/** Two receivers compete for one message. */
const CHOICE = ["unfold", "-e", "a<> | a().b<> | a().c<>"];
/** Its one event leads back to the start. */
const LOOP = ["unfold", "-e", "a<> | !a().a<>"];
/** Its second event leads back to the state after the first. */
const LOOP_AFTER_STEP = ["unfold", "-e", "b<> | b().a<> | !a().a<>"];
const TWO_REPLICATIONS = ["run", "-e", "!a().b<> | !a().b<> | a<>"];
const LONG_RUN = ["run", modelPath("server.pi"), "--steps", "3500", "--view", "net"];

const WITH_SEVERAL_SHEETS = [
  ["explore", modelPath("philosophers.pi")],
  ["compare", modelPath("fishing.pi")],
  ["compare", modelPath("concurrent.pi"), modelPath("either-order.pi")],
];

/** A text that would break the page if it were taken for markup. */
const MARKUP = `</script><img src="x">&amp;\\'`;
const MARKUP_IN_COMMENT = ["run", "-e", `a<> | a() # ${MARKUP}`];
const MARKUP_NET = `<pnml><net id="n"><transition id="${escapeAttribute(MARKUP)}"/></net></pnml>`;
const MARKUP_IN_NAME = ["run", "--steps", "1", "-e", MARKUP_NET];

/** @param {string} text */
function escapeAttribute(text) {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
}

/**
 * Clicks every event of the fishing run at every cut from this one on, and comes back to it.
 * @param {Page} page
 * @returns {Promise<string[]>} The whole interleavings that it came to.
 */
async function clickThroughOrders(page) {
  const before = await firedEvents(page);
  const enabled = await eventsIn(page, "enabled");
  const orders = before.length === FISHING_EVENTS ? [before.join("")] : [];

  for (let event = 0; event < FISHING_EVENTS; event++) {
    await fire(page, event);
    if (enabled.includes(event)) {
      assert.deepEqual(await firedEvents(page), [...before, event]);
      orders.push(...(await clickThroughOrders(page)));
      await page.click("#back");
    } else {
      assert.deepEqual(await firedEvents(page), before);
    }
  }
  return orders;
}

testPage("each event's causes, effects and concurrent events are right", FISHING, async (page) => {
  for (const view of ["#net", "#hasse"]) {
    await page.click(view);
    for (const [event, expected] of FISHING_RELATIONS.entries()) {
      await select(page, event);
      assert.deepEqual(await eventsIn(page, "cause"), expected.causes);
      assert.deepEqual(await eventsIn(page, "effect"), expected.effects);
      assert.deepEqual(await eventsIn(page, "concurrent"), expected.concurrent);
    }
  }

  await select(page, 2);
  assert.match(await page.innerText("#selection"), /y_1 \(private\)[^]*x<y_1>[^]*Q = x\(y\)/);
});

testPage("three orders can be clicked through, and no fourth", FISHING, async (page) => {
  assert.deepEqual(await clickThroughOrders(page), ["01234", "02134", "02314"]);
});

testPage("stepping back to fire another event keeps the history right", FISHING, async (page) => {
  await fire(page, 0);
  await fire(page, 1);
  await page.keyboard.press("ArrowLeft");
  assert.match(await page.innerText("#solution"), /2 × b<>/);

  await fire(page, 2);
  assert.deepEqual(await firedEvents(page), [0, 2]);
  assert.deepEqual(await eventsIn(page, "enabled"), [1, 3]);

  await page.keyboard.press("p");
  await page.keyboard.press("End");
  assert.deepEqual(await firedEvents(page), [0, 2, 1, 3, 4]);
  const solution = await page.locator("#solution code").allInnerTexts();
  assert.deepEqual(solution, ["y<>.r<>", "2 × r<>"]);
});

testPage("the link graph shows the private name travel", FISHING, async (page) => {
  await fire(page, 0);
  await fire(page, 2);
  await page.keyboard.press("3");

  assert.equal(await page.textContent("#stage .node.private.sent text"), "y_1");
  assert.equal(await page.locator("#stage .link.private").count(), 2);
});

testPage("search, theme and saving work", FISHING, async (page) => {
  await page.keyboard.press("t");
  assert.equal(await page.getAttribute("html", "class"), "dark");

  await page.fill("#search", "x<y_1>");
  assert.equal(await page.locator("#stage .found").count(), 1);

  // The wait begins before the click, or the download could be missed.
  const downloading = page.waitForEvent("download");
  await page.click("#save");
  const download = await downloading;
  const saved = readFileSync(await download.path(), "utf8");
  assert.match(saved, /^<svg[^]*x&lt;y_1&gt;/);

  // An event has the dark theme's fill, and needs no style sheet for it.
  assert.match(saved, /<rect class="shape"[^>]* fill="rgb\(23, 57, 90\)"/);
  assert.doesNotMatch(saved, /var\(|<style/);
});

testPage("a Petri net is described in its own words", PETRI_RUN, async (page) => {
  assert.equal(await page.textContent("#solution-title"), "Marking");
  assert.ok(await page.isHidden("#glossary"));

  await page.click("#net");
  await page.click("#stage [data-id=c0]");
  assert.match(await page.innerText("#selection"), /^Place/);

  await page.click("#links");
  assert.match(await page.innerText("#legend"), /^transition/);
});

testPage("a click in an unfolding takes one branch", CHOICE, async (page) => {
  await select(page, 0);
  assert.deepEqual(await eventsIn(page, "conflicting"), [1]);

  await fire(page, 1);
  assert.deepEqual(await eventsIn(page, "out"), [0]);
  assert.deepEqual(await eventsIn(page, "enabled"), []);
});

testPage("a cut-off can repeat the start", LOOP, async (page) => {
  await select(page, 0);
  assert.match(await page.innerText("#selection"), /same state as the start/);
});

testPage("a cut-off can repeat an event", LOOP_AFTER_STEP, async (page) => {
  await select(page, 1);
  assert.match(await page.innerText("#selection"), /same state as\s+e0/);
});

for (const command of WITH_SEVERAL_SHEETS) {
  const words = command.map((argument) => basename(argument));
  testPage(`every sheet of ${words.join(" ")} opens`, command, async (page) => {
    const sheets = await page.locator("#sheets option").count();
    assert.ok(sheets > 1);

    for (let index = 0; index < sheets; index++) {
      await page.selectOption("#sheets", { index });
      const nodes = await page.locator("#stage .node").count();
      assert.ok(nodes > 0);
    }
  });
}

testPage("a comment stays text", MARKUP_IN_COMMENT, async (page) => {
  await select(page, 0);
  const description = await page.innerText("#selection");
  assert.ok(description.includes(MARKUP));
});

testPage("a name stays text", MARKUP_IN_NAME, async (page) => {
  const title = await page.textContent("#stage [data-id=e0] title");
  assert.ok(title.includes(MARKUP));
});

testPage("a run past the limit is drawn in part, and says so", LONG_RUN, async (page) => {
  assert.match(await page.innerText("#notes"), /first 3,000/);

  await page.keyboard.press("End");
  await fire(page, 2999);
  assert.match(await page.innerText("#selection"), /e2999/);

  // What was out of sight is painted when it comes back, and when it is saved.
  const downloading = page.waitForEvent("download");
  await page.keyboard.press("s");
  const saved = readFileSync(await (await downloading).path(), "utf8");
  assert.equal(saved.match(/class="node [^"]*fired/g).length, 3000);

  await page.keyboard.press("Home");
  assert.ok(await page.isVisible("#stage .enabled[data-id=e0]"));
});

testPage("a clicked button leaves Enter and Space to the game", FISHING, async (page) => {
  await page.click("#forward");
  await page.keyboard.press("n");
  await page.keyboard.press("n");
  await page.keyboard.press("Enter");
  assert.deepEqual(await firedEvents(page), [0, 2]);

  await page.click("#fit");
  await page.keyboard.press(" ");
  assert.equal(await page.textContent("#play"), "Pause");
});

testPage("keys work buttons and chips, which keep the focus", FISHING, async (page) => {
  await page.focus("#forward");
  await page.keyboard.press("Enter");
  await page.keyboard.press(" ");
  assert.deepEqual(await firedEvents(page), [0, 1]);

  await page.press("#interleaving [data-id=e2]", "Enter");
  assert.equal(await page.getAttribute("#interleaving :focus", "data-id"), "e2");

  await page.press("#selection [data-id=e0]", "Enter");
  assert.equal(await page.getAttribute("#selection .selected:focus", "data-id"), "e0");
});

testPage("a phone shows the selection and the picture together", FISHING, async (page) => {
  await page.setViewportSize({ width: 390, height: 700 });
  await select(page, 2);

  for (const selector of ["#stage [data-id=e2]", "#selection .selected"]) {
    const { x, y, width, height } = await page.locator(selector).boundingBox();
    const idInSight = await page.evaluate(
      (point) => document.elementFromPoint(...point)?.closest("[data-id]")?.dataset.id,
      [x + width / 2, y + height / 2],
    );
    assert.equal(idInSight, "e2");
  }
});

testPage("the page explains its words", FISHING, async (page) => {
  assert.ok(await page.isVisible("#glossary"));
  assert.deepEqual(await page.locator("dfn").allInnerTexts(), ["molecule", "cut"]);
});

testPage("a prefix with no events has one interleaving", ["unfold", "-e", "a<>"], async (page) => {
  assert.equal(await page.textContent("#count"), "the only one");
});

testPage("a replication that occurs twice keeps its look", TWO_REPLICATIONS, async (page) => {
  await page.click("#links");
  assert.match(await page.textContent("#stage .source text"), /^2 × !/);
});

testPage("the link graph keeps its pan and zoom", FISHING, async (page) => {
  for (const key of ["3", "+", "h"]) {
    await page.keyboard.press(key);
  }
  const placement = await page.getAttribute("#world", "transform");

  await page.click("#stage", { position: { x: 5, y: 5 } });
  await page.fill("#search", "b<>");
  assert.equal(await page.locator("#stage .found").count(), 1);
  assert.equal(await page.getAttribute("#world", "transform"), placement);
});
