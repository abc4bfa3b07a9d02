// The page on which a net is played: the net, the run that grows beside it, and the panel.

import { BoardPicture } from "./board.js";
import { firstFew } from "./chips.js";
import { PAGE_ACTIONS, connectActions, connectStage } from "./controls.js";
import { byId, clickedId, htmlElement, keepingFocus } from "./dom.js";
import { GrowthPicture } from "./growth.js";
import { eventId, isConditionId, isEventId, isPlaceId, isTransitionId } from "./ids.js";
import { numberOf, placeId, transitionId } from "./ids.js";
import { showLegend } from "./legend.js";
import { reachable } from "./net.js";
import { Play } from "./play.js";
import { download } from "./save.js";
import { Stage } from "./stage.js";
import { classesOf, countedTitle, shorten } from "./text.js";

/** How many characters of a name the panel shows, and how many transitions and places at first. */
const TITLE_LENGTH = 40;
const LISTED_NODES = 30;

/** @type {Action<Table>[]} */
const TABLE_ACTIONS = [
  { key: "Home", button: "clear", run: (table) => table.undo(Infinity) },
  { key: "ArrowLeft", button: "undo", run: (table) => table.undo(1) },
  { key: "ArrowRight", button: "random", run: (table) => table.fireAtRandom() },
  { key: "n", run: (table) => table.selectNextEnabled() },
  { key: "Enter", run: (table) => table.fireOrSelect(table.selected) },
  { key: "Escape", run: (table) => table.select(null) },
  { key: "d", button: "download", run: (table) => table.saveTrace() },
];

export class Table {
  /**
   * @param {Sheet} sheet
   * @param {Drawing} drawing
   * @param {Rules} rules
   */
  constructor(sheet, drawing, rules) {
    this.sheet = sheet;
    this.play = new Play(rules);
    this.board = new BoardPicture(drawing);
    this.growth = new GrowthPicture(this.play, this.board.isWide());
    this.stage = new Stage(byId("stage"), byId("world"));
    this.runStage = new Stage(byId("board"), byId("board-world"));
    /**
     * The id of a place, a transition, an event or a condition.
     * @type {string | null}
     */
    this.selected = null;
    /** @type {string[]} */
    this.found = [];

    document.body.classList.add("table");
    byId("title").textContent = sheet.title;
    byId("notes").textContent = sheet.notes.join(" · ");
    byId("search").setAttribute("placeholder", "Place or transition");
    byId("sheets").hidden = true;
    byId("board-pane").hidden = false;
    byId("board-title").textContent = "What was played";
    byId("frames").classList.toggle("stacked", this.board.isWide());
    const legend = [{ look: "enabled", meaning: "enabled: click to fire" }, ...sheet.legend];
    if (this.play.contacts.size > 0) {
      legend.push({ look: "before", meaning: "one tests a place that the other changes" });
    }
    showLegend({ ...sheet, legend }, "net", null);

    this.stage.show(this.board);
    this.runStage.show(this.growth);
    this.#connect();
    this.stage.fitReadably();
    this.#follow();
    this.#reveal(transitionId(this.play.enabled()[0]));
  }

  /** @param {string | null} id */
  select(id) {
    this.selected = id;
    this.#render();
  }

  /** @param {string | null} id */
  fireOrSelect(id) {
    if (id === null || !isTransitionId(id) || !this.play.isEnabled(numberOf(id))) {
      this.select(id);
      return;
    }
    this.play.fire(numberOf(id));
    this.selected = null;
    this.#follow();
    this.#reveal(id);
    this.board.showFiring(numberOf(id));
  }

  fireAtRandom() {
    const enabled = this.play.enabled();
    if (enabled.length > 0) {
      this.fireOrSelect(transitionId(enabled[Math.floor(Math.random() * enabled.length)]));
    }
  }

  /** @param {number} count */
  undo(count) {
    for (let undone = 0; undone < count && this.play.events.length > 0; undone++) {
      this.play.undo();
    }
    this.selected = null;
    this.#follow();
  }

  selectNextEnabled() {
    this.#selectNextOf(this.play.enabled().map(transitionId));
  }

  search() {
    const wanted = /** @type {HTMLInputElement} */ (byId("search")).value.trim().toLowerCase();
    this.found = wanted === "" ? [] : this.board.search(wanted, new Set());
    byId("found").textContent = wanted === "" ? "" : `${this.found.length} found`;
    this.#render();
  }

  selectNextFound() {
    this.#selectNextOf(this.found);
  }

  saveTrace() {
    download(this.play.trace(), `${this.sheet.title} played`, "json");
  }

