package dev.neume.app;

import dev.neume.ingest.decode.AudioDecoder;
import dev.neume.ingest.decode.DecodedRecording;
import dev.neume.ingest.decode.SizeLimits;
import dev.neume.music.midi.MidiReader;
import dev.neume.signal.media.RecordingFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Opens recordings, for the commands that work on audio with no pipeline. */
final class AudioFiles {
  private AudioFiles() {}

  /** Within the default limits, spooled to the system's temporary folder. */
  static DecodedRecording decode(Path file) {
    return new AudioDecoder(SizeLimits.DEFAULTS, Path.of(System.getProperty("java.io.tmpdir")))
        .decode(file);
  }

  /**
   * The recordings under a folder but for MIDI, in order; anything else, as it is. What could not
   * be looked into is listed too, so that it fails when it is opened.
   */
  static List<Path> under(Path input) throws IOException {
    if (!Files.isDirectory(input)) {
      return List.of(input);
    }
    RecordingFolder found = RecordingFolder.walk(input);
    return Stream.concat(found.recordings().stream(), found.unreadable().keySet().stream())
        .filter(file -> !MidiReader.isMidi(file))
        .toList();
  }
}
