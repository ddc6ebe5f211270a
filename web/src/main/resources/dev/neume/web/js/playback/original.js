// The recording as it was submitted.

import { address, request, trackPath } from "../shell/api.js";
import { currentToken } from "../shell/token.js";

/** @param {Track} track */
export const originalAddress = (track) =>
  address(trackPath(track.id, "/audio"), { run: track.runId ?? "" });

/**
 * Resolves to an element that can play the original, or to null if the browser has no decoder for
 * it. An element cannot send a token, so with one the file is fetched whole.
 * @type {(track: Track, signal: AbortSignal) => Promise<HTMLAudioElement | null>}
 */
export async function loadOriginal(track, signal) {
  let source = originalAddress(track);
  if (currentToken()) {
    const query = { run: track.runId ?? "" };
    const response = await request(trackPath(track.id, "/audio"), { query, signal });
    source = URL.createObjectURL(await response.blob());
  }
  const audio = new Audio(source);
  audio.preload = "metadata";
  signal.addEventListener("abort", () => {
    audio.removeAttribute("src");
    audio.load();
    URL.revokeObjectURL(source);
  });
  return new Promise((resolve) => {
    audio.onloadedmetadata = () => resolve(audio);
    audio.onerror = () => resolve(null);
  });
}
