package dev.neume.score.song;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.music.ChunkTranscript;
import dev.neume.music.Format;
import dev.neume.music.Instrument;
import dev.neume.music.ModelId;
import dev.neume.music.Note;
import dev.neume.music.NoteEvent;
import dev.neume.music.Options;
import dev.neume.music.Performance;
import dev.neume.music.Span;
import dev.neume.music.song.EvidenceKind;
import dev.neume.music.song.KeyRelease;
import dev.neume.music.song.SongEvidence;
import dev.neume.score.results.ResultFiles;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import javax.sound.midi.MidiSystem;
import javax.sound.midi.ShortMessage;
import javax.sound.midi.Track;
import org.junit.jupiter.api.Test;

class SustainPedalTest {
  private static final int SECOND = 16_000;

  /** The pedal is surely down from 0.6 to 3 s, and perhaps from 4 to 5 s. */
  private static Performance played() {
    List<NoteEvent> events = new ArrayList<>();
    int[] pitches = {48, 55, 64, 55, 67, 60, 62, 60};
    for (int i = 0; i < pitches.length; i++) {
      events.add(NoteEvent.on((i + 1L) * SECOND / 2, pitches[i], 80));
      events.add(NoteEvent.off((i + 1L) * SECOND / 2 + 7000, pitches[i]));
    }
    byte[] down = new byte[300];
    Arrays.fill(down, 30, 150, SongEvidence.stored(0.98));
    Arrays.fill(down, 200, 250, SongEvidence.stored(0.52));
    byte[] releases = KeyRelease.table(List.of(new KeyRelease(12_000, 48)));
    ChunkTranscript heard =
        new ChunkTranscript(new Span(0, 6 * SECOND), List.of(), List.of(), events)
            .withSong(
                List.of(),
                new SongEvidence(
                    Map.of(EvidenceKind.PEDAL, down, EvidenceKind.RELEASES, releases)));
    return Performance.join(List.of(heard), 0, List.of(new ModelId("notes", "notes", "2", "")));
  }

  @Test
  void notesRingUntilThePedalLiftsOrTheirKeyIsStruckAgain() {
    Performance heard = SongDecoder.decode(played(), Instrument.PIANO);
    assertThat(heard.pedals()).containsExactly(new Span(9600, 48_000));
    assertThat(heard.notes())
        .extracting(Note::offset)
        .containsExactly(48_000L, 32_000L, 48_000L, 48_000L, 48_000L, 55_000L, 63_000L, 71_000L);
    assertThat(new KeyReleases(heard).of(heard.notes().get(0))).isEqualTo(12_000);
  }

  @Test
  void aGuitarHasNoPedal() {
    Performance heard = SongDecoder.decode(played(), Instrument.GUITAR);
    assertThat(heard.pedals()).isEmpty();
    assertThat(heard.notes()).allMatch(note -> note.offset() - note.onset() == 7000);
  }

  @Test
  void thePedalAndTheReleaseReachTheMidiFileTheScoreAndTheJson() throws Exception {
    Map<Format, byte[]> files =
        ResultFiles.write(played(), Options.parse(Map.of("instrument", "piano")), Format.all());
    assertThat(files.get(Format.MUSICXML)).asString(UTF_8).contains("<pedal type=\"start\"");
    assertThat(files.get(Format.JSON))
        .asString(UTF_8)
        .containsPattern("\"offset\": ?3(\\.0+)?,\\s*\"release\": ?0.75");
    List<String> order = new ArrayList<>();
    for (Track track :
        MidiSystem.getSequence(new ByteArrayInputStream(files.get(Format.MID))).getTracks()) {
      for (int i = 0; i < track.size(); i++) {
        if (track.get(i).getMessage() instanceof ShortMessage message) {
          if (message.getCommand() == ShortMessage.CONTROL_CHANGE && message.getData1() == 64) {
            order.add("pedal");
          } else if (message.getData1() == 48) {
            order.add("key");
          }
        }
      }
    }
    assertThat(order).containsExactly("key", "pedal", "key", "pedal");
  }
}
