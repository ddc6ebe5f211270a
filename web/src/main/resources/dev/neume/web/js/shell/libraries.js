// The libraries from npm, which the build copies to static/lib. Workers load them too.

/** @param {string} file */
const load = (file) => import(new URL(`../../lib/${file}`, import.meta.url).href);

export const haveLibraries = () => document.documentElement.dataset.libraries === "present";

/** @returns {Promise<typeof import("wavesurfer.js")>} */
export const loadWavesurfer = () => load("wavesurfer.js/dist/wavesurfer.esm.js");

/** @returns {Promise<typeof import("mediabunny")>} */
export const loadMediabunny = () => load("mediabunny/dist/bundles/mediabunny.min.mjs");

/** @returns {Promise<import("verovio").toolkit>} */
export async function loadVerovio() {
  const [{ VerovioToolkit }, wasm] = await Promise.all([
    load("verovio/dist/verovio.mjs"),
    load("verovio/dist/verovio-module.mjs"),
  ]);
  return new VerovioToolkit(await wasm.default());
}
