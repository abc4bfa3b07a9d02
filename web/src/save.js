// Saving the picture as an SVG file that needs nothing from the page.

import { byId, svgElement } from "./dom.js";
import { PICTURE_MARGIN } from "./stage.js";
/** @import { Stage } from "./stage.js" */

/** Nothing says when the browser has read a download, so its address is kept for this long. */
const DOWNLOAD_MILLISECONDS = 10_000;

/**
 * Downloads the whole picture as it is now, with its colours and tokens.
 * @param {Stage} stage
 * @param {string} title
 */
export function savePicture(stage, title) {
  const markup = new XMLSerializer().serializeToString(standalonePicture(stage));

  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([markup], { type: "image/svg+xml" }));
  link.download = `${title.replace(/[^\p{L}\p{N}]+/gu, "-")}.svg`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MILLISECONDS);
}

/** @param {Stage} stage */
function standalonePicture(stage) {
  const width = stage.pictureSize.width + 2 * PICTURE_MARGIN;
  const height = stage.pictureSize.height + 2 * PICTURE_MARGIN;

  const world = /** @type {Element} */ (stage.world.cloneNode(true));
  world.setAttribute("transform", `translate(${PICTURE_MARGIN} ${PICTURE_MARGIN})`);
  for (const tile of world.querySelectorAll("[display]")) {
    tile.removeAttribute("display");
  }

  const styles = [...document.querySelectorAll("style")].map((style) => style.textContent);
  const theme = document.documentElement.className;
  return svgElement(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}`, class: theme },
    svgElement("style", {}, styles.join("\n")),
    byId("definitions").children[0].cloneNode(true),
    svgElement("rect", { class: "paper", width, height }),
    world,
  );
}
