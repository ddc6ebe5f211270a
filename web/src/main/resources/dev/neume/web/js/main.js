// Shows the view that the address names.

import { showCatalogue } from "./catalogue/view.js";
import { showOperations } from "./operations/view.js";
import { find, h, setTitle } from "./shell/dom.js";
import { themeButton } from "./shell/theme.js";
import { signOutButton } from "./shell/token.js";
import { button, problem } from "./shell/widgets.js";
import { showTrack } from "./track/view.js";
import { showUpload } from "./upload/view.js";

const main = find("main");
let visit = new AbortController();

/** @type {(path: string) => [tab: string, view: View]} */
function route(path) {
  const id = /^\/tracks\/(.+)/.exec(path)?.[1];
  if (id) return ["#/tracks", (root, signal) => showTrack(root, signal, decodeURIComponent(id))];
  if (path === "/tracks") return ["#/tracks", showCatalogue];
  if (path === "/operations") return ["#/operations", showOperations];
  if (path === "/" || path === "") return ["#/", showUpload];
  return ["", () => Promise.reject(new Error("there is no such page"))];
}

async function show() {
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  const [path, query] = location.hash.slice(1).split("?");
  const [tab, view] = route(path);
  for (const link of document.querySelectorAll(".masthead nav a")) {
    link.ariaCurrent = link.getAttribute("href") === tab ? "page" : null;
  }
  const root = h("div", { class: "view" });
  main.replaceChildren(root);
  setTitle("");
  try {
    await view(root, signal, new URLSearchParams(query));
  } catch (error) {
    if (signal.aborted) return;
    visit.abort();
    root.replaceChildren(
      h("h1", {}, "This cannot be shown"),
      problem(error),
      h("p", {}, button("Try again", show)),
    );
  }
}

find("#tools").append(signOutButton(), themeButton());
find("#skip").addEventListener("click", () => main.focus());
addEventListener("hashchange", () => {
  show();
  main.focus({ preventScroll: true });
  scrollTo(0, 0);
});
show();
