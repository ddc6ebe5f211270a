package dev.neume.score.layout;

import dev.neume.music.Arrangement;
import dev.neume.music.Instrument;
import dev.neume.music.Note;
import dev.neume.music.Options;
import dev.neume.music.Part;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.music.edits.Hand;
import dev.neume.score.expression.OrnamentedNote;
import dev.neume.score.expression.StyleSmoother;
import dev.neume.score.parts.Lineup;
import dev.neume.score.parts.PlayerPart;
import dev.neume.score.quantise.PlacedStaff;
import dev.neume.score.quantise.Quantiser;
import dev.neume.score.quantise.Tuplet;
import dev.neume.score.rhythm.Attack;
import dev.neume.score.rhythm.BeatGrid;
import dev.neume.score.sequenced.StatedGrid;
import dev.neume.score.sheet.Bar;
import dev.neume.score.sheet.Direction;
import dev.neume.score.sheet.SpeltPitch;
import dev.neume.score.sheet.Staff;
import dev.neume.score.sheet.StaffGroup;
import dev.neume.score.signs.Dynamics;
import dev.neume.score.signs.Fermatas;
import dev.neume.score.signs.NoteSigns;
import dev.neume.score.signs.Pedalling;
import dev.neume.score.signs.Slurs;
import dev.neume.score.signs.StyleMarks;
import dev.neume.score.simplify.PlainChords;
import dev.neume.score.simplify.PlainLine;
import dev.neume.score.spelling.Transposition;
import dev.neume.score.voicing.Fretboard;
import dev.neume.score.voicing.HandSplitter;
import dev.neume.score.voicing.LengthBeliefs;
import dev.neume.score.voicing.NoteEndChooser;
import dev.neume.score.voicing.NoteStack;
import dev.neume.score.voicing.ReleaseKind;
import dev.neume.score.voicing.VoiceSplitter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Sets each pitched part of a lineup on its own staves, with its own signs. */
final class PartLayout {
  private static final Set<Part> SLURRED = Set.of(Part.VOICE, Part.WINDS, Part.BRASS, Part.STRINGS);

  /** Two players who start one pitch within this are written as one note on a shared staff. */
  private static final long UNISON = SampleClock.samples(0.06);

  /** The notes, and the semitones, that a thinned chord may have under one hand and on a guitar. */
  private static final int HAND_NOTES = 3;

  private static final int HAND_SEMITONES = 12;
  private static final int STRUM_NOTES = 4;
  private static final int STRUM_SEMITONES = 19;

  /** One staff's upper and lower voice. */
  private record Voiced(List<List<NoteStack>> voices, IntFunction<Optional<Tuplet>> tuplets) {
    Voiced(List<NoteStack> line) {
      this(List.of(line, List.of()), tick -> Optional.empty());
    }
  }

  private final ScoreAnalysis analysis;
  private final Performance performance;
  private final Options options;
  private final Lineup lineup;
  private final List<Bar> bars;
  private final BeatGrid grid;
  private final boolean leadSheet;

  /** Whether the parts were told apart in a mix, and so hold stray notes and loose rhythm. */
  private final boolean fromMix;

  private final Fermatas fermatas;
  private final Map<Note, OrnamentedNote> ornaments = new HashMap<>();

  /**
   * @param bars in the written keys
   */
  PartLayout(
      ScoreAnalysis analysis,
      Performance performance,
      Options options,
      Lineup lineup,
      List<Bar> bars) {
    this.analysis = analysis;
    this.performance = performance;
    this.options = options;
    this.lineup = lineup;
    this.bars = bars;
    grid = analysis.grid();
    leadSheet = lineup.arrangement() == Arrangement.LEAD_SHEET;
    fromMix = lineup.song() && !performance.fromMidi();
    fermatas = new Fermatas(grid, analysis.attacks());
    analysis.figures().stream()
        .filter(figure -> figure.parts().size() > 1)
        .forEach(figure -> ornaments.put(figure.written(), figure));
  }

