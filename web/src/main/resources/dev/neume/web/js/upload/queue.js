// The files that this tab has been given. They go on uploading while other views are shown.

import { ApiError, get, offer, submit, trackPath } from "../shell/api.js";
import { ended } from "../shell/stages.js";
import { number } from "../shell/words.js";

/**
 * @typedef {object} Upload
 * @property {File} file
 * @property {Options} options
 * @property {number} [sent] the share of its bytes, once it has begun
 * @property {string} [id]
 * @property {Track} [track]
 * @property {unknown} [error] why the server did not take it
 */

/** Leaves most of the browser's six connections to the rest of the page. */
const UPLOADS_AT_ONCE = 2;

/** Tracks end in about the order that they came, so only the oldest are asked after. */
const WATCHED_AT_ONCE = 6;

/** @type {Upload[]} */
export let uploads = [];

/** Fires "change" with the upload as its detail. */
export const changes = new EventTarget();

/** @param {Upload} upload */
const changed = (upload) => changes.dispatchEvent(new CustomEvent("change", { detail: upload }));

/** @param {Upload} upload */
const unsent = (upload) => !upload.id && !upload.error;

/** @param {Upload} upload */
export const finished = ({ error, track }) => Boolean(error || (track && ended(track)));

/** @type {(files: File[], options: Options) => Upload[]} */
export function enqueue(files, options) {
  const added = files.map((file) => ({ file, options }));
  uploads = uploads.concat(added);
  added.forEach(changed);
  sendMore();
  return added;
}

export function forgetFinished() {
  uploads = uploads.filter((upload) => !finished(upload));
}

function sendMore() {
  for (const upload of uploads.filter(unsent).slice(0, UPLOADS_AT_ONCE)) {
    if (upload.sent === undefined) send(upload).then(sendMore);
  }
}

/** @param {Upload} upload */
async function send(upload) {
  upload.sent = 0;
  try {
    const { maxUploadBytes } = await offer();
    if (upload.file.size > maxUploadBytes) {
      throw new Error(
        `the file is over this server’s limit of ${number(maxUploadBytes / 2 ** 20)} MiB`,
      );
    }
    upload.id = await submit(upload.file, upload.options, (share) => {
      upload.sent = share;
      changed(upload);
    });
  } catch (error) {
    upload.error = error;
  }
  changed(upload);
}

/** Asks how the tracks are getting on. @param {AbortSignal} signal */
export async function refresh(signal) {
  const open = uploads.filter((upload) => upload.id && !finished(upload));
  for (const upload of open.slice(0, WATCHED_AT_ONCE)) {
    try {
      upload.track = await get(trackPath(upload.id ?? ""), { signal });
    } catch (error) {
      if (!(error instanceof ApiError && error.status === 404)) throw error;
      upload.error = "the track has been deleted";
    }
    changed(upload);
  }
}

addEventListener("beforeunload", (event) => {
  if (uploads.some(unsent)) event.preventDefault();
});
