package dev.neume.feature.spectra;

import dev.neume.music.signal.RecordingTraits;

/** Computes one feature. It keeps its buffers between calls, so it serves one thread. */
interface Analysis {
  /** Appends every column of a batch of frames. */
  void write(Frames frames, RecordingTraits traits, Sheet sheet);
}
