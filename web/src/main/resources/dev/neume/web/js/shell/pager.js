import { h } from "./dom.js";
import { button } from "./widgets.js";

/** Steps through a list that the API gives page by page, each page naming the next. */
export class Pager {
  /** Where each page so far begins, the current one last. */
  #starts = [""];
  /** @type {string | null} */
  #next = null;
  #caption = h("span", { class: "muted", role: "status" });
  #back;
  #forward;

  /** @param {number} size @param {() => unknown} turned */
  constructor(size, turned) {
    this.size = size;
    this.#back = button("Newer", () => {
      if (this.#starts.length > 1) this.#starts.pop();
      this.#next = null;
      turned();
    });
    this.#forward = button("Older", () => {
      if (this.#next) this.#starts.push(this.#next);
      this.#next = null;
      turned();
    });
    const buttons = h("span", { class: "row" }, this.#back, this.#forward);
    this.element = h("div", { class: "row spread pager", hidden: true }, this.#caption, buttons);
  }

  /** The query parameters of the current page. */
  get query() {
    return { limit: String(this.size), after: this.#starts.at(-1) ?? "" };
  }

  rewind() {
    this.#starts = [""];
    this.#next = null;
  }

  /** @param {number} shown @param {string | null} next @param {number | null} [total] */
  update(shown, next, total) {
    const before = (this.#starts.length - 1) * this.size;
    const [first, last, all] = [before + 1, before + shown, total].map((n) =>
      n?.toLocaleString("en"),
    );
    const caption = shown ? `${first}–${last}${all ? ` of ${all}` : ""}` : "";
    if (this.#caption.textContent !== caption) this.#caption.textContent = caption;
    this.#next = next;
    // A button that is really disabled would drop the keyboard's focus.
    this.#back.ariaDisabled = String(before === 0);
    this.#forward.ariaDisabled = String(!next);
    this.element.hidden = before === 0 && !next;
  }
}
