package dev.neume.score.midi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.neume.music.Note;
import dev.neume.music.Options;
import dev.neume.music.Part;
import dev.neume.music.Performance;
import dev.neume.music.TimeSignature;
import dev.neume.music.midi.MidiContent;
import dev.neume.score.TestBands;
import dev.neume.score.TestPerformances;
import dev.neume.score.layout.Notation;
import dev.neume.score.rhythm.Beat;
import dev.neume.score.rhythm.BeatGrid;
import dev.neume.score.rhythm.Metre;
import dev.neume.score.rhythm.Rhythm;
import dev.neume.score.sheet.Score;
import dev.neume.score.sheet.StaffBar;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

class PerformanceMidiTest {
  @Property(seed = "5", tries = 60, shrinking = ShrinkingMode.OFF)
  void opensNearTheMusicsTempoWheneverTheFirstBeatFalls(@ForAll long seed) {
    Random random = new Random(seed);
    double beat = 60.0 / (50 + random.nextInt(150));
    double lead = -0.4 + 4 * Math.pow(random.nextDouble(), 3);
    int firstPlace = random.nextInt(4);
    Metre metre = new Metre(new TimeSignature(4, 4));
    List<Beat> beats = new ArrayList<>();
    List<Note> notes = new ArrayList<>();
    for (int b = 0; b < 16 - firstPlace; b++) {
      beats.add(new Beat(lead + b * beat, b * Metre.QUARTER, (firstPlace + b) % 4, metre, true));
      if (b > 2) {
        notes.add(
            TestPerformances.note(
                lead + b * beat, lead + (b + 0.5) * beat, 60 + (firstPlace + b) % 4, 70));
      }
    }
    Performance played = TestPerformances.of(notes);
    BeatGrid grid = new BeatGrid(beats, lead + beats.size() * beat);
    Notation notation = Notation.on(Rhythm.known(grid), played, Options.DEFAULTS);

    Performance read = TestBands.read(PerformanceMidi.write(played, notation, new float[0]));

    int first = read.midi().orElseThrow().marks(MidiContent.Mark.Kind.TEMPO).get(0).value();
    assertThat(first / 1e6 / beat).isBetween(0.87, 1.14);
    Score again = Notation.of(read, Options.DEFAULTS).score();
    for (int i = 0; i < notes.size(); i++) {
      assertThat(read.notes().get(i).onset() - notes.get(i).onset()).isBetween(-32L, 32L);
    }
    for (StaffBar measure :
        again.staves().get(0).measures().subList(again.bars().size() - 2, again.bars().size())) {
      assertThat(measure.voices().get(0).get(0).heads())
          .extracting(head -> head.pitch().midi())
          .containsExactly(60);
    }
  }

  @Test
  void aSungLineCarriesItsVibratoAndAPianoNone() {
    float[] hertz = new float[100];
    for (int frame = 0; frame < hertz.length; frame++) {
      hertz[frame] = (float) (440 * Math.pow(2, 40 * Math.sin(frame * Math.PI / 4) / 1200));
    }
    Note sung = new Note(0, 32_000, 69, 80, Part.VOICE);
    Performance duet = TestBands.heard(List.of(sung, sung.withPart(Part.PIANO)), List.of());

    Performance read =
        TestBands.read(PerformanceMidi.write(duet, Notation.of(duet, Options.DEFAULTS), hertz));

    List<MidiContent.Control> bends = read.midi().orElseThrow().bends();
    assertThat(bends).extracting(MidiContent.Control::player).containsOnly(1);
    assertThat(bends).extracting(MidiContent.Control::value).containsOnly(-40, -28, 0, 28, 40);
    assertThat(read.notes())
        .extracting(Note::part, Note::pitch)
        .containsExactly(tuple(Part.VOICE, 69), tuple(Part.PIANO, 69));
  }
}
