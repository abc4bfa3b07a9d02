// Moving the picture by hand: the wheel zooms or scrolls, one pointer pans, and two pinch.

/** @import { Stage } from "./stage.js" */

/** A pointer that moves fewer pixels than this is a shaky click, not a drag. */
const DRAG_THRESHOLD = 4;
/** For a wheel that counts in lines or pages. */
const PIXELS_PER_WHEEL_STEP = 30;
/** How much the logarithm of the scale changes for each pixel that the wheel turns. */
const WHEEL_ZOOM_RATE = 0.0015;
/** A pinch on a touchpad comes as small turns of the wheel, with Ctrl held. */
const TOUCHPAD_ZOOM_RATE = 0.01;

export class Gestures {
  /**
   * Starts to listen.
   * @param {Stage} stage
   */
  constructor(stage) {
    this.stage = stage;
    /** Whether the pointer has moved since it went down, so that its release is no click. */
    this.dragged = false;
    /**
     * Where each pointer that is down was last seen.
     * @type {Map<number, Point>}
     */
    this.pointers = new Map();

    stage.frame.addEventListener("wheel", (wheel) => this.#onWheel(wheel), { passive: false });
    stage.frame.addEventListener("pointerdown", (pointer) => this.#onPress(pointer));
    // These are heard on the window, so that a drag can leave the frame.
    addEventListener("pointermove", (pointer) => this.#onMove(pointer));
    addEventListener("pointerup", (pointer) => this.#onRelease(pointer));
    addEventListener("pointercancel", (pointer) => this.#onRelease(pointer));
  }

  /** @param {WheelEvent} wheel */
  #onWheel(wheel) {
    wheel.preventDefault();

    const isInPixels = wheel.deltaMode === WheelEvent.DOM_DELTA_PIXEL;
    const unit = isInPixels ? 1 : PIXELS_PER_WHEEL_STEP;
    const pixels = wheel.deltaY * unit;
    if (this.stage.picture?.scrolls && !wheel.ctrlKey) {
      this.stage.scroll(-wheel.deltaX * unit, -pixels);
      return;
    }
    const rate = wheel.ctrlKey ? TOUCHPAD_ZOOM_RATE : WHEEL_ZOOM_RATE;
    this.stage.zoom(Math.exp(-pixels * rate), pointOf(wheel));
  }

  /** @param {PointerEvent} pointer */
  #onPress(pointer) {
    this.dragged = false;
    this.pointers.set(pointer.pointerId, pointOf(pointer));
  }

  /** @param {PointerEvent} pointer */
  #onMove(pointer) {
    const from = this.pointers.get(pointer.pointerId);
    const to = pointOf(pointer);
    if (!from || (!this.dragged && distance(from, to) < DRAG_THRESHOLD)) {
      return;
    }

    const other = [...this.pointers.values()].find((point) => point !== from);
    this.dragged = true;
    this.pointers.set(pointer.pointerId, to);

    if (other) {
      // Two pointers may be on one spot, and zero is no divisor.
      const oldGap = distance(other, from) || 1;
      this.stage.zoom(distance(other, to) / oldGap, other);
    } else {
      this.stage.pan(to.x - from.x, to.y - from.y);
    }
  }

  /** @param {PointerEvent} pointer */
  #onRelease(pointer) {
    this.pointers.delete(pointer.pointerId);
  }
}

/**
 * @param {MouseEvent} input
 * @returns {Point}
 */
function pointOf(input) {
  return { x: input.clientX, y: input.clientY };
}

/**
 * @param {Point} from
 * @param {Point} to
 */
function distance(from, to) {
  return Math.hypot(to.x - from.x, to.y - from.y);
}
