// Calls the HTTP API. Addresses are relative, so the page also works under a proxy's prefix.

import { credentials, currentToken, replaceToken } from "./token.js";

const UNREACHABLE = "the server cannot be reached";
const RETRY_SECONDS = 2;
const MAX_TRIES = 5;

export class ApiError extends Error {
  /** @param {number} status 0 if there was no answer @param {string} cause */
  constructor(status, cause) {
    super(cause);
    this.status = status;
  }
}

/** Whether waiting may help. @param {unknown} error */
export const isOutage = (error) =>
  error instanceof ApiError && [0, 429, 502, 503, 504].includes(error.status);

/** @param {unknown} error */
export const isBadRequest = (error) => error instanceof ApiError && error.status === 400;

/** @type {(path: string, query?: Options) => string} */
export function address(path, query = {}) {
  const url = new URL(`v1/${path}`, document.baseURI);
  url.search = new URLSearchParams(query).toString();
  return url.href;
}

/** @type {(id: string, rest?: string) => string} */
export const trackPath = (id, rest = "") => `tracks/${encodeURIComponent(id)}${rest}`;

/** @type {(seconds: number, signal?: AbortSignal) => Promise<void>} */
export async function pause(seconds, signal) {
  await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
  signal?.throwIfAborted();
}

/**
 * Sends until the answer is a success: it asks for the token, and waits while the server is busy.
 * @type {(send: () => Promise<Response>, tries: number, signal?: AbortSignal) => Promise<Response>}
 */
async function insist(send, tries, signal) {
  for (;;) {
    const token = currentToken();
    const response = await send().catch(() => {
      signal?.throwIfAborted();
      throw new ApiError(0, UNREACHABLE);
    });
    if (response.ok) return response;
    if (response.status === 401) {
      await replaceToken(token);
    } else if ([429, 503].includes(response.status) && --tries > 0) {
      await pause(RETRY_SECONDS, signal);
    } else {
      const body = await response.json().catch(() => ({}));
      throw new ApiError(response.status, body.error ?? `the server answered ${response.status}`);
    }
  }
}

/** @typedef {{query?: Options, method?: string, json?: object, signal?: AbortSignal}} Call */

/** @type {(path: string, call?: Call) => Promise<Response>} */
export function request(path, { query, method, json, signal } = {}) {
  const type = json && { "Content-Type": "application/json" };
  const body = json && JSON.stringify(json);
  const send = () =>
    fetch(address(path, query), { method, body, signal, headers: { ...credentials(), ...type } });
  return insist(send, MAX_TRIES, signal);
}

/** @type {(path: string, call?: Call) => Promise<any>} */
export const get = async (path, call) => (await request(path, call)).json();

/** @type {(path: string, call?: Call) => Promise<Response>} */
export const post = (path, call) => request(path, { ...call, method: "POST" });

/** A result file of a track's run. @type {(track: Track, format: string, signal?: AbortSignal) => Promise<Response>} */
export const resultFile = (track, format, signal) =>
  request(trackPath(track.id, `/files/${format}`), { query: { run: track.runId ?? "" }, signal });

/**
 * Submits a file and resolves to its track's id. Only XMLHttpRequest reports an upload's progress.
 * @type {(file: File, options: Options, sent: (share: number) => void) => Promise<string>}
 */
export async function submit(file, options, sent) {
  /** @type {() => Promise<Response>} */
  const send = () =>
    new Promise((resolve, reject) => {
      const http = new XMLHttpRequest();
      http.open("POST", address("tracks", { ...options, name: file.name }));
      const headers = { ...credentials(), "Content-Type": "application/octet-stream" };
      for (const [name, value] of Object.entries(headers)) http.setRequestHeader(name, value);
      http.upload.onprogress = (event) => sent(event.loaded / (event.total || 1));
      http.onload = () => resolve(new Response(http.responseText, { status: http.status }));
      http.onerror = reject;
      http.send(file);
    });
  return (await (await insist(send, MAX_TRIES)).json()).id;
}

/** @type {Offer | undefined} */
let offered;

/** @returns {Promise<Offer>} */
export const offer = async () => (offered ??= await get("models"));