  StaffGroup set(PlayerPart part) {
    List<Attack> attacks = Attack.group(withoutUnisons(part));
    StaffLayout setting = setting(part, attacks);
    List<List<Attack>> hands = setting.grandStaff() ? hands(part, attacks) : List.of(attacks);
    boolean plain = fromMix || (leadSheet && StatedGrid.sequenced(performance, options).isEmpty());
    List<Voiced> voiced =
        plain
            ? hands.stream().map(hand -> simplified(part.part(), hand)).toList()
            : quantised(part, hands, setting);

    List<OrnamentedNote> own =
        part.notes().stream().filter(ornaments::containsKey).map(ornaments::get).toList();
    Map<Note, SpeltPitch> pitches =
        new WrittenPitches(analysis, new Transposition(options.transpose()))
            .of(attacks, own, lineup.song());
    NoteSigns signs = signs(part, attacks, own, voiced);
    // Strings are chosen for the written notes, which is to move the nut the other way.
    List<Integer> tuning = Fretboard.tuning(setting.fretted(), part.notes(), options.transpose());
    Map<Note, Integer> strings =
        tuning.isEmpty()
            ? Map.of()
            : new Fretboard(tuning.stream().map(open -> open - options.transpose()).toList())
                .finger(voiced.get(0).voices().get(0));
    List<Staff> staves = new ArrayList<>();
    for (Voiced staff : voiced) {
      StaffBarWriter measures = StaffBarWriter.pitched(staff.tuplets(), pitches, strings, signs);
      staves.add(
          Clefs.choose(
              measures.write(bars, staff.voices()), bars, setting.clefs().get(staves.size())));
    }
    return new StaffGroup(
        part.name(), part.part(), part.program(), staves, directions(part, voiced), tuning);
  }

  private StaffLayout setting(PlayerPart part, List<Attack> attacks) {
    StaffLayout.Compass pitchRange = StaffLayout.Compass.of(attacks, options.transpose());
    if (leadSheet) {
      return StaffLayout.tune(pitchRange);
    }
    if (lineup.arrangement() == Arrangement.PIANO) {
      return StaffLayout.solo(Instrument.PIANO, pitchRange);
    }
    boolean asGiven = options.instrument() != Instrument.ANY || performance.midi().isEmpty();
    return lineup.arrangement() == Arrangement.AUTO && asGiven
        ? StaffLayout.solo(options.instrument(), pitchRange)
        : StaffLayout.of(part, pitchRange, lineup.song());
  }

  /** Two hands may strike one key, as each has its own staff. */
  private static List<Note> withoutUnisons(PlayerPart part) {
    Map<List<Integer>, Note> latest = new HashMap<>();
    List<Note> notes = new ArrayList<>();
    for (Note note : part.notes()) {
      List<Integer> key = List.of(note.pitch(), note.player() == part.leftHand() ? 1 : 0);
      Note before = latest.get(key);
      if (before == null
          || note.onset() - before.onset() > UNISON
          || (note.player() == before.player() && note.part() == before.part())) {
        latest.put(key, note);
        notes.add(note);
      }
    }
    return notes;
  }

  /** The right hand and then the left: as a user or the file's tracks say, or else as judged. */
  private List<List<Attack>> hands(PlayerPart part, List<Attack> attacks) {
    Set<Note> left = new HashSet<>();
    if (part.leftHand() > 0) {
      part.notes().stream().filter(note -> note.player() == part.leftHand()).forEach(left::add);
    } else {
      HandSplitter.split(attacks, analysis.models())
          .get(1)
          .forEach(attack -> left.addAll(attack.notes()));
    }
    Function<Note, Hand> hand =
        note ->
            analysis.overrides().hand(note).orElse(left.contains(note) ? Hand.LEFT : Hand.RIGHT);
    List<List<Attack>> hands = List.of(new ArrayList<>(), new ArrayList<>());
    for (Attack attack : attacks) {
      for (Hand side : Hand.values()) {
        List<Note> notes =
            attack.notes().stream().filter(note -> hand.apply(note) == side).toList();
        if (!notes.isEmpty()) {
          hands.get(side == Hand.RIGHT ? 0 : 1).add(new Attack(attack.seconds(), notes));
        }
      }
    }
    return hands;
  }

