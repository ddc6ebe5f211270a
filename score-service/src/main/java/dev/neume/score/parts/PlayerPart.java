package dev.neume.score.parts;

import dev.neume.music.EnumLabels;
import dev.neume.music.Note;
import dev.neume.music.Part;
import dev.neume.music.Performance;
import dev.neume.music.Span;
import dev.neume.music.midi.GeneralMidi;
import dev.neume.music.midi.MidiContent;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * The pitched notes that one player reads.
 *
 * @param program the General MIDI program, counted from 0
 * @param notes in order of onset
 * @param leftHand the number of the MIDI player whose notes are the left hand's, or 0
 */
public record PlayerPart(
    String name, Part part, int program, List<Note> notes, List<Span> pedals, int leftHand) {

  /** What sequencers call a track that nobody has named. */
  private static final Pattern NO_NAME =
      Pattern.compile(
          "(?i)[\\W_]*(midi|new)?[ _]?(track|staff|spur|spår|piste|pista|traccia|faixa|ch(an(nel)?)?|inst(rument)?"
              + "|untitled|unnamed|out)?[\\p{Punct}\\s0-9]*|.*(@|://|www\\.|©|\\(c\\)).*|.{29,}",
          Pattern.UNICODE_CHARACTER_CLASS);

  /** A part of which only the kind is known. */
  public static PlayerPart of(Part part, List<Note> notes, List<Span> pedals) {
    String label = EnumLabels.label(part);
    String name = label.substring(0, 1).toUpperCase(Locale.ROOT) + label.substring(1);
    return new PlayerPart(name, part, GeneralMidi.program(part), notes, pedals, 0);
  }

  /**
   * One for each player of a MIDI file in its order, or else for each part. A note that was given
   * to another part goes to the first player of that part.
   *
   * @param notes of the performance, in order of onset
   */
  public static List<PlayerPart> allOf(Performance performance, List<Note> notes) {
    List<MidiContent.Player> players =
        performance.midi().map(MidiContent::players).orElse(List.of());
    Map<Part, Integer> firsts = new EnumMap<>(Part.class);
    players.forEach(player -> firsts.putIfAbsent(player.part(), player.number()));
    SortedMap<Integer, List<Note>> byPlayer = new TreeMap<>();
    for (Note note : notes) {
      int number = note.player();
      if (number < 1 || number > players.size() || players.get(number - 1).part() != note.part()) {
        number = firsts.getOrDefault(note.part(), players.size() + 1 + note.part().ordinal());
      }
      byPlayer.computeIfAbsent(number, absent -> new ArrayList<>()).add(note);
    }
    List<PlayerPart> parts = new ArrayList<>();
    byPlayer.forEach(
        (number, own) -> {
          Part part = own.get(0).part();
          boolean pedalled = players.isEmpty() && (part == Part.PIANO || byPlayer.size() == 1);
          parts.add(
              number <= players.size()
                  ? named(performance.midi().orElseThrow(), number, own)
                  : of(part, own, pedalled ? performance.pedals() : List.of()));
        });
    return parts;
  }

  public PlayerPart withNotes(List<Note> others) {
    return new PlayerPart(name, part, program, others, pedals, leftHand);
  }

  PlayerPart withName(String other) {
    return new PlayerPart(other, part, program, notes, pedals, leftHand);
  }

  /** The part that most of some notes have. */
  static Part mainPart(List<Note> notes) {
    Map<Part, Integer> counts = new EnumMap<>(Part.class);
    notes.forEach(note -> counts.merge(note.part(), 1, Integer::sum));
    return counts.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(Part.OTHER);
  }

  int medianPitch() {
    return notes.stream()
        .mapToInt(Note::pitch)
        .sorted()
        .skip(notes.size() / 2)
        .findFirst()
        .orElse(60);
  }

  private static PlayerPart named(MidiContent file, int number, List<Note> notes) {
    MidiContent.Player player = file.player(number);
    int program = player.program() < 0 ? GeneralMidi.program(player.part()) : player.program();
    String name =
        NO_NAME.matcher(player.name()).matches() ? GeneralMidi.name(program) : player.name();
    return new PlayerPart(name, player.part(), program, notes, file.pedalsOf(number), 0);
  }
}
