// How long large pages take to open and to answer a click: `npm run bench`.

import { PageBrowser, modelPath } from "./tests/browser.js";

const MODELS = ["server.pi", "handover.pi"];
const VIEWS = ["lanes", "net"];
const EVENTS = 2000;
const CLICKS = 20;
/** Each has five nodes. */
const WORKERS = 400;
const GAME_CLICKS = 300;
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
  report(`${model}, ${view}`, milliseconds, times);
}

/**
 * Runs in the browser, as `timeClick` does.
 * @param {number} choice Which of the enabled transitions that are listed is fired.
 */
async function timeFiring(choice) {
  const chips = document.querySelectorAll("#choices [data-id]");
  const start = performance.now();
  chips[choice % chips.length].click();
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return performance.now() - start;
}

/** Workers in a ring, each of whom needs a tool that the next one needs too. */
function workers() {
  const lines = [];
  for (let at = 0; at < WORKERS; at++) {
    const tools = `tool${at} tool${(at + 1) % WORKERS}`;
    lines.push(`pl idle${at} (1) pl tool${at} (1)`);
    lines.push(`tr start${at} idle${at} ${tools} -> busy${at}`);
    lines.push(`tr stop${at} busy${at} -> idle${at} ${tools}`);
  }
  return lines.join("\n");
}

/**
 * @param {PageBrowser} browser
 * @param {string[]} keys What is pressed first.
 */
async function measureGame(browser, keys) {
  const { page, milliseconds } = await browser.open(["net", "-e", workers()]);
  for (const key of keys) {
    await page.keyboard.press(key);
  }
  const times = [];
  for (let click = 0; click < GAME_CLICKS; click++) {
    times.push(Math.round(await page.evaluate(timeFiring, click * click)));
  }
  report(`a net of 2,000 nodes${keys.length > 0 ? ", all in sight" : ""}`, milliseconds, times);
}

/**
 * @param {string} name
 * @param {number} milliseconds
 * @param {number[]} times
 */
function report(name, milliseconds, times) {
  times.sort((first, second) => first - second);
  const median = times[times.length / 2];
  const clicking = `a click takes ${median} ms (median), ${times.at(-1)} ms at most`;
  console.log(`${name}: opens in ${Math.round(milliseconds)} ms; ${clicking}`);
}

async function main() {
  const browser = await PageBrowser.launch();
  for (const model of MODELS) {
    for (const view of VIEWS) {
      await measure(browser, model, view);
    }
  }
  await measureGame(browser, []);
  await measureGame(browser, ["f"]);
  await browser.close();
}

await main();
