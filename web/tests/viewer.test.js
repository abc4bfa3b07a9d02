import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { start } from "./browser.js";

const browser = await start();
after(() => browser.stop());

/** A test on one page, which must also make no request and log nothing. */
function onPage(name, words, check) {
  test(name, async () => {
    const { page, troubles } = await browser.open(...words);
    await check(page);
    assert.deepEqual(troubles, []);
    await page.close();
  });
}

const numbers = (page, selector) => page.$$eval(selector, (nodes) => nodes.map((node) => Number(node.dataset.id.slice(1))));
const events = async (page, state) => (await numbers(page, `#stage .node.${state}[data-id^=e]`)).sort((a, b) => a - b);
const history = (page) => numbers(page, "#interleaving .past");
const fire = (page, event) => page.click(`#stage [data-id=e${event}]`);
const select = (page, event) => page.click(`#stage [data-id=e${event}]`, { modifiers: ["Shift"] });

// With this seed, e1 is P's packing, e2 is Q's receiving and e3 is Q's packing.
const FISHING = ["run", "fishing.pi", "--seed", "1"];

onPage("each event's causes, effects and concurrent events are right", FISHING, async (page) => {
  const expected = [[[], [1, 2, 3, 4], []], [[0], [4], [2, 3]], [[0], [3, 4], [1]], [[0, 2], [4], [1]], [[0, 1, 2, 3], [], []]];
  for (const view of ["#net", "#hasse"]) {
    await page.click(view);
    for (const [event, relations] of expected.entries()) {
      await select(page, event);
      assert.deepEqual([await events(page, "cause"), await events(page, "effect"), await events(page, "concurrent")], relations);
    }
  }
  await select(page, 2);
  assert.match(await page.innerText("#selection"), /x<y_1>[^]*y_1 \(private\)[^]*Q = x\(y\)/);
});

onPage("three orders can be clicked through, and no fourth", FISHING, async (page) => {
  const orders = [];
  const tryEach = async () => {
    const [before, enabled] = [await history(page), await events(page, "enabled")];
    if (before.length === 5) orders.push(before.join(""));
    for (let event = 0; event < 5; event++) {
      await fire(page, event);
      assert.deepEqual(await history(page), enabled.includes(event) ? [...before, event] : before);
      if (!enabled.includes(event)) continue;
      await tryEach();
      await page.click("#back");
    }
  };
  await tryEach();
  assert.deepEqual(orders, ["01234", "02134", "02314"]);
});

onPage("stepping back and firing another event keeps the history right", FISHING, async (page) => {
  for (const event of [0, 1]) await fire(page, event);
  await page.keyboard.press("ArrowLeft");
  assert.match(await page.innerText("#solution"), /2 × b<>/);
  await fire(page, 2);
  assert.deepEqual([await history(page), await events(page, "enabled")], [[0, 2], [1, 3]]);
  await page.keyboard.press("p");
  await page.keyboard.press("End");
  assert.deepEqual(await history(page), [0, 2, 1, 3, 4]);
  assert.deepEqual((await page.innerText("#solution")).trim().split("\n"), ["y<>.r<>", "2 × r<>"]);
});

onPage("the link graph shows the private name travel", FISHING, async (page) => {
  await fire(page, 0);
  await fire(page, 2);
  await page.keyboard.press("3");
  assert.equal(await page.textContent("#stage .node.private.sent text"), "y_1");
  assert.equal(await page.locator("#stage .link.private").count(), 2);
});

onPage("search, theme and saving work", FISHING, async (page) => {
  await page.keyboard.press("t");
  assert.equal(await page.getAttribute("html", "class"), "dark");
  await page.fill("#search", "x<y_1>");
  assert.equal(await page.locator("#stage .found").count(), 1);
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
  assert.match(readFileSync(await download.path(), "utf8"), /^<svg[^]*x&lt;y_1&gt;/);
});

onPage("a click in an unfolding takes one branch", ["unfold", "-e", "a<> | a().b<> | a().c<>"], async (page) => {
  await select(page, 0);
  assert.deepEqual(await events(page, "conflicting"), [1]);
  await fire(page, 1);
  assert.deepEqual([await events(page, "out"), await events(page, "enabled")], [[0], []]);
});

for (const words of [["explore", "philosophers.pi"], ["compare", "fishing.pi"], ["compare", "concurrent.pi", "either-order.pi"]]) {
  onPage(`every sheet of ${words.join(" ")} opens`, words, async (page) => {
    const count = await page.locator("#sheets option").count();
    assert.ok(count > 1);
    for (let index = 0; index < count; index++) {
      await page.selectOption("#sheets", { index });
      assert.ok((await page.locator("#stage .node").count()) > 0);
    }
  });
}

const TEXT = `</script><img src="x">&amp;\\'`;
onPage("a comment stays text", ["run", "-e", `a<> | a() # ${TEXT}`], async (page) => {
  await select(page, 0);
  assert.ok((await page.innerText("#selection")).includes(TEXT));
});

const escaped = TEXT.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
onPage("a name stays text", ["run", "--steps", "1", "-e", `<pnml><net id="n"><transition id="${escaped}"/></net></pnml>`], async (page) => {
  assert.ok((await page.textContent("#stage [data-id=e0] title")).includes(TEXT));
});

onPage("a run past the limit is drawn in part, and says so", ["run", "server.pi", "--steps", "3500"], async (page) => {
  assert.match(await page.innerText("#notes"), /first 3,000/);
  await page.keyboard.press("End");
  await fire(page, 2999);
  assert.match(await page.innerText("#selection"), /e2999/);
});
