// Ties the game, the pictures and the controls together.
import { byId, targetId } from "./dom.js";
import { Game } from "./game.js";
import { drawLinks } from "./links.js";
import { Picture, paintGame, paintLattice } from "./paint.js";
import { showInterleaving, showLegend, showSelection, showSolution } from "./panel.js";
import { Stage } from "./stage.js";

/** A picture opens no smaller than this, so that its text can be read. */
const READABLE = 0.55;

/** One sheet, as it is being looked at. */
class Viewer {
  /**
   * @param {Sheet} sheet
   * @param {Stage} stage
   */
  constructor(sheet, stage) {
    this.sheet = sheet;
    this.stage = stage;
    this.game = sheet.game ? new Game(sheet.game) : null;
    /** @type {ViewName} */
    this.view = "net";
    this.picture = Picture.of(sheet.net);
    /** @type {Partial<Record<ViewName, Picture>>} */
    this.pictures = { net: this.picture };
    const lattice = sheet.game?.lattice?.drawing;
    this.lattice = lattice ? Picture.of(lattice) : null;
    /** The id of an event or a condition. @type {string | null} */
    this.selected = null;
    /** @type {string[]} */
    this.found = [];
    this.foundAt = -1;
    this.timer = 0;
    byId("title").textContent = sheet.title;
    byId("notes").textContent = sheet.notes.map((note) => note.replace(/\.$/, "")).join(" · ");
    document.body.classList.toggle("still", !this.game);
    byId("cuts").hidden = !lattice;
    byId("lattice").setAttribute("viewBox", `-10 -10 ${(lattice?.width ?? 0) + 20} ${(lattice?.height ?? 0) + 20}`);
    byId("lattice").replaceChildren(...(this.lattice ? [this.lattice.root] : []));
    this.setView("net");
  }

  /** @param {ViewName} view */
  setView(view) {
    this.view = this.game ? view : "net";
    if (this.game && view === "hasse") this.pictures.hasse ??= Picture.of(this.game.data.hasse);
    this.picture = this.pictures[this.view] ?? this.picture;
    this.stage.show(this.picture);
    for (const name of ["net", "hasse", "links"]) byId(name).setAttribute("aria-pressed", String(name === this.view));
    this.search();
    this.stage.fit(READABLE);
  }

  search() {
    this.foundAt = -1;
    this.render(true);
  }

  /** @param {boolean} searches Whether the query or the picture has changed. */
  render(searches = false) {
    const { game, selected } = this;
    const query = /** @type {HTMLInputElement} */ (byId("search")).value;
    const event = selected?.[0] === "e" ? Number(selected.slice(1)) : null;
    showLegend(this.sheet, this.view, event !== null);
    if (game && this.view === "links") {
      this.picture = drawLinks(game);
      this.stage.show(this.picture);
      this.stage.fit(READABLE);
    }
    if (searches || this.view === "links") this.found = this.picture.search(query);
    byId("found").textContent = query.trim() === "" ? "" : `${this.found.length} found`;
    const found = new Set(this.found);
    const extra = (/** @type {string} */ id) => `${found.has(id) ? "found" : ""} ${id === selected && event === null ? "selected" : ""}`;
    const relations = game && event !== null ? game.relations(event) : [];
    if (game && this.view !== "links") paintGame(this.picture, game, relations, extra);
    else this.picture.paint(extra, () => "");
    if (!game) return;
    if (this.lattice) paintLattice(this.lattice, game, event);
    showSelection(game, selected, relations);
    showInterleaving(game, relations);
    showSolution(game);
    const isOver = game.position === game.order.length;
    for (const name of ["restart", "back"]) byId(name).toggleAttribute("disabled", game.position === 0);
    for (const name of ["forward", "parallel"]) byId(name).toggleAttribute("disabled", isOver);
    byId("another").toggleAttribute("disabled", game.data.interleavings === "1");
    if (isOver) this.pause();
  }

  /** @param {string | null} id */
  select(id) {
    this.selected = id;
    this.render();
    this.stage.reveal(this.picture.nodes.get(id ?? "")?.node);
  }

  /** Selects what was clicked, and fires it if it can fire. @type {(id: string | null, fires: boolean) => void} */
  click(id, fires) {
    if (this.game && fires && id?.[0] === "e") this.game.fire([Number(id.slice(1))]);
    this.select(this.game && /^[ec]/.test(id ?? "") ? id : null);
  }

  /** Changes the game, and follows the last event fired. @param {(game: Game) => void} change */
  move(change) {
    if (!this.game) return;
    change(this.game);
    this.render();
    this.stage.reveal(this.picture.nodes.get(`e${this.game.order[Math.max(this.game.position - 1, 0)]}`)?.node);
  }

