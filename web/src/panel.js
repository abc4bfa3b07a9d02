// The texts beside the picture: the selection, the interleaving, the solution and the legend.
import { byId, element, shorten } from "./dom.js";
/** @import { Game } from "./game.js" */

/** How many events of one list, or molecules of the solution, are shown. */
const LISTED = 60;

/**
 * @param {Game} game
 * @param {number} event
 * @param {string} state
 */
function chip(game, event, state) {
  const made = element("button", `chip ${state}`, element("small", "", `e${event}`), shorten(game.data.events[event].caption, 18));
  made.dataset.id = `e${event}`;
  return made;
}

/**
 * @param {Game} game
 * @param {number[]} events
 * @param {string} state
 */
function chips(game, events, state) {
  const more = events.length > 8 ? [`and ${events.length - 8} more`] : [];
  return events.length === 0 ? ["none"] : [...events.slice(0, 8).map((event) => chip(game, event, state)), ...more];
}

/**
 * @param {string} name
 * @param {(Node | string)[]} content
 */
function fact(name, content) {
  return content.length === 0 ? [] : [element("dt", "", name), element("dd", "", ...content)];
}

/**
 * @param {Game} game
 * @param {string | null} selected
 * @param {Relation[]} relations
 */
export function showSelection(game, selected, relations) {
  const { events, conditions, molecules, channels, lines, branches, plain } = game.data;
  const code = (/** @type {string} */ text) => element("code", "", shorten(text, 600));
  const molecule = (/** @type {number} */ condition) => code(molecules[conditions[condition].molecule].text);
  const id = Number(selected?.slice(1));
  if (selected === null) {
    const hint = "Click a glowing event to fire it. Click any other, or shift-click, to see its causes and effects.";
    byId("selection").replaceChildren(element("p", "hint", hint));
  } else if (selected[0] === "c") {
    const { producer } = conditions[id];
    const facts = [fact("Made by", producer === null ? ["the start"] : chips(game, [producer], "")), fact("Taken by", chips(game, game.consumers[id], ""))];
    byId("selection").replaceChildren(element("dl", "", ...fact(plain ? "Place" : "Molecule", [molecule(id)]), ...facts.flat()));
  } else {
    const event = events[id];
    const related = (/** @type {Relation} */ wanted) => chips(game, [...relations.keys()].filter((other) => relations[other] === wanted), wanted);
    const facts = [
      fact("Event", [chip(game, id, "selected"), event.channel !== null && channels[event.channel].private ? "on a private channel" : ""]),
      fact("Takes", event.preset.slice(0, LISTED).map(molecule)),
      fact("Passes", event.sent.map((name) => code(`${channels[name].name}${channels[name].private ? " (private)" : ""}`))),
      ...[...new Set(event.lines)].map((line) => fact(`Line ${line}`, [code(lines[line])])),
      fact("Cut-off", event.companion === null ? [] : ["same state as ", event.companion < 0 ? "the start" : events[event.companion] ? chip(game, event.companion, "") : `e${event.companion}`]),
      fact("Causes", related("cause")),
      fact("Effects", related("effect")),
      fact("Concurrent", related("concurrent")),
      fact("In conflict", branches ? related("conflicting") : []),
    ];
    byId("selection").replaceChildren(element("dl", "", ...facts.flat()));
  }
}

/**
 * @param {Game} game
 * @param {Relation[]} relations
 */
export function showInterleaving(game, relations) {
  const { order, position, data } = game;
  const count = data.interleavings === "1" ? "the only one" : `one of ${data.interleavings}`;
  byId("count").textContent = data.branches ? "along one branch" : count;
  byId("progress").textContent = `${position} of ${order.length} fired`;
  const start = Math.max(0, Math.min(position - LISTED / 2, order.length - LISTED));
  /** @type {(Node | string)[]} */
  const shown = order.slice(start, start + LISTED).map((event, at) => chip(game, event, `${start + at < position ? "past" : "future"} ${relations[event] ?? ""}`));
  const cursor = element("span", "cursor");
  shown.splice(position - start, 0, cursor);
  const list = byId("interleaving");
  list.replaceChildren(start > 0 ? "…" : "", ...shown, start + LISTED < order.length ? "…" : "");
  requestAnimationFrame(() => (list.scrollTop = cursor.offsetTop - list.clientHeight / 2));
}

/** @param {Game} game */
export function showSolution(game) {
  const solution = [...game.solution()];
  const row = (/** @type {[number, number]} */ [id, count]) => element("code", "", `${count > 1 ? `${count} × ` : ""}${shorten(game.data.molecules[id].text, 300)}`);
  const more = solution.length > LISTED ? `and ${solution.length - LISTED} more` : solution.length === 0 ? "Nothing is left." : "";
  byId("solution-title").textContent = game.data.plain ? "Marking" : "Solution at this cut";
  byId("solution").replaceChildren(...solution.slice(0, LISTED).map(row), more);
}

/**
 * @param {Sheet} sheet
 * @param {ViewName} view
 * @param {boolean} hasSelection
 */
export function showLegend(sheet, view, hasSelection) {
  const ofEvents = ["event", "private", "cutoff", "companion", "conflict"];
  const looks = sheet.legend.filter(([look]) => view === "net" || ofEvents.includes(look));
  const relations = [["cause", "cause"], ["effect", "effect"], ["concurrent", "concurrent"], ...(sheet.game?.branches ? [["conflicting", "conflicting"]] : [])];
  const play = [...(view === "net" ? [["token", "token"]] : []), ["enabled", "enabled"], ["fired", "fired"]];
  const links = [["event", sheet.game?.plain ? "transition" : "global channel"], ["private", "private channel"], ["sent", "made or sent by the last event"]];
  const rest = hasSelection ? [...relations, ...looks.filter(([look]) => look !== "event" && look !== "private")] : looks;
  const entries = !sheet.game ? sheet.legend : view === "links" ? links : [...play, ...rest];
  byId("legend").replaceChildren(...entries.map(([look, meaning]) => element("span", "", element("i", `key ${look}`), meaning)));
}
