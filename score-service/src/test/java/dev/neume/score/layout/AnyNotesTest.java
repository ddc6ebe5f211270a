package dev.neume.score.layout;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.music.Format;
import dev.neume.music.Note;
import dev.neume.music.Options;
import dev.neume.music.Part;
import dev.neume.music.Performance;
import dev.neume.score.TestBands;
import dev.neume.score.TestPerformances;
import dev.neume.score.expression.OrnamentedNote;
import dev.neume.score.results.ResultFiles;
import dev.neume.score.sheet.Bar;
import dev.neume.score.sheet.NoteHead;
import dev.neume.score.sheet.Score;
import dev.neume.score.sheet.Staff;
import dev.neume.score.sheet.StaffBar;
import dev.neume.score.sheet.WrittenEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

/** What must hold of a score, whatever was played and whatever the options say. */
class AnyNotesTest {
  @Property(seed = "5", tries = 250, shrinking = ShrinkingMode.OFF)
  void everyBarAddsUpAndNoNoteIsLost(@ForAll long seed, @ForAll @IntRange(max = 150) int count) {
    Random random = new Random(seed);
    Performance performance = TestPerformances.noise(random, count);
    Notation notation = Notation.of(performance, TestPerformances.anyOptions(random));
    List<Note> written = checkStaves(notation.score());
    List<OrnamentedNote> figures = notation.analysis().figures();
    assertThat(written).isEqualTo(figures.stream().map(OrnamentedNote::written).toList());
    assertThat(figures.stream().flatMap(f -> f.parts().stream()).map(OrnamentedNote.Part::note))
        .containsExactlyInAnyOrderElementsOf(performance.notes());
  }

  @Property(seed = "7", tries = 150, shrinking = ShrinkingMode.OFF)
  void everyBarOfEveryPartAddsUpInAnyArrangement(@ForAll long seed, @ForAll boolean mix) {
    Random random = new Random(seed);
    Performance band = mix ? TestBands.anyMix(random, 25) : TestBands.anyFile(random, 25);
    Options options = TestBands.anyOptions(random);
    Score score = Notation.of(band, options).score();

    assertThat(checkStaves(score).stream().map(score.ids()::get))
        .doesNotContainNull()
        .doesNotHaveDuplicates();
    score.groups().stream()
        .filter(group -> !group.isPercussion())
        .flatMap(group -> group.staves().stream().flatMap(Staff::events))
        .flatMap(event -> event.heads().stream())
        .forEach(
            head ->
                assertThat(head.pitch().midi() - head.note().pitch())
                    .isEqualTo(options.transpose()));
    Map<Format, byte[]> files = ResultFiles.write(band, options, Format.all());
    Performance again = TestBands.read(requireNonNull(files.get(Format.MID)));
    assertThat(again.notes()).hasSameSizeAs(band.notes());
    assertThat(again.drums().isEmpty()).isEqualTo(band.drums().isEmpty());
  }

  @Property(seed = "8", tries = 60, shrinking = ShrinkingMode.OFF)
  void theFullScoreOfASequencedFileHasEveryNote(@ForAll long seed) {
    Performance band = TestBands.anyFile(new Random(seed), 25);
    Notation notation =
        Notation.of(band, TestPerformances.options("score=full;midi-timing=sequenced"));

    assertThat(checkStaves(notation.score()).stream().filter(note -> note.part() != Part.DRUMS))
        .containsExactlyInAnyOrderElementsOf(
            notation.analysis().figures().stream().map(OrnamentedNote::written).toList());
  }

  @Property(seed = "6", tries = 100, shrinking = ShrinkingMode.OFF)
  void anyGesturesCanBeWrittenInEveryFormat(@ForAll long seed) {
    Random random = new Random(seed);
    Performance performance = TestPerformances.adorned(random, TestPerformances.noise(random, 80));

    Map<Format, byte[]> files =
        ResultFiles.write(performance, TestPerformances.anyOptions(random), Format.all());

    assertThat(
            new String(requireNonNull(files.get(Format.JSON)), UTF_8)
                .lines()
                .filter(line -> line.contains("\"voice\": ")))
        .hasSameSizeAs(performance.notes());
  }

