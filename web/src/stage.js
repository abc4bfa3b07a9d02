// The picture's frame: pan, zoom, fit and saving.
import { byId, shape } from "./dom.js";
import { Tiles, boxOf } from "./tiles.js";
/** @import { Picture } from "./paint.js" */

const MARGIN = 28;

export class Stage {
  constructor() {
    this.frame = byId("stage");
    this.world = byId("world");
    this.size = { width: 1, height: 1 };
    this.tiles = new Tiles(this.world);
    /** The frame's size. Asking for it at each click would lay the picture out twice. */
    this.room = { width: innerWidth, height: innerHeight };
    new ResizeObserver(([{ contentRect }]) => (this.room = contentRect)).observe(this.frame.parentElement ?? this.frame);
    this.view = { x: 0, y: 0, scale: 1 };
    /** Whether the pointer has moved since it went down, so that its release is no click. */
    this.dragged = false;
    /** @type {Map<number, {x: number, y: number}>} */
    this.pointers = new Map();
    this.frame.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    this.frame.addEventListener("pointerdown", (event) => {
      this.dragged = false;
      this.pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
    });
    addEventListener("pointermove", (event) => this.onMove(event));
    addEventListener("pointerup", (event) => this.pointers.delete(event.pointerId));
    addEventListener("pointercancel", (event) => this.pointers.delete(event.pointerId));
  }

  /** @param {Picture} picture */
  show({ root, size, tiles }) {
    this.world.replaceChildren(root);
    this.tiles = tiles;
    this.size = size;
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} scale
   */
  place(x, y, scale) {
    this.view = { x, y, scale };
    this.world.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
    this.tiles.show({ left: -x / scale, top: -y / scale, right: (innerWidth - x) / scale, bottom: (innerHeight - y) / scale });
  }

  /** Shows all of the picture, or its top if that would take a scale below `least`. */
  fit(least = 0) {
    const { width, height } = this.frame.getBoundingClientRect();
    const across = Math.min((width - 2 * MARGIN) / this.size.width, 1.3);
    const whole = Math.min(across, (height - 2 * MARGIN) / this.size.height);
    const scale = Math.max(whole >= least ? whole : Math.max(least, Math.min(across, 0.9)), 0.001);
    this.place(Math.max((width - this.size.width * scale) / 2, MARGIN), Math.max((height - this.size.height * scale) / 2, MARGIN), scale);
  }

  /**
   * @param {number} factor
   * @param {{x: number, y: number}} [about] A point of the window that stays in place.
   */
  zoom(factor, about) {
    const box = this.frame.getBoundingClientRect();
    const [x, y] = about ? [about.x - box.left, about.y - box.top] : [box.width / 2, box.height / 2];
    const scale = Math.min(Math.max(this.view.scale * factor, 0.001), 6);
    const ratio = scale / this.view.scale;
    this.place(x - (x - this.view.x) * ratio, y - (y - this.view.y) * ratio, scale);
  }

  /**
   * @param {number} dx
   * @param {number} dy
   */
  pan(dx, dy) {
    this.place(this.view.x + dx, this.view.y + dy, this.view.scale);
  }

  /** Brings a node into view, if it is not. @param {Element | undefined} node */
  reveal(node) {
    if (!node) return;
    const [{ left, top }, { width, height }, { x, y, scale }] = [boxOf(node), this.room, this.view];
    /** Centres the node along one axis, as far as the picture then still fills the frame. */
    const moved = (/** @type {number[]} */ [offset, at, extent, room]) => {
      const isSeen = offset + at * scale > MARGIN && offset + at * scale < room - MARGIN;
      return isSeen ? offset : Math.min(Math.max(room / 2 - at * scale, room - MARGIN - extent * scale), MARGIN);
    };
    const [toX, toY] = [[x, left, this.size.width, width], [y, top, this.size.height, height]].map(moved);
    if (toX !== x || toY !== y) this.place(toX, toY, scale);
  }

  /** @param {WheelEvent} event */
  onWheel(event) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : 30);
    this.zoom(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.0015)), { x: event.clientX, y: event.clientY });
  }

  /** One pointer pans, and two pinch. @param {PointerEvent} event */
  onMove(event) {
    const [from, to] = [this.pointers.get(event.pointerId), { x: event.clientX, y: event.clientY }];
    if (!from || (!this.dragged && Math.hypot(to.x - from.x, to.y - from.y) < 4)) return;
    const other = [...this.pointers.values()].find((pointer) => pointer !== from);
    this.dragged = true;
    this.pointers.set(event.pointerId, to);
    if (other) this.zoom(Math.hypot(to.x - other.x, to.y - other.y) / (Math.hypot(from.x - other.x, from.y - other.y) || 1), other);
    else this.pan(to.x - from.x, to.y - from.y);
  }

  /** Downloads the whole picture as it is now, with its colours and tokens. @param {string} name */
  save(name) {
    const [width, height] = [this.size.width + 2 * MARGIN, this.size.height + 2 * MARGIN];
    const world = /** @type {Element} */ (this.world.cloneNode(true));
    world.setAttribute("transform", `translate(${MARGIN} ${MARGIN})`);
    for (const tile of world.querySelectorAll("[display]")) tile.removeAttribute("display");
    const style = shape("style", {}, [...document.querySelectorAll("style")].map((sheet) => sheet.textContent).join("\n"));
    const paper = shape("rect", { class: "paper", width, height });
    const attributes = { width, height, viewBox: `0 0 ${width} ${height}`, class: document.documentElement.className };
    const picture = shape("svg", attributes, style, byId("definitions").children[0].cloneNode(true), paper, world);
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(picture)], { type: "image/svg+xml" }));
    link.download = `${name.replace(/[^\p{L}\p{N}]+/gu, "-")}.svg`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
  }
}
