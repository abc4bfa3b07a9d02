// What the tests of the pages share: a browser, two runs, and a reader's clicks.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { PageBrowser, modelPath } from "./browser.js";
/** @import { Page } from "playwright-core" */

/** With this seed, e1 is P's packing, e2 is Q's receiving and e3 is Q's packing. */
export const FISHING_LANES = ["run", modelPath("fishing.pi"), "--seed", "1"];
export const FISHING = [...FISHING_LANES, "--view", "net"];
export const PETRI_RUN = ["run", modelPath("producer.pnml"), "--steps", "6", "--seed", "1"];

const browser = await PageBrowser.launch();
after(() => browser.close());

/**
 * A test on one page, which must also make no request and log nothing.
 * @param {string} name
 * @param {string[]} command
 * @param {(page: Page) => Promise<void>} check
 */
export function testPage(name, command, check) {
  test(name, async () => {
    const { page, troubles } = await browser.open(command);
    await check(page);
    assert.deepEqual(troubles, []);
    await page.close();
  });
}

/**
 * The text beside a heading of the selection's description, on one line.
 * @param {Page} page
 * @param {string} name
 */
export async function fact(page, name) {
  const text = await page.innerText(`#selection dt:text-is("${name}") + dd`);
  return text.replace(/\s+/g, " ");
}

/**
 * The numbers in the ids of the nodes or chips that match.
 * @param {Page} page
 * @param {string} selector
 */
export async function numbersOf(page, selector) {
  const ids = await page.$$eval(selector, (nodes) => nodes.map((node) => node.dataset.id));
  return ids.map((id) => Number(id.slice(1)));
}

/**
 * The events of the picture that have a class, in ascending order.
 * @param {Page} page
 * @param {string} state
 */
export async function eventsIn(page, state) {
  const events = await numbersOf(page, `#stage .node.${state}[data-id^=e]`);
  return events.sort((first, second) => first - second);
}

/**
 * The events that have fired, in their order.
 * @param {Page} page
 */
export function firedEvents(page) {
  return numbersOf(page, "#interleaving .past");
}

/**
 * @param {Page} page
 * @param {number} event
 */
export function fire(page, event) {
  return page.click(`#stage .node[data-id=e${event}]`);
}

/**
 * @param {Page} page
 * @param {number} event
 */
export function select(page, event) {
  return page.click(`#stage .node[data-id=e${event}]`, { modifiers: ["Shift"] });
}
