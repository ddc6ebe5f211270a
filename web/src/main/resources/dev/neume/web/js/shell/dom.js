// Builds elements. Text only ever becomes text nodes, so nothing that a user typed is markup.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | undefined | ((event: any) => unknown)>} Attributes */

/** @type {<E extends Element>(element: E, attributes: Attributes, children: Child[]) => E} */
function dress(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice("on".length), value);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value !== undefined) element.setAttribute(name, String(value));
  }
  element.append(...present(children));
  return element;
}

/** @param {Child[]} children */
const present = (children) => /** @type {(Node | string)[]} */ (children.filter(Boolean));

/** @type {<T extends keyof HTMLElementTagNameMap>(tag: T, attributes?: Attributes, ...children: Child[]) => HTMLElementTagNameMap[T]} */
export const h = (tag, attributes = {}, ...children) =>
  dress(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes: Attributes, ...children: Child[]) => SVGElement} */
export const svg = (tag, attributes, ...children) =>
  dress(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** An element of index.html. @param {string} selector */
export const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

/**
 * Replaces an element's content unless it is the same, so that polling disturbs no selection. The
 * keyboard's focus passes to the new element with the same `data-key`.
 * @type {(parent: HTMLElement, ...children: Child[]) => void}
 */
export function fill(parent, ...children) {
  const next = h("div", {}, ...children);
  if (next.innerHTML === parent.innerHTML) return;
  const focused = parent.contains(document.activeElement) ? document.activeElement : null;
  parent.replaceChildren(...next.childNodes);
  if (!focused) return;
  const key = CSS.escape(focused.getAttribute("data-key") ?? "");
  const heir = /** @type {HTMLElement | null} */ (parent.querySelector(`[data-key="${key}"]`));
  if (!heir) parent.tabIndex = -1;
  (heir ?? parent).focus({ preventScroll: true });
}

/** @param {string} subject */
export function setTitle(subject) {
  document.title = subject ? `${subject} · Neume` : "Neume";
}

/** @type {(element: Element, signal: AbortSignal, resized: () => void) => void} */
export function onResize(element, signal, resized) {
  const observer = new ResizeObserver(resized);
  observer.observe(element);
  signal.addEventListener("abort", () => observer.disconnect());
}
