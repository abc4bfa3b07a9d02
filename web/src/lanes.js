// The lanes of a run: their headings stay in sight, and the cut is a line across them.
//
// In folded lanes one step stands for several events, and has the id of the first.

import { svgElement } from "./dom.js";
import { actorId, eventId, isConditionId, isEventId, laneId, numberOf } from "./ids.js";
import { GamePainter, emphasisState } from "./paint.js";
import { Picture } from "./picture.js";
/** @import { Game } from "./game.js" */

/** The paper above and below the headings, which hides what scrolls under them. */
const HEADING_PADDING = 7;
/** How far the arrow of a step that was not taken dips below the cut, and the half of a loop. */
const UNTAKEN_DIP = 34;
const UNTAKEN_SPREAD = 12;
/** The states that a step has if any of its events has them, and those that all must have. */
const STATES_OF_ANY = ["enabled", "found", "lit"];
const STATES_OF_ALL = ["fired", "faded", "absent"];
/** Of these it has the first that any has. */
const RELATION_PRIORITY = ["selected", "cause", "effect", "concurrent"];

export class LanesPicture extends Picture {
  /** @param {Lanes} lanes */
  constructor(lanes) {
    super(lanes.body);
    this.lanes = lanes;
    this.scrolls = true;
    this.headings = new Picture(lanes.headings);
    this.cut = svgElement("path", { class: "edge cut" });
    this.untaken = svgElement("path", { class: "edge untaken", "marker-end": "url(#arrow-waits)" });
    /**
     * For each event, those of its step.
     * @type {number[][]}
     */
    this.bundles = [];
    for (const { events } of lanes.steps) {
      for (const event of events) {
        this.bundles[event] = events;
      }
    }

    const { width, height } = lanes.headings;
    this.paper = svgElement("rect", { class: "paper", x: -HEADING_PADDING, y: -HEADING_PADDING });
    this.paper.setAttribute("width", String(width + 2 * HEADING_PADDING));
    this.paper.setAttribute("height", String(height + HEADING_PADDING));
    this.headings.root.prepend(this.paper);
    this.root.append(this.cut, this.untaken, this.headings.root);
  }

  /**
   * @param {Game} game
   * @param {Emphasis} emphasis
   */
  paintGame(game, emphasis) {
    const painter = new LanesPainter(game, emphasis, this.bundles);
    this.paint(painter);
    this.headings.paint(painter);

    const cut = this.#cutLine(game);
    const arrow = this.#untakenArrow(game.data, emphasis.untaken, cut.levels);
    this.cut.setAttribute("d", emphasis.past ? "" : cut.path);
    this.untaken.setAttribute("d", arrow);
    this.root.classList.toggle("with-untaken", arrow !== "");
  }

  showAll() {
    super.showAll();
    this.headings.root.removeAttribute("transform");
  }

  /** @param {Box} inSight */
  showOnly(inSight) {
    super.showOnly(inSight);
    const drop = Math.min(Math.max(inSight.top + HEADING_PADDING, 0), this.size.height);
    this.headings.root.setAttribute("transform", `translate(0 ${drop})`);
  }