  @Property(seed = "5", tries = 40, shrinking = ShrinkingMode.OFF)
  void tablatureCanBePlayed(@ForAll long seed, @ForAll boolean bass) {
    Performance performance = TestPerformances.noise(new Random(seed), 60);
    Score score =
        Notation.of(
                performance,
                TestPerformances.options(bass ? "instrument=bass" : "instrument=guitar"))
            .score();

    for (StaffBar measure : score.staves().get(0).measures()) {
      for (WrittenEvent event : measure.voices().get(0)) {
        List<NoteHead> heads = event.heads().stream().filter(head -> head.string() > 0).toList();
        assertThat(heads.stream().map(NoteHead::string)).doesNotHaveDuplicates();
        int[] frets =
            heads.stream()
                .mapToInt(
                    head ->
                        head.pitch().midi() - score.groups().get(0).tuning().get(head.string() - 1))
                .filter(fret -> fret != 0)
                .sorted()
                .toArray();
        if (frets.length > 0) {
          assertThat(frets[0]).isPositive();
          assertThat(frets[frets.length - 1]).isLessThanOrEqualTo(Math.min(22, frets[0] + 4));
        }
      }
    }
  }

  /** The notes that are struck, in order. */
  private static List<Note> checkStaves(Score score) {
    List<Note> written = new ArrayList<>();
    for (Staff staff : score.staves()) {
      assertThat(staff.measures()).hasSameSizeAs(score.bars());
      List<List<WrittenEvent>> voices = List.of(new ArrayList<>(), new ArrayList<>());
      for (int i = 0; i < score.bars().size(); i++) {
        Bar bar = score.bars().get(i);
        assertThat(bar.ticks() == bar.fullTicks() || (i == 0 && bar.upbeat())).isTrue();
        List<List<WrittenEvent>> inBar = staff.measures().get(i).voices();
        for (int v = 0; v < inBar.size(); v++) {
          checkBar(bar, inBar.get(v));
          voices.get(v).addAll(inBar.get(v));
        }
      }
      voices.forEach(voice -> written.addAll(struck(voice)));
    }
    written.sort(Note.BY_ONSET);
    return written;
  }

  private static void checkBar(Bar bar, List<WrittenEvent> events) {
    int clock = bar.tick();
    boolean inTuplet = false;
    boolean inBeam = false;
    for (WrittenEvent event : events) {
      assertThat(event.tick()).isEqualTo(clock);
      WrittenEvent.InTuplet tuplet = event.tuplet();
      inTuplet |= tuplet.first();
      assertThat(tuplet.isTuplet()).isEqualTo(inTuplet);
      int value = event.kind() == WrittenEvent.Kind.BAR_REST ? bar.ticks() : event.value().ticks();
      assertThat(tuplet.actual() * event.ticks()).isEqualTo(tuplet.normal() * value);
      inTuplet &= !tuplet.last();
      inBeam |= event.beams().indexOf(WrittenEvent.Beam.BEGIN) == 0;
      assertThat(!event.beams().isEmpty()).isEqualTo(inBeam);
      inBeam &= event.beams().indexOf(WrittenEvent.Beam.END) != 0;
      clock += event.ticks();
    }
    assertThat(clock).isEqualTo(bar.endTick());
    assertThat(inTuplet || inBeam).isFalse();
  }

  /** The notes that a reader of the voice would strike, having checked that its ties join up. */
  private static List<Note> struck(List<WrittenEvent> voice) {
    List<Note> notes = new ArrayList<>();
    List<NoteHead> tied = List.of();
    for (WrittenEvent event : voice) {
      assertThat(event.heads().stream().filter(NoteHead::tiedFrom).map(NoteHead::pitch).toList())
          .isEqualTo(tied.stream().map(NoteHead::pitch).toList());
      tied = event.heads().stream().filter(NoteHead::tiedOn).toList();
      Stream.concat(event.graces().stream(), event.heads().stream())
          .filter(head -> !head.tiedFrom())
          .forEach(head -> notes.add(head.note()));
    }
    assertThat(tied).isEmpty();
    return notes;
  }
}
