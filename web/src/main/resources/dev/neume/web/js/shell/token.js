// The bearer token. It lasts as long as the browser's tab, and never appears in an address.

import { h } from "./dom.js";
import { ask, button, field, problem } from "./widgets.js";

const KEY = "neume.token";

const signOut = button(
  "Sign out",
  () => {
    sessionStorage.removeItem(KEY);
    location.reload();
  },
  { class: "quiet", hidden: !currentToken() },
);

/** @type {Promise<void> | null} */
let asking = null;

export const signOutButton = () => signOut;

export function currentToken() {
  return sessionStorage.getItem(KEY);
}

/** @returns {Record<string, string>} */
export const credentials = () =>
  currentToken() ? { Authorization: `Bearer ${currentToken()}` } : {};

/**
 * Resolves once there is another token to try. Requests that are refused together share a dialog.
 * @param {string | null} refused
 */
export async function replaceToken(refused) {
  if (currentToken() !== refused) return;
  asking ??= askForToken(refused !== null).finally(() => (asking = null));
  await asking;
}

/** @param {boolean} wrong */
async function askForToken(wrong) {
  const input = h("input", {
    name: "token",
    type: "password",
    required: true,
    pattern: "\\s*[!-~]+\\s*",
    title: "ASCII letters, digits and signs",
    autocomplete: "current-password",
  });
  const answer = await ask(
    "Sign in",
    "Sign in",
    h("p", { class: "muted" }, "This server needs the token that it was started with."),
    field("Token", input),
    wrong && problem("that token is wrong"),
  );
  if (!answer) throw new Error("this server needs its token");
  sessionStorage.setItem(KEY, answer.token.trim());
  signOut.hidden = false;
}
