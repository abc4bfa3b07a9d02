// How long the page of a 2,000-event run takes to open and to answer a click: `npm run bench`.

import { PageBrowser, modelPath } from "./tests/browser.js";

const MODELS = ["server.pi", "handover.pi"];
const VIEWS = ["lanes", "net"];
const EVENTS = 2000;
const CLICKS = 20;
/** Each click is this many events after the last, round and round, so the picture has to move. */
const CLICK_STRIDE = 700;

/**
 * Runs in the browser, and so can use nothing else in this file.
 * @param {number} event
 * @returns {Promise<number>} The milliseconds from a click on the event until it is painted.
 */
async function timeClick(event) {
  // An event that is far out of sight has no node yet, but a chip for it works as well.
  const chip = document.createElement("button");
  chip.dataset.id = `e${event}`;
  document.getElementById("interleaving").append(chip);
  const start = performance.now();
  chip.click();

  // A timer set in a frame runs once that frame is painted.
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return performance.now() - start;
}

/**
 * @param {PageBrowser} browser
 * @param {string} model
 * @param {string} view
 */
async function measure(browser, model, view) {
  const command = ["run", modelPath(model), "--steps", String(EVENTS), "--seed", "1"];
  const { page, milliseconds } = await browser.open([...command, "--view", view]);

  const times = [];
  for (let click = 0; click < CLICKS; click++) {
    const time = await page.evaluate(timeClick, (click * CLICK_STRIDE) % EVENTS);
    times.push(Math.round(time));
  }
  times.sort((first, second) => first - second);

  const opening = `opens in ${Math.round(milliseconds)} ms`;
  const clicking = `a click takes ${times[CLICKS / 2]} ms (median), ${times.at(-1)} ms at most`;
  console.log(`${model}, ${view}: ${opening}; ${clicking}`);
}

async function main() {
  const browser = await PageBrowser.launch();
  for (const model of MODELS) {
    for (const view of VIEWS) {
      await measure(browser, model, view);
    }
  }
  await browser.close();
}

await main();