  /** @param {string[]} ids */
  #selectNextOf(ids) {
    // If the selection is not among them, its index is -1 and the first one is next.
    this.select(ids[(ids.indexOf(this.selected ?? "") + 1) % ids.length] ?? null);
    this.#reveal(this.selected);
  }

  #connect() {
    connectActions([...TABLE_ACTIONS, ...PAGE_ACTIONS], () => /** @type {Table} */ (this));
    connectStage(this.stage, (click) => this.#onClick(click));
    connectStage(this.runStage, (click) => this.#onClick(click));
    byId("table").addEventListener("click", (click) => {
      if (clickedId(click) !== null) {
        this.#onClick(click);
      }
    });
  }

  /** @param {MouseEvent} click */
  #onClick(click) {
    if (click.shiftKey) {
      this.select(clickedId(click));
    } else {
      this.fireOrSelect(clickedId(click));
    }
    this.#reveal(this.#onBoard(this.selected));
  }

  /** @param {string | null} id */
  #reveal(id) {
    const position = this.board.positionOf(id ?? "");
    if (position) {
      this.stage.reveal(position);
    }
  }

  /** Shows a game that has changed. */
  #follow() {
    this.growth.catchUp();
    this.runStage.fitReadably();
    const last = this.growth.positionOf(eventId(this.play.events.length - 1));
    if (last) {
      this.runStage.reveal(last);
    }
    this.#render();
  }

  /**
   * The transition of an event, or the place of a condition. Any other id stays as it is.
   * @param {string | null} id
   */
  #onBoard(id) {
    if (id !== null && isEventId(id)) {
      return transitionId(this.play.events[numberOf(id)].transition);
    }
    if (id !== null && isConditionId(id)) {
      return placeId(this.play.conditions[numberOf(id)].place);
    }
    return id;
  }

  #render() {
    const { play, selected } = this;
    const enabled = play.enabled();
    const found = new Set(this.found);
    const node = this.#onBoard(selected);
    const { counts } = play;
    this.board.paintState({ counts, enabled: new Set(enabled), selected: node, found });

    const isEvent = selected !== null && isEventId(selected);
    const past = isEvent ? reachable([numberOf(selected)], play.causes()) : new Set();
    this.growth.paint({
      edgeState: () => "",
      nodeState: (id) => {
        return classesOf({
          marked: isConditionId(id) && play.conditions[numberOf(id)].left > 0,
          cause: isEventId(id) && past.has(numberOf(id)),
          selected: id === selected || this.#onBoard(id) === selected,
        });
      },
    });
    keepingFocus(() => showTable(play, enabled, selected));
  }
}

/**
 * @param {string} id
 * @param {string} look
 * @param {string} title
 */
function nodeChip(id, look, title) {
  const chip = htmlElement("button", `chip ${look}`, shorten(title, TITLE_LENGTH));
  chip.dataset.id = id;
  return chip;
}

/**
 * Transitions of a π model may have one name, so the tooltip says what each takes.
 * @param {Rules} rules
 * @param {number} transition
 */
function choiceChip({ places, transitions }, transition) {
  const { title, arcs } = transitions[transition];
  const inputs = arcs.filter(({ kind }) => kind === "input");
  const chip = nodeChip(transitionId(transition), "event", title);
  chip.title = inputs.map(({ place }) => `takes ${places[place].title}`).join("\n");
  return chip;
}

/**
 * @param {Play} play
 * @param {number[]} enabled
 * @param {string | null} selected
 */
function showTable(play, enabled, selected) {
  const { places } = play.rules;
  const choices = firstFew(enabled, (at) => choiceChip(play.rules, at), LISTED_NODES);
  const marked = [...places.keys()].filter((place) => play.counts[place] > 0);
  const tokens = firstFew(
    marked,
    (at) => nodeChip(placeId(at), "plain", countedTitle(play.counts[at], places[at].title)),
    LISTED_NODES,
  );

  byId("choices").replaceChildren(...(choices.length > 0 ? choices : ["none"]));
  byId("tokens").replaceChildren(...tokens);
  byId("status").textContent = statusOf(play, enabled);
  byId("about").textContent = selected === null ? "" : aboutNode(play, selected);
  for (const button of ["clear", "undo", "download"]) {
    byId(button).toggleAttribute("disabled", play.events.length === 0);
  }
  byId("random").toggleAttribute("disabled", enabled.length === 0);
}

/**
 * @param {Play} play
 * @param {number[]} enabled
 */
function statusOf(play, enabled) {
  const steps = play.events.length === 1 ? "1 step" : `${play.events.length} steps`;
  if (enabled.length > 0 && play.events.length === 0) {
    return "Click a glowing transition to fire it. Shift-click selects it without firing.";
  }
  if (enabled.length > 0) {
    return `${steps} so far.`;
  }
  const isFinal = play.isFinal();
  if (isFinal === null) {
    return `Nothing more can happen after ${steps}.`;
  }
  return isFinal ? `Finished after ${steps}.` : `Stuck after ${steps}: nothing more can happen.`;
}

/**
 * @param {Play} play
 * @param {string} id
 */
function aboutNode(play, id) {
  const { places, transitions } = play.rules;
  const number = numberOf(id);
  if (isEventId(id)) {
    const { transition, after } = play.events[number];
    const causes = [...play.producersOf(number), ...after].slice(0, LISTED_NODES);
    const titles = causes.map((cause) => transitions[play.events[cause].transition].title);
    const reason = titles.length > 0 ? `comes after ${titles.join(", ")}` : "has no cause";
    return `Step ${number + 1}, ${transitions[transition].title}, ${reason}.`;
  }
  if (isConditionId(id) || isPlaceId(id)) {
    const place = isPlaceId(id) ? number : play.conditions[number].place;
    return `${places[place].title} has ${tokenCount(play.counts[place])}.`;
  }

  const { title, arcs } = transitions[number];
  const arc = arcs.find((other) => !play.allows(other));
  if (!arc) {
    return `${title} is enabled.`;
  }
  const most = `at most ${tokenCount((arc.weight ?? 1) - 1)}`;
  const bound = arc.weight === 1 ? "no token" : most;
  const needed = arc.kind === "inhibitor" ? bound : tokenCount(arc.weight ?? Infinity);
  const count = play.counts[arc.place] || "none";
  return `${title} needs ${needed} on ${places[arc.place].title}, which has ${count}.`;
}

/** @param {number} count */
function tokenCount(count) {
  return count === 1 ? "1 token" : `${count === Infinity ? "ω" : count} tokens`;
}
