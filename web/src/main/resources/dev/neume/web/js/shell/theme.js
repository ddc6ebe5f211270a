// Light and dark. The page follows the system until the user chooses.

import { h } from "./dom.js";
import { iconButton } from "./widgets.js";

const KEY = "neume.theme";
const systemDark = matchMedia("(prefers-color-scheme: dark)");
const changes = new EventTarget();
const announce = () => changes.dispatchEvent(new Event("change"));
systemDark.addEventListener("change", announce);

export function themeButton() {
  const { style } = document.documentElement;
  style.colorScheme = localStorage.getItem(KEY) ?? "";
  return iconButton("theme", "Switch between light and dark", () => {
    const system = systemDark.matches ? "dark" : "light";
    const next = (style.colorScheme || system) === "dark" ? "light" : "dark";
    style.colorScheme = next === system ? "" : next;
    localStorage.setItem(KEY, style.colorScheme);
    announce();
  });
}

/** @type {(signal: AbortSignal, changed: () => void) => void} */
export const onTheme = (signal, changed) => changes.addEventListener("change", changed, { signal });

/** A colour of the style sheet, as a canvas takes it. @param {string} name */
export function colour(name) {
  const probe = document.body.appendChild(h("span"));
  probe.style.color = `var(--${name})`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}
