// Runs Verovio away from the page's thread.

import { loadVerovio } from "../shell/libraries.js";
import { ScoreText } from "./excerpt.js";

/** @import { Job } from "./engraver.js" */

const loading = loadVerovio();

/** @type {{key: string, score: ScoreText} | undefined} */
let held;

/** @type {(job: Job) => Promise<Engraving>} */
async function engrave({ key, musicXml, from, to, width, scale }) {
  const verovio = await loading;
  if (held?.key !== key) held = { key, score: new ScoreText(await musicXml.text()) };
  verovio.setOptions({
    pageWidth: Math.round(width / scale),
    // Each system is a picture of its own, so the browser redraws little as the cursor moves.
    systemMaxPerPage: 1,
    adjustPageHeight: true,
    pageMarginTop: 20,
    pageMarginBottom: 10,
    pageMarginLeft: 50,
    pageMarginRight: 20,
    header: "none",
    footer: "none",
    svgViewBox: true,
    svgFormatRaw: true,
  });
  if (!verovio.loadData(held.score.excerpt(from, to)))
    throw new Error("its MusicXML cannot be read");
  const pages = Array.from({ length: verovio.getPageCount() }, (_, i) =>
    verovio.renderToSVG(i + 1),
  );
  return {
    // The page's security policy allows no inline style. track.css has the same rules.
    systems: pages.map((page) => page.replace(/<style.*?<\/style>/gs, "")),
    font: pages.map((page) => /base64,([^)]+)/.exec(page)?.[1]).find(Boolean),
    moments: verovio.renderToTimemap({ includeMeasures: true, includeRests: true }),
  };
}

onmessage = ({ data, ports: [reply] }) =>
  engrave(data).then(
    (engraving) => reply.postMessage({ engraving }),
    (error) => reply.postMessage({ error: String(error?.message ?? error) }),
  );