  pause() {
    clearInterval(this.timer);
    this.timer = 0;
    byId("play").textContent = "Play";
  }

  play() {
    if (this.timer !== 0) return this.pause();
    this.move((game) => game.seek(game.position === game.order.length ? 0 : game.position + 1));
    this.timer = setInterval(() => this.move((game) => game.seek(game.position + 1)), 700);
    byId("play").textContent = "Pause";
  }

  nextEnabled() {
    const enabled = (this.game?.enabled() ?? []).map((event) => `e${event}`);
    this.select(enabled[(enabled.indexOf(this.selected ?? "") + 1) % enabled.length] ?? null);
  }

  nextFound() {
    const id = this.found[++this.foundAt % this.found.length];
    if (id === undefined) return;
    this.click(id, false);
    this.stage.reveal(this.picture.nodes.get(id)?.node);
  }
}

function start() {
  /** @type {Page} */
  const page = JSON.parse(byId("data").textContent ?? "");
  const [stage, root] = [new Stage(), document.documentElement];
  const [sheets, help] = [/** @type {HTMLSelectElement} */ (byId("sheets")), /** @type {HTMLDialogElement} */ (byId("keys"))];
  root.classList.toggle("dark", matchMedia("(prefers-color-scheme: dark)").matches);
  byId("summary").textContent = page.summary;
  byId("summary").hidden = page.summary === "";
  sheets.append(...page.sheets.map((sheet) => new Option(sheet.title)));
  sheets.hidden = page.sheets.length < 2;
  byId("title").hidden = !sheets.hidden;
  let viewer = new Viewer(page.sheets[0], stage);
  sheets.addEventListener("change", () => {
    viewer.pause();
    viewer = new Viewer(page.sheets[sheets.selectedIndex], stage);
  });

  /** Each action: the id of its button, if it has one, and its key. @type {[string, string, () => void][]} */
  const actions = [
    ["restart", "Home", () => viewer.move((game) => game.seek(0))],
    ["back", "ArrowLeft", () => viewer.move((game) => game.seek(game.position - 1))],
    ["forward", "ArrowRight", () => viewer.move((game) => game.seek(game.position + 1))],
    ["", "End", () => viewer.move((game) => game.seek(game.order.length))],
    ["parallel", "p", () => viewer.move((game) => game.fireInParallel())],
    ["another", "a", () => viewer.move((game) => game.shuffle())],
    ["play", " ", () => viewer.play()],
    ["", "n", () => viewer.nextEnabled()],
    ["", "Enter", () => viewer.click(viewer.selected, true)],
    ["", "Escape", () => viewer.select(null)],
    ["net", "1", () => viewer.setView("net")],
    ["hasse", "2", () => viewer.setView("hasse")],
    ["links", "3", () => viewer.setView("links")],
    ["fit", "f", () => stage.fit()],
    ["zoom-in", "+", () => stage.zoom(1.3)],
    ["", "=", () => stage.zoom(1.3)],
    ["zoom-out", "-", () => stage.zoom(1 / 1.3)],
    ["", "h", () => stage.pan(90, 0)],
    ["", "j", () => stage.pan(0, -90)],
    ["", "k", () => stage.pan(0, 90)],
    ["", "l", () => stage.pan(-90, 0)],
    ["", "/", () => byId("search").focus()],
    ["theme", "t", () => root.classList.toggle("dark")],
    ["save", "s", () => stage.save(viewer.sheet.title)],
    ["help", "?", () => help.showModal()],
  ];
  for (const [button, , act] of actions) if (button !== "") byId(button).addEventListener("click", act);
  addEventListener("keydown", (event) => {
    const focus = event.target instanceof Element ? event.target.tagName : "";
    if (focus === "INPUT" && event.key === "Enter") viewer.nextFound();
    if (focus === "INPUT" && event.key === "Escape") byId("search").blur();
    const isTheirs = focus === "INPUT" || focus === "SELECT" || (focus === "BUTTON" && [" ", "Enter"].includes(event.key));
    const action = actions.find(([, key]) => key === event.key);
    if (!action || isTheirs || help.open || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action[2]();
  });
  stage.frame.addEventListener("click", (event) => stage.dragged || viewer.click(targetId(event), !event.shiftKey));
  byId("search").addEventListener("input", () => viewer.search());
  byId("side").addEventListener("click", (event) => {
    const id = targetId(event);
    if (id?.[0] === "k") viewer.move((game) => game.jump(game.data.lattice?.cuts[Number(id.slice(1))] ?? []));
    else if (id) viewer.select(id);
  });
  addEventListener("resize", () => stage.fit(READABLE));
}

start();
