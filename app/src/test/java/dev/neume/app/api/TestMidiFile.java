package dev.neume.app.api;

import dev.neume.app.testing.PluckedTune;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import javax.sound.midi.InvalidMidiDataException;
import javax.sound.midi.MidiEvent;
import javax.sound.midi.MidiSystem;
import javax.sound.midi.Sequence;
import javax.sound.midi.ShortMessage;

/** A few bars as a MIDI file, which is transcribed with no inference. */
final class TestMidiFile {
  private TestMidiFile() {}

  static byte[] of(int seed) throws IOException, InvalidMidiDataException {
    Sequence sequence = new Sequence(Sequence.PPQ, 480);
    javax.sound.midi.Track track = sequence.createTrack();
    List<Integer> pitches = PluckedTune.of(seed, 8).pitches();
    for (int i = 0; i < pitches.size(); i++) {
      track.add(
          new MidiEvent(new ShortMessage(ShortMessage.NOTE_ON, pitches.get(i), 80), 480L * i));
      track.add(
          new MidiEvent(
              new ShortMessage(ShortMessage.NOTE_OFF, pitches.get(i), 0), 480L * i + 440));
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    MidiSystem.write(sequence, 0, bytes);
    return bytes.toByteArray();
  }
}
