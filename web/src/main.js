// Starts the page: reads its data, shows the first sheet, and connects the controls.
//
// src/output/page/document.rs lists the modules and joins them into one script, by dropping each
// `import` line and each leading `export`. So an import stands on one line and renames nothing, and
// no two modules declare the same name.

import { BoardPane } from "./beside.js";
import { connectControls, connectStage, onPictureClick } from "./controls.js";
import { byId, clickedId } from "./dom.js";
import { isStateId, numberOf } from "./ids.js";
import { Stage } from "./stage.js";
import { StatesPane, goToState, passesState } from "./states.js";
import { Table } from "./table.js";
import { Viewer } from "./viewer.js";

/** The sheets of a page, of which one is shown. */
class Book {
  /** @param {PageData} data */
  constructor(data) {
    this.sheets = data.sheets;
    this.stage = new Stage(byId("stage"), byId("world"));
    this.menu = /** @type {HTMLSelectElement} */ (byId("sheets"));
    this.states = null;
    if (data.states !== null && data.sheets.some((sheet) => sheet.game?.walks)) {
      const stage = new Stage(byId("states"), byId("states-world"));
      this.states = new StatesPane(data.states, stage, data.beside);
      connectStage(stage, (click) => this.#onStateClick(clickedId(click)));
    }
    this.board = null;
    if (data.board !== null) {
      const stage = new Stage(byId("board"), byId("board-world"));
      this.board = new BoardPane(data.board, stage, !this.states?.isWanted);
      connectStage(stage, (click) => onPictureClick(this.viewer, click));
    }

    // With several sheets, the menu of their titles takes the place of the heading.
    this.menu.append(...this.sheets.map((sheet) => new Option(sheet.title)));
    this.menu.hidden = this.sheets.length <= 1;
    byId("title").hidden = !this.menu.hidden;
    this.menu.addEventListener("change", () => {
      this.#turnTo(this.menu.selectedIndex);
    });

    /** The view that the next sheet opens with. */
    this.view = data.view ?? "lanes";
    this.viewer = new Viewer(this.sheets[0], this);
    if (data.fired > 0) {
      this.viewer.move((game) => game.seek(data.fired));
    }
  }

  /** @param {number} sheet */
  #turnTo(sheet) {
    this.viewer.pause();
    if (this.viewer.game?.data.lanes) {
      this.view = this.viewer.views.name;
    }
    this.menu.selectedIndex = sheet;
    this.viewer = new Viewer(this.sheets[sheet], this);
  }

  /** @param {string | null} id A state that this run does not pass leads to one that does. */
  #onStateClick(id) {
    if (id === null || !isStateId(id)) {
      return;
    }
    const state = numberOf(id);
    if (!passesState(this.viewer.sheet, state)) {
      const other = this.sheets.findIndex((sheet) => passesState(sheet, state));
      if (other < 0) {
        byId("states-note").textContent = `No run on this page is known to pass ${id}.`;
        return;
      }
      this.#turnTo(other);
    }
    this.viewer.move((game) => goToState(game, state));
  }
}

function startPage() {
  /** @type {PageData} */
  const data = JSON.parse(byId("data").textContent ?? "");

  const prefersDark = matchMedia("(prefers-color-scheme: dark)").matches;
  document.documentElement.classList.toggle("dark", prefersDark);
  byId("summary").textContent = data.summary;
  byId("summary").hidden = data.summary === "";

  if (data.board?.rules) {
    new Table(data.sheets[0], data.board.drawing, data.board.rules);
  } else {
    const book = new Book(data);
    connectControls(book.stage, () => book.viewer);
  }
}

startPage();
