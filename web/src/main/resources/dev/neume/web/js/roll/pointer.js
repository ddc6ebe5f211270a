// What a mouse or finger does in the roll: select, seek, drag a beat, a pitch or an end, and add.

import { counterpart } from "../editing/selection.js";
import { symbolOf } from "../music/chords.js";
import { label, number, withSigns } from "../shell/words.js";

/** @import { Editor } from "../editing/editor.js" */
/** @import { Player } from "../playback/player.js" */
/** @import { RollGeometry } from "./geometry.js" */

const REACH_PIXELS = { mouse: 3, finger: 12 };
const DRAG_PIXELS = 4;
const END_PIXELS = 6;

/** @param {Item} item */
function titleOf(item) {
  if (item.kind === "beat") return `Beat ${item.beat} of bar ${item.bar}: drag to move it`;
  if (item.kind === "chord") return symbolOf(item.label);
  if (item.kind === "drum") return `${label(item.drum)}, velocity ${item.velocity}`;
  const length = `${number(item.offset - item.onset)} s`;
  return `${withSigns(item.name)}, ${item.part}, ${length}, velocity ${item.velocity}`;
}

/** Fires "drag" when `dragged` changes. */
export class RollPointer extends EventTarget {
  /** The item as it would be if it were let go now. @type {Item | undefined} */
  dragged;
  /** @type {{item: Item | undefined, grip: string, x: number, y: number} | undefined} */
  #pressed;
  #element;
  #editor;
  #player;
  #geometry;

  /** @param {HTMLElement} element @param {Editor} editor @param {Player} player @param {() => RollGeometry} geometry */
  constructor(element, editor, player, geometry) {
    super();
    this.#element = element;
    this.#editor = editor;
    this.#player = player;
    this.#geometry = geometry;
    element.onpointerdown = (event) => {
      if (event.button !== 0) return;
      this.#pressed = this.#under(event);
      element.setPointerCapture(event.pointerId);
    };
    element.onpointermove = (event) => (this.#pressed ? this.#drag(event) : this.#hover(event));
    element.onpointerup = (event) => this.#release(event);
    element.onpointercancel = () => this.#forget();
    element.ondblclick = (event) => this.#add(event);
  }

  /** The point, the item there, and what a drag would change of it. @param {MouseEvent} event */
  #under(event) {
    const { left, top } = this.#element.getBoundingClientRect();
    const [x, y] = [event.clientX - left, event.clientY - top];
    const finger = event instanceof PointerEvent && event.pointerType === "touch";
    const reach = finger ? REACH_PIXELS.finger : REACH_PIXELS.mouse;
    const at = this.#geometry();
    const item = at.itemAt(x, y, reach, (part) => this.#player.audible(part));
    let grip = item?.kind === "beat" ? "time" : "";
    if (item?.kind === "note" && !finger) {
      const [start, , width] = at.boxOf(item);
      grip = x > start + Math.max(width / 2, width - END_PIXELS) ? "end" : "pitch";
    }
    return { item, grip, x, y };
  }

  /** @param {PointerEvent} event */
  #hover(event) {
    const { item, grip } = this.#under(event);
    this.#element.title = item ? titleOf(item) : "";
    this.#element.dataset.grip = grip || (item ? "select" : "");
  }

  /** @param {PointerEvent} event */
  #drag(event) {
    const { x, y } = this.#under(event);
    const from = this.#pressed;
    if (!from?.item || !from.grip) return;
    if (!this.dragged && Math.hypot(x - from.x, y - from.y) < DRAG_PIXELS) return;
    const { item, grip } = from;
    const at = this.#geometry();
    const seconds = at.timeAt(x) - at.timeAt(from.x);
    if (item.kind !== "note") this.dragged = { ...item, time: item.time + seconds };
    else if (grip === "end") this.dragged = { ...item, offset: item.offset + seconds };
    else this.dragged = { ...item, pitch: item.pitch + Math.round((from.y - y) / at.row) };
    this.dispatchEvent(new Event("drag"));
  }

  /** @param {PointerEvent} event */
  #release(event) {
    const [pressed, dragged, editor] = [this.#pressed, this.dragged, this.#editor];
    this.#forget();
    if (!pressed) return;
    // A save may have brought a new result since the press.
    const item = pressed.item && counterpart(editor.result, pressed.item);
    if (!item) {
      editor.selection.set([]);
      this.#player.seek(this.#geometry().timeAt(pressed.x));
    } else if (item.kind === "beat" && dragged) {
      editor.dragBeat(item, dragged.time);
    } else if (item.kind === "note" && dragged?.kind === "note") {
      if (pressed.grip === "end" || !editor.selection.items.includes(item))
        editor.selection.set([item]);
      if (pressed.grip === "end") editor.dragEnd(dragged.offset);
      else if (dragged.pitch !== item.pitch) editor.raise(dragged.pitch - item.pitch);
    } else {
      editor.pick(item, event.shiftKey);
    }
  }

  #forget() {
    this.#pressed = this.dragged = undefined;
    this.dispatchEvent(new Event("drag"));
  }

  /** @param {MouseEvent} event */
  #add(event) {
    const { item, x, y } = this.#under(event);
    const at = this.#geometry();
    const [pitch, drum] = [at.pitchAt(y), at.drumAt(y)];
    if (item) return;
    if (drum) this.#editor.addStrokeAt(at.timeAt(x), drum);
    else if (pitch !== undefined) this.#editor.addNoteAt(at.timeAt(x), pitch);
  }
}
