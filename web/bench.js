// How long the page of a 2,000-event run takes to open and to answer a click: `npm run bench`.
import { start } from "../tests/viewer/browser.js";

const browser = await start();
for (const model of ["server.pi", "handover.pi"]) {
  const { page, milliseconds } = await browser.open("run", model, "--steps", "2000", "--seed", "1");
  const clicks = [];
  for (let event = 0; event < 2000; event += 100) {
    const time = await page.evaluate(async (id) => {
      const begun = performance.now();
      document.querySelector(`#stage [data-id=e${id}]`).dispatchEvent(new MouseEvent("click", { bubbles: true }));
      // A timer set in a frame runs once that frame is painted.
      await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
      return performance.now() - begun;
    }, (event * 7) % 2000);
    clicks.push(Math.round(time));
  }
  clicks.sort((a, b) => a - b);
  console.log(`${model}: opens in ${Math.round(milliseconds)} ms; a click takes ${clicks[10]} ms (median), ${clicks.at(-1)} ms at most`);
}
await browser.stop();
