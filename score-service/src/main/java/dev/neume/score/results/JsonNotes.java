package dev.neume.score.results;

import static java.util.Objects.requireNonNull;

import dev.neume.music.EnumLabels;
import dev.neume.music.Gesture;
import dev.neume.music.Note;
import dev.neume.music.Options;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.music.edits.Hand;
import dev.neume.score.expression.OrnamentedNote;
import dev.neume.score.expression.StyleSmoother;
import dev.neume.score.json.JsonFields;
import dev.neume.score.layout.Notation;
import dev.neume.score.layout.ScoreAnalysis;
import dev.neume.score.layout.WrittenPitches;
import dev.neume.score.rhythm.Metre;
import dev.neume.score.sheet.NoteHead;
import dev.neume.score.sheet.SpeltPitch;
import dev.neume.score.sheet.Staff;
import dev.neume.score.sheet.StaffBar;
import dev.neume.score.sheet.StaffGroup;
import dev.neume.score.sheet.WrittenEvent;
import dev.neume.score.song.KeyReleases;
import dev.neume.score.song.NoteIndex;
import dev.neume.score.spelling.Transposition;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Writes the JSON result's list of notes: each as it was played, and as the score shows it. */
final class JsonNotes {
  /**
   * @param staff from 1, as {@code voice} is; both are 0 for a note that the score leaves out
   * @param string from 1, or 0 if it has no fret
   */
  private record Written(
      int staff, int voice, int tick, int ticks, SpeltPitch pitch, int string, int fret) {}

  private final ScoreAnalysis analysis;
  private final WrittenPitches pitches;
  private final Map<Note, Written> places = new HashMap<>();

  /** For each staff of a grand staff, by its number. */
  private final Map<Integer, Hand> hands = new HashMap<>();

  JsonNotes(Notation notation, Options options) {
    analysis = notation.analysis();
    pitches = new WrittenPitches(analysis, new Transposition(options.transpose()));
    int number = 0;
    for (StaffGroup group : notation.score().groups()) {
      for (Staff staff : group.staves()) {
        number++;
        if (group.staves().size() > 1) {
          hands.put(number, hands.get(number - 1) == Hand.RIGHT ? Hand.LEFT : Hand.RIGHT);
        }
        for (StaffBar measure : staff.measures()) {
          place(group, number, measure);
        }
      }
    }
    analysis.figures().forEach(this::placeParts);
  }

  void write(JsonFields json, Performance performance, NoteIndex heard) {
    Map<Long, Gesture.Kind> styles = StyleSmoother.of(performance);
    KeyReleases releases = new KeyReleases(performance);
    json.list(
        "notes",
        performance.notes(),
        note -> {
          json.time("onset", note.onset());
          json.time("offset", note.offset());
          if (releases.of(note) < note.offset()) {
            json.time("release", releases.of(note));
          }
          json.integer("pitch", note.pitch());
          json.integer("velocity", note.velocity());
          Written written = requireNonNull(places.get(note));
          json.text("name", written.pitch.name() + written.pitch.octave());
          json.number("position", (double) written.tick / Metre.QUARTER);
          json.number("length", (double) written.ticks / Metre.QUARTER);
          json.integer("staff", written.staff);
          json.integer("voice", written.voice);
          if (written.string > 0) {
            json.integer("string", written.string);
            json.integer("fret", written.fret);
          }
          json.text("part", EnumLabels.label(note.part()));
          if (note.player() > 0) {
            json.integer("player", note.player());
          }
          Gesture.Kind style = styles.get(note.onset());
          if (style != null) {
            json.text("style", EnumLabels.label(style));
          }
          if (hands.containsKey(written.staff)) {
            json.text("hand", EnumLabels.label(hands.get(written.staff)));
          }
          if (pitches.transposition().semitones() != 0) {
            SpeltPitch sounding = pitches.sounding(note, written.pitch);
            json.text("soundingName", sounding.name() + sounding.octave());
          }
          if (analysis.overrides().edited(note)) {
            json.flag("edited", true);
          } else {
            heard.confidence(note).ifPresent(share -> json.number("confidence", share));
          }
        });
  }

  private void place(StaffGroup group, int staff, StaffBar measure) {
    for (int v = 0; v < measure.voices().size(); v++) {
      for (WrittenEvent event : measure.voices().get(v)) {
        for (NoteHead head :
            Stream.concat(event.graces().stream(), event.heads().stream()).toList()) {
          int start = head.tiedFrom() ? requireNonNull(places.get(head.note())).tick : event.tick();
          int ticks = event.heads().contains(head) ? event.endTick() - start : 0;
          int fret = head.string() > 0 ? group.fret(head) : 0;
          places.put(
              head.note(),
              new Written(staff, v + 1, start, ticks, head.pitch(), head.string(), fret));
        }
      }
    }
  }

  /** Parts of an ornament that have no head of their own take the place of its written note. */
  private void placeParts(OrnamentedNote figure) {
    Written whole = places.computeIfAbsent(figure.written(), this::leftOut);
    for (OrnamentedNote.Part part : figure.parts()) {
      Note note = part.note();
      int midi = note.pitch() + pitches.transposition().semitones();
      SpeltPitch pitch = SpeltPitch.from(midi, whole.pitch.fifths() - 6);
      int ticks = part.role() == OrnamentedNote.Role.NOTE ? whole.ticks : 0;
      places.putIfAbsent(
          note, new Written(whole.staff, whole.voice, whole.tick, ticks, pitch, 0, 0));
    }
  }

  private Written leftOut(Note note) {
    int tick = analysis.plainGrid().nearestSixteenth(note.onset());
    double sixteenths =
        4
            * (analysis.plainGrid().tickAt(SampleClock.seconds(note.offset())) - tick)
            / Metre.QUARTER;
    int ticks = (int) Math.max(1, Math.round(sixteenths)) * Metre.QUARTER / 4;
    return new Written(0, 0, tick, ticks, pitches.alone(note), 0, 0);
  }
}