  /** @param {string} id */
  positionOf(id) {
    return super.positionOf(this.#drawnId(id));
  }

  /**
   * @param {string} wanted
   * @param {Set<string>} known
   */
  search(wanted, known) {
    const ids = [...known, ...(/^e\d+$/.test(wanted) ? [wanted] : [])];
    return super.search(wanted, new Set(ids.map((id) => this.#drawnId(id))));
  }

  /**
   * The events that a node stands for, the enabled ones first.
   * @param {Game} game
   * @param {string} id That of an event.
   */
  eventsAt(game, id) {
    const events = this.bundles[numberOf(id)];
    return [...events.filter((event) => game.isEnabled(event)), ...events];
  }

  /** @param {string} id */
  #drawnId(id) {
    const bundle = isEventId(id) ? this.bundles[numberOf(id)] : undefined;
    return bundle ? eventId(bundle[0]) : id;
  }

  /**
   * As in src/output/draw/chart/cut.rs: in each column below the last step that has fired and above
   * the next, and level for as long as it can be.
   * @param {Game} game
   */
  #cutLine(game) {
    const { steps, columns, start } = this.lanes;
    const fired = steps.map(({ events }) => events.every((event) => game.hasFired(event)));
    const rooms = columns.map((column) => {
      const last = column.steps.findLastIndex((step) => fired[step]);
      const from = steps[column.steps[last]]?.bottom ?? start;
      return { ...column, from, to: steps[column.steps[last + 1]]?.top ?? Infinity };
    });

    // Going through them from the right first finds the height to start at.
    let last = { x: 0, y: start };
    for (const room of rooms.toReversed()) {
      last.y = within(last.y, room);
    }
    let path = `M0 ${last.y}`;
    const levels = [last];
    for (const room of rooms) {
      const y = within(last.y, room);
      const middle = (last.x + room.left) / 2;
      path += `C${middle} ${last.y} ${middle} ${y} ${room.left} ${y}H${room.right}`;
      last = { x: room.right, y };
      levels.push(last);
    }
    return { path: `${path}H${this.size.width}`, levels };
  }

  /**
   * A heading has the id of its actor, unless several share the lane.
   * @param {number} actor
   */
  #headingOf(actor) {
    const lane = this.lanes.actors.findIndex((actors) => actors.includes(actor));
    const ids = [laneId(lane), actorId(this.lanes.actors[lane]?.[0] ?? actor)];
    return ids.map((id) => this.headings.positionOf(id)).find((position) => position);
  }

  /**
   * A step that was not taken, as an arrow along the cut from its sender to its receiver.
   * @param {GameData} data
   * @param {number[]} conditions Its tokens.
   * @param {Point[]} levels Points of the cut, from the left.
   */
  #untakenArrow(data, conditions, levels) {
    const ends = [];
    for (const { actor } of conditions.slice(0, 2).map((condition) => data.conditions[condition])) {
      const x = actor === null ? undefined : this.#headingOf(actor)?.x;
      if (x === undefined) {
        return "";
      }
      const level = levels.find((point) => point.x >= x) ?? levels[levels.length - 1];
      ends.push({ x, y: level.y });
    }
    if (ends.length === 0) {
      return "";
    }

    const [from, to = from] = ends;
    const spread = from.x === to.x ? UNTAKEN_SPREAD : 0;
    const left = from.x - spread;
    const right = to.x + spread;
    const bends = `${left} ${from.y + UNTAKEN_DIP} ${right} ${to.y + UNTAKEN_DIP}`;
    return `M${left} ${from.y}C${bends} ${right} ${to.y}`;
  }
}

/**
 * @param {number} y
 * @param {{from: number, to: number}} room
 */
function within(y, { from, to }) {
  return Math.max(Math.min(y, to), from);
}

/** @implements {Painter} */
class LanesPainter {
  /**
   * @param {Game} game
   * @param {Emphasis} emphasis
   * @param {number[][]} bundles
   */
  constructor(game, emphasis, bundles) {
    this.game = game;
    this.plain = new GamePainter(game, emphasis);
    this.emphasis = emphasis;
    this.bundles = bundles;
    /** @type {Map<string, string>} */
    this.stepStates = new Map();
  }

  /** @param {string} id */
  nodeState(id) {
    if (isConditionId(id)) {
      return this.plain.nodeState(id);
    }
    if (!isEventId(id)) {
      // A heading is needed to read the rest, so it never fades.
      return emphasisState(id, this.emphasis).replace("faded", "");
    }

    const state = this.stepStates.get(id) ?? this.#stepState(this.bundles[numberOf(id)]);
    this.stepStates.set(id, state);
    return state;
  }

  /** @type {Painter["edgeState"]} */
  edgeState(from, to, id) {
    if (id !== "") {
      // A copy that has not been opened is still inside its replication.
      const opener = this.game.net.arrivals[numberOf(id)];
      const isOut = opener === undefined || this.game.hasFired(opener);
      return isOut ? this.plain.nodeState(id) : this.plain.nodeState(id).replace("marked", "");
    }
    if (from !== to) {
      return this.plain.edgeState(from, to);
    }
    return this.nodeState(from).match(/absent|faded/)?.[0] ?? "";
  }

  /** @param {number[]} events */
  #stepState(events) {
    const states = events.map((event) => this.plain.nodeState(eventId(event)));
    const ofAny = states.join(" ");
    return [
      ...STATES_OF_ANY.filter((word) => ofAny.includes(word)),
      ...STATES_OF_ALL.filter((word) => states.every((state) => state.includes(word))),
      RELATION_PRIORITY.find((word) => ofAny.includes(word)) ?? "",
    ].join(" ");
  }
}
