// Starts the page: reads its data, shows the first sheet, and connects the controls.
//
// src/output/page/document.rs lists the modules and joins them into one script, by dropping each
// `import` line and each leading `export`. So an import stands on one line and renames nothing, and
// no two modules declare the same name.

import { connectControls } from "./controls.js";
import { byId } from "./dom.js";
import { Stage } from "./stage.js";
import { Viewer } from "./viewer.js";

function startPage() {
  /** @type {PageData} */
  const { summary, sheets } = JSON.parse(byId("data").textContent ?? "");

  const prefersDark = matchMedia("(prefers-color-scheme: dark)").matches;
  document.documentElement.classList.toggle("dark", prefersDark);
  byId("summary").textContent = summary;
  byId("summary").hidden = summary === "";

  // With several sheets, the menu of their titles takes the place of the heading.
  const hasChoice = sheets.length > 1;
  const menu = /** @type {HTMLSelectElement} */ (byId("sheets"));
  for (const sheet of sheets) {
    menu.append(new Option(sheet.title));
  }
  menu.hidden = !hasChoice;
  byId("title").hidden = hasChoice;

  const stage = new Stage();
  let viewer = new Viewer(sheets[0], stage);
  menu.addEventListener("change", () => {
    viewer.pause();
    viewer = new Viewer(sheets[menu.selectedIndex], stage);
  });
  connectControls(stage, () => viewer);
}

startPage();
