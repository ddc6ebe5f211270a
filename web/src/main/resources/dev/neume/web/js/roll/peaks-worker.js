// Decodes a recording as a stream and posts its outline as it grows. An hour of samples would
// take over a gigabyte if it were decoded at once.

import { loadMediabunny } from "../shell/libraries.js";
import { Peaks } from "./peaks.js";

const REPORT_MILLIS = 3000;
const CACHE_BYTES = 16 << 20;

/** @param {{url: string, headers: Record<string, string>, duration: number}} job */
async function outline({ url, headers, duration }) {
  const { ALL_FORMATS, AudioSampleSink, Input, UrlSource } = await loadMediabunny();
  const source = new UrlSource(url, { requestInit: { headers }, maxCacheSize: CACHE_BYTES });
  const track = await new Input({ source, formats: ALL_FORMATS }).getPrimaryAudioTrack();
  if (!track) throw new Error("the file holds no audio");
  const peaks = new Peaks(duration);
  let reported = performance.now();
  for await (const block of new AudioSampleSink(track).samples()) {
    const samples = new Float32Array(block.numberOfFrames);
    for (let planeIndex = 0; planeIndex < block.numberOfChannels; planeIndex++) {
      block.copyTo(samples, { planeIndex, format: "f32-planar" });
      peaks.add(samples, block.timestamp, block.sampleRate);
    }
    block.close();
    if (performance.now() - reported > REPORT_MILLIS) {
      postMessage({ peaks: peaks.normalised() });
      reported = performance.now();
    }
  }
  return peaks.normalised();
}

onmessage = ({ data }) =>
  outline(data).then(
    (peaks) => postMessage({ peaks, done: true }),
    () => postMessage({ done: true }),
  );
