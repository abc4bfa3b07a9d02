// One sheet, as it is being looked at.
//
// The state is the view, the game, the selection and the search. Whatever changes one of them then
// renders the sheet, which brings the picture, the legend and the panel into line with all four.

import { byId, keepingFocus } from "./dom.js";
import { Game } from "./game.js";
import { eventId, isConditionId, isEventId, numberOf } from "./ids.js";
import { showLegend } from "./legend.js";
import { drawLinkGraph } from "./links.js";
import { OccurrenceNet } from "./net.js";
import { EmphasisPainter, GamePainter, LatticePainter } from "./paint.js";
import { showGameButtons, showInterleaving, showSolution, showStuck } from "./panel.js";
import { Picture } from "./picture.js";
import { canDescribe, revealSelection, showSelection } from "./selection.js";
import { nodeIds, nodesOfActorsNamed, spotlightOn } from "./spotlight.js";
/** @import { Stage } from "./stage.js" */

/** @type {ViewName[]} */
const VIEW_NAMES = ["net", "hasse", "links"];
/** The time from one event to the next while the game plays itself. */
const PLAY_STEP_MILLISECONDS = 700;
/** The room round the lattice, for the glow of the present cut. */
const LATTICE_MARGIN = 10;

export class Viewer {
  /**
   * Puts a sheet on the page, in place of any other.
   * @param {Sheet} sheet
   * @param {Stage} stage
   */
  constructor(sheet, stage) {
    this.sheet = sheet;
    this.stage = stage;
    this.game = sheet.game ? new Game(new OccurrenceNet(sheet.game)) : null;

    this.netPicture = Picture.fromDrawing(sheet.net);
    /**
     * It is made when it is first shown, so that a large page opens sooner.
     * @type {Picture | null}
     */
    this.hassePicture = null;
    /**
     * The events that had fired when the link graph on the stage was drawn.
     * @type {string | null}
     */
    this.linksHistory = null;
    const lattice = sheet.game?.lattice;
    this.latticePicture = lattice ? Picture.fromDrawing(lattice.drawing) : null;

    /** @type {ViewName} */
    this.view = "net";
    /** The picture on the stage. */
    this.picture = this.netPicture;
    /**
     * The id of an event, a condition, an actor, a private name, or a reason for being stuck.
     * @type {string | null}
     */
    this.selected = null;
    /** Whether only the selected event's past is shown. It ends when no event is selected. */
    this.showsOnlyPast = false;
    /**
     * The ids of the nodes that match the search.
     * @type {string[]}
     */
    this.found = [];
    /** How many times the user has gone to the next of them. */
    this.foundVisits = 0;
    /**
     * It is set while the game plays itself.
     * @type {number | null}
     */
    this.playTimer = null;

    showHeading(sheet);
    document.body.classList.toggle("still", !this.game);
    showLattice(this.latticePicture);
    this.setView("net");
  }

  /** @param {ViewName} view A still picture has only the one view, whichever is asked for. */
  setView(view) {
    this.view = this.game ? view : "net";
    for (const name of VIEW_NAMES) {
      byId(name).setAttribute("aria-pressed", String(name === this.view));
    }

    // The link graph is left to rendering, which draws it anew at each cut.
    this.linksHistory = null;
    if (this.view === "net") {
      this.#showPicture(this.netPicture);
    } else if (this.game && this.view === "hasse") {
      this.hassePicture ??= Picture.fromDrawing(this.game.data.hasse);
      this.#showPicture(this.hassePicture);
    }

    this.search();
    // The legend has been rendered by now, so the frame has its final height.
    this.stage.fitReadably();
  }

  /** Searches afresh, when the query or the picture has changed. */
  search() {
    this.found = this.#matches();
    this.foundVisits = 0;
    this.#render();
  }

  /** @param {string | null} id One that the panel cannot describe selects nothing. */
  select(id) {
    const isSelectable = this.game && id !== null && canDescribe(this.game.data, id);
    this.selected = isSelectable ? id : null;
    this.showsOnlyPast &&= this.#selectedEvent() !== null;
    this.#render();
    this.#revealSelected();
    if (this.selected !== null) {
      revealSelection();
    }
  }

  /**
   * Selects a node, and fires it if it is an event that can fire.
   * @param {string | null} id
   */
  fireAndSelect(id) {
    if (this.game && id !== null && isEventId(id)) {
      this.game.fire([numberOf(id)]);
    }
    this.select(id);
  }

  /**
   * Goes to the end of the run, and singles out the conditions that a sentence speaks of.
   * @param {string} id
   */
  selectReason(id) {
    this.game?.seek(this.game.order.length);
    // A Hasse diagram has no conditions.
    if (this.view === "hasse") {
      this.setView("net");
    }

    this.selected = id;
    this.showsOnlyPast = false;
    this.#render();
    this.#revealSelected();
  }

  togglePast() {
    this.showsOnlyPast = !this.showsOnlyPast;
    this.select(this.selected);
  }

  selectNextEnabled() {
    const enabled = (this.game?.enabledEvents() ?? []).map(eventId);
    // If the selection is not among them, its index is -1 and the first one is next.
    const next = enabled.indexOf(this.selected ?? "") + 1;
    this.select(enabled.length === 0 ? null : enabled[next % enabled.length]);
  }

  selectNextFound() {
    const visit = this.foundVisits;
    this.foundVisits += 1;
    if (this.found.length === 0) {
      return;
    }

    const id = this.found[visit % this.found.length];
    this.select(id);
    // A node that cannot be selected is brought into view all the same.
    this.#reveal(id);
  }