  private List<Voiced> quantised(PlayerPart part, List<List<Attack>> hands, StaffLayout setting) {
    List<Voiced> staves = new ArrayList<>();
    for (PlacedStaff staff : Quantiser.place(hands, grid, analysis.swing())) {
      NoteEndChooser lengths =
          new NoteEndChooser(
              staff,
              setting.releaseKind(),
              part.pedals(),
              analysis.overrides()::exactLength,
              beliefs(part, staff, setting));
      List<List<NoteStack>> voices =
          setting.grandStaff()
              ? VoiceSplitter.layered(staff, lengths)
              : VoiceSplitter.single(staff, lengths);
      if (leadSheet) {
        voices = List.of(voices.get(0).stream().map(NoteStack::withoutGraces).toList(), List.of());
      }
      staves.add(new Voiced(voices, staff::tupletAround));
    }
    return staves;
  }

  /** The network has learnt how pianists hold keys. A sequencer's lengths need no guessing. */
  private LengthBeliefs beliefs(PlayerPart part, PlacedStaff staff, StaffLayout setting) {
    if (!setting.grandStaff()
        || setting.releaseKind() != ReleaseKind.STRUCK
        || staff.exact()
        || StatedGrid.sequenced(performance, options).isPresent()) {
      return LengthBeliefs.NONE;
    }
    // In a recording, the notes already last as long as the pedal holds them.
    List<Span> pedals = performance.fromMidi() ? part.pedals() : List.of();
    return analysis
        .models()
        .lengths()
        .map(network -> LengthBeliefs.of(staff, pedals, network))
        .orElse(LengthBeliefs.NONE);
  }

  private Voiced simplified(Part part, List<Attack> attacks) {
    List<Note> notes =
        attacks.stream().flatMap(attack -> attack.notes().stream()).sorted(Note.BY_ONSET).toList();
    boolean line = SLURRED.contains(part) && StaffLayout.Compass.of(attacks, 0).line();
    if (leadSheet || line || part == Part.VOICE || part == Part.BASS) {
      return new Voiced(new PlainLine(analysis.plainGrid(), analysis.overrides(), part).of(notes));
    }
    PlainChords chords =
        new PlainChords(analysis.plainGrid(), analysis.overrides(), analysis.chords());
    return new Voiced(
        part == Part.GUITAR
            ? chords.of(notes, STRUM_NOTES, STRUM_SEMITONES)
            : chords.of(notes, HAND_NOTES, HAND_SEMITONES));
  }

  private NoteSigns signs(
      PlayerPart part, List<Attack> attacks, List<OrnamentedNote> own, List<Voiced> staves) {
    NoteSigns signs = new NoteSigns(own, grid);
    if (!lineup.song()
        && (lineup.arrangement() != Arrangement.FULL || lineup.parts().size() == 1)) {
      signs.addHeard(performance, attacks);
    }
    if (!fromMix) {
      staves.forEach(staff -> fermatas.add(staff.voices().get(0), grid, signs));
    }
    if (!fromMix && !leadSheet && staves.size() == 1 && SLURRED.contains(part.part())) {
      Slurs.add(staves.get(0).voices().get(0), performance, lineup.song(), signs);
    }
    return signs;
  }

  private List<Direction> directions(PlayerPart part, List<Voiced> staves) {
    if (leadSheet) {
      return List.of();
    }
    List<NoteStack> stacks =
        staves.stream().flatMap(staff -> staff.voices().stream()).flatMap(List::stream).toList();
    List<Direction> directions = new ArrayList<>();
    if (!fromMix) {
      Dynamics dynamics = new Dynamics(stacks, grid);
      List<Direction> levels = dynamics.levels(bars, !performance.fromMidi());
      // One level throughout a song is the track's place in the mix.
      directions.addAll(
          !lineup.song() ? dynamics.withHairpins(levels) : levels.size() > 1 ? levels : List.of());
    }
    if (part.part() == Part.PIANO || (part.part() == Part.OTHER && staves.size() > 1)) {
      directions.addAll(Pedalling.of(part.pedals(), stacks, grid));
    }
    if (part.part() == Part.BASS || lineup.arrangement() != Arrangement.FULL) {
      directions.addAll(
          StyleMarks.of(staves.get(0).voices().get(0), StyleSmoother.of(performance)));
    }
    directions.sort(Comparator.comparingInt(Direction::tick));
    return directions;
  }
}
