package dev.neume.ingest.intake;

import dev.neume.ingest.decode.DecodedRecording;
import dev.neume.music.ChunkTranscript;
import dev.neume.music.Span;
import dev.neume.music.Tags;
import dev.neume.music.Warning;
import dev.neume.music.midi.MidiPerformance;
import dev.neume.signal.AudioChunk;
import dev.neume.signal.RecordingTraits;
import java.util.List;

/** An opened input, with the spans of its chunks. */
public sealed interface OpenedInput extends AutoCloseable {
  RecordingTraits traits();

  List<Span> spans();

  /** What was doubtful in the file. */
  List<Warning> warnings();

  Tags tags();

  @Override
  void close();

  /** Audio, which models have yet to hear. */
  record Audio(DecodedRecording recording, List<Span> spans, int contextSamples)
      implements OpenedInput {
    @Override
    public RecordingTraits traits() {
      return recording.traits();
    }

    @Override
    public List<Warning> warnings() {
      return recording.warnings();
    }

    @Override
    public Tags tags() {
      return recording.tags();
    }

    public AudioChunk chunk(Span span) {
      return recording.chunk(span, contextSamples);
    }

    @Override
    public void close() {
      recording.close();
    }
  }

  /** MIDI, whose notes are known. */
  record Midi(MidiPerformance midi, List<Span> spans) implements OpenedInput {
    @Override
    public RecordingTraits traits() {
      return new RecordingTraits(midi.sampleCount(), 0, 0);
    }

    @Override
    public List<Warning> warnings() {
      return midi.warnings();
    }

    @Override
    public Tags tags() {
      return Tags.NONE;
    }

    /** What a perfect listener would report for each chunk. */
    public List<ChunkTranscript> hearings() {
      return midi.chunks(spans);
    }

    @Override
    public void close() {}
  }
}