  /**
   * Changes the game, if there is one, and follows the last event fired.
   * @param {(game: Game) => void} change
   */
  move(change) {
    if (!this.game) {
      return;
    }

    change(this.game);
    this.#render();
    this.#reveal(eventId(this.game.lastFired() ?? this.game.order[0]));
  }

  stepForward() {
    this.move((game) => game.seek(game.position + 1));
  }

  /** Plays from the start if the game is over. */
  playOrPause() {
    if (this.playTimer !== null) {
      this.pause();
      return;
    }

    this.move((game) => game.seek(game.isOver() ? 0 : game.position + 1));
    this.playTimer = setInterval(() => this.stepForward(), PLAY_STEP_MILLISECONDS);
    byId("play").textContent = "Pause";
  }

  pause() {
    if (this.playTimer !== null) {
      clearInterval(this.playTimer);
      this.playTimer = null;
    }
    byId("play").textContent = "Play";
  }

  #render() {
    keepingFocus(() => this.#renderSheet());
  }

  #renderSheet() {
    const { game } = this;
    const query = searchQuery();
    // The legend comes first, since its height decides how the link graph fits.
    showLegend(this.sheet, this.view, this.#selectedEvent());

    if (game && this.view === "links") {
      this.#updateLinkGraph(game);
    }
    byId("found").textContent = query === "" ? "" : `${this.found.length} found`;

    const emphasis = this.#emphasis();
    if (game && this.view !== "links") {
      this.picture.paint(new GamePainter(game, emphasis));
    } else {
      this.picture.paint(new EmphasisPainter(emphasis));
    }

    if (game) {
      this.#renderPanel(game, emphasis.relations);
    }
  }

  /**
   * While the cut stays the same, so does the graph, and with it the user's pan and zoom.
   * @param {Game} game
   */
  #updateLinkGraph(game) {
    const history = game.history().join();
    if (history === this.linksHistory) {
      return;
    }

    this.linksHistory = history;
    this.#showPicture(drawLinkGraph(game));
    this.stage.fitReadably();
    this.found = this.#matches();
  }

  /**
   * @param {Game} game
   * @param {Relation[]} relations
   */
  #renderPanel(game, relations) {
    this.latticePicture?.paint(new LatticePainter(game, this.#selectedEvent()));
    showSelection(game.net, this.selected, relations);
    showStuck(game.data, this.selected);
    showInterleaving(game, relations);
    showSolution(game);
    showGameButtons(game);
    byId("past").hidden = this.#selectedEvent() === null || this.view === "links";
    byId("past").setAttribute("aria-pressed", String(this.showsOnlyPast));

    if (game.isOver()) {
      this.pause();
    }
  }

  /** @returns {Emphasis} */
  #emphasis() {
    const { game, selected } = this;
    const event = this.#selectedEvent();
    const hasEvent = game !== null && event !== null;
    return {
      relations: hasEvent ? game.net.relationsTo(event) : [],
      selectedCondition: selected !== null && isConditionId(selected) ? selected : null,
      spotlight: game && selected !== null ? spotlightOn(game, selected) : null,
      past: hasEvent && this.showsOnlyPast ? nodeIds(game, game.net.pastOf(event)) : null,
      found: new Set(this.found),
    };
  }

  /** The ids of the picture's nodes that match the search, by their text or by their actor. */
  #matches() {
    const wanted = searchQuery();
    if (wanted === "") {
      return [];
    }
    const ofActors = this.game ? nodesOfActorsNamed(this.game, wanted) : new Set();
    return this.picture.search(wanted, ofActors);
  }

  #selectedEvent() {
    return this.selected !== null && isEventId(this.selected) ? numberOf(this.selected) : null;
  }

  /** @param {Picture} picture */
  #showPicture(picture) {
    this.picture = picture;
    this.stage.show(picture);
  }

  /** Brings the selected node into view, or else the first that the selection singles out. */
  #revealSelected() {
    if (this.game && this.selected !== null) {
      const spotlight = spotlightOn(this.game, this.selected) ?? [];
      this.#reveal([this.selected, ...spotlight].find((id) => this.picture.nodes.has(id)));
    }
  }

  /** @param {string | undefined} id Nothing happens if the picture has no such node. */
  #reveal(id) {
    const node = this.picture.nodes.get(id ?? "");
    if (node) {
      this.stage.reveal(node.element);
    }
  }
}

function searchQuery() {
  return /** @type {HTMLInputElement} */ (byId("search")).value.trim().toLowerCase();
}

/** @param {Sheet} sheet */
function showHeading(sheet) {
  const phrases = sheet.notes.map((note) => note.replace(/\.$/, ""));
  byId("title").textContent = sheet.title;
  byId("notes").textContent = phrases.join(" · ");
}

/** @param {Picture | null} picture */
function showLattice(picture) {
  const width = (picture?.size.width ?? 0) + 2 * LATTICE_MARGIN;
  const height = (picture?.size.height ?? 0) + 2 * LATTICE_MARGIN;
  byId("cuts").hidden = !picture;

  const frame = byId("lattice");
  frame.setAttribute("viewBox", `${-LATTICE_MARGIN} ${-LATTICE_MARGIN} ${width} ${height}`);
  frame.replaceChildren();
  if (picture) {
    frame.append(picture.root);
  }
}
