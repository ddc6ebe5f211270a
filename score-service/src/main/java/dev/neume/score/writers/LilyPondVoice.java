package dev.neume.score.writers;

import dev.neume.music.EnumLabels;
import dev.neume.music.Note;
import dev.neume.music.Part;
import dev.neume.score.sheet.Clef;
import dev.neume.score.sheet.DrumSound;
import dev.neume.score.sheet.NoteHead;
import dev.neume.score.sheet.Score;
import dev.neume.score.sheet.SpeltPitch;
import dev.neume.score.sheet.StaffBar;
import dev.neume.score.sheet.WrittenEvent;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes one voice of a staff from the first bar to the last.
 *
 * @param frets whether this is tablature, which holds only heads with a string
 */
record LilyPondVoice(StringBuilder out, Score score, boolean frets) {
  private static final Map<Clef, String> CLEFS =
      Map.of(
          Clef.TREBLE, "treble",
          Clef.TREBLE_8, "\"treble_8\"",
          Clef.TREBLE_8_UP, "\"treble^8\"",
          Clef.ALTO, "alto",
          Clef.BASS, "bass",
          Clef.BASS_8, "\"bass_8\"");

  void write(List<StaffBar> measures, int voice) {
    boolean drums = measures.get(0).clef() == Clef.PERCUSSION;
    out.append(voice == 1 ? "        \\voiceTwo\n" : drums ? "        \\stemUp\n" : "");
    for (int index = 0; index < measures.size(); index += score.barsAt(index)) {
      StaffBar measure = measures.get(index);
      out.append("        ");
      if (voice == 0 && !frets) {
        changes(index == 0 ? null : measures.get(index - 1), measure);
      }
      if (voice < measure.voices().size()) {
        int lead = leadingGraces(score, index);
        for (WrittenEvent event : measure.voices().get(voice)) {
          graces(shown(event.graces()), lead);
          event(event, measure.clef(), score.barsAt(index));
          lead = 0;
        }
      } else {
        graceTime(out, score, index);
        int ticks = score.barsAt(index) * score.bars().get(index).ticks();
        out.append('s').append(LilyPondWriter.duration(ticks)).append(' ');
      }
      out.append("| % ").append(score.barNumber(index)).append('\n');
    }
  }

  /** The silent grace time with which a bar opens in a voice that has no notes. */
  static void graceTime(StringBuilder out, Score score, int index) {
    new LilyPondVoice(out, score, false).graces(List.of(), leadingGraces(score, index));
  }

  static String drum(DrumSound sound) {
    return switch (sound) {
      case BASS_DRUM -> "bassdrum";
      case MID_TOM -> "lowmidtom";
      case SHAKER -> "maracas";
      case WOODBLOCK -> "hiwoodblock";
      case HIGH_BONGO -> "hibongo";
      case LOW_BONGO -> "lobongo";
      case HIGH_CONGA -> "hiconga";
      case LOW_CONGA -> "loconga";
      default -> EnumLabels.label(sound).replace("-", "");
    };
  }

  /**
   * The sixteenths of grace time with which a bar opens. LilyPond prints clefs and signatures twice
   * unless every voice opens with as much.
   */
  private static int leadingGraces(Score score, int index) {
    return score
        .voicesAt(index)
        .mapToInt(voice -> sixteenths(voice.get(0).graces()))
        .max()
        .orElse(0);
  }

  private static int sixteenths(List<NoteHead> graces) {
    return graces.size() == 1 ? 2 : graces.size();
  }

  private void changes(@Nullable StaffBar before, StaffBar measure) {
    boolean drums = measure.clef() == Clef.PERCUSSION;
    if (!drums && (before == null || before.clef() != measure.clef())) {
      out.append("\\clef ").append(CLEFS.get(measure.clef())).append(' ');
    }
    if (measure.octaveShift() != (before == null ? 0 : before.octaveShift())) {
      out.append("\\ottava #").append(measure.octaveShift()).append(' ');
    }
    if (measure.voices().size() != (before == null ? 1 : before.voices().size())) {
      String alone = drums ? "\\oneVoice \\stemUp " : "\\oneVoice ";
      out.append(measure.voices().size() == 1 ? alone : "\\voiceOne ");
    }
  }

  /**
   * @param bars how many a bar's rest stands for
   */
  private void event(WrittenEvent event, Clef clef, int bars) {
    List<NoteHead> heads = shown(event.heads());
    WrittenEvent.InTuplet tuplet = event.tuplet();
    out.append(tuplet.first() ? "\\tuplet " + tuplet.actual() + "/" + tuplet.normal() + " { " : "");
    String duration = LilyPondWriter.duration(event.value());
    if (event.kind() == WrittenEvent.Kind.BAR_REST) {
      out.append('R')
          .append(LilyPondWriter.duration(event.ticks()))
          .append(bars > 1 ? "*" + bars : "");
    } else if (event.kind() == WrittenEvent.Kind.SLASH) {
      out.append("\\slash ")
          .append(LilyPondWriter.name(SpeltPitch.sharp(clef.middlePitch())))
          .append(duration);
    } else if (heads.isEmpty()) {
      out.append(event.kind() == WrittenEvent.Kind.REST ? 'r' : 's').append(duration);
    } else {
      chord(heads, duration);
      out.append(heads.get(0).tiedOn() ? "~" : "");
    }
    if (!frets) {
      event.marks().stream().sorted().forEach(mark -> out.append(script(mark)));
      WrittenEvent.Beam beam =
          event.beams().isEmpty() ? WrittenEvent.Beam.CONTINUE : event.beams().get(0);
      out.append(beam == WrittenEvent.Beam.BEGIN ? "[" : beam == WrittenEvent.Beam.END ? "]" : "");
    }
    out.append(tuplet.last() ? " } " : " ");
    out.append(!frets && event.marks().contains(WrittenEvent.Mark.BREATH) ? "\\breathe " : "");
  }

  private static String script(WrittenEvent.Mark mark) {
    return switch (mark) {
      case ACCENT -> "->";
      case MARCATO -> "-^";
      case STACCATO -> "-.";
      case TENUTO -> "--";
      case ROLL -> "\\turn";
      case CRANN -> "\\turn^\"cr.\"";
      case TRILL -> "\\trill";
      case FERMATA -> "\\fermata";
      case SLUR_START -> "(";
      case SLUR_STOP -> ")";
      case BREATH -> "";
    };
  }

  private List<NoteHead> shown(List<NoteHead> heads) {
    return frets ? heads.stream().filter(head -> head.string() > 0).toList() : heads;
  }

  private void graces(List<NoteHead> graces, int leastSixteenths) {
    int padding = leastSixteenths - sixteenths(graces);
    if (graces.isEmpty() && padding <= 0) {
      return;
    }
    boolean one = graces.size() == 1;
    out.append(one && !frets ? "\\slashedGrace { " : "\\grace { ");
    out.append(padding > 0 ? "s16*" + padding + " " : "");
    for (int i = 0; i < graces.size(); i++) {
      chord(graces.subList(i, i + 1), one ? "8" : "16");
      out.append(one || frets ? " " : i == 0 ? "[ " : i + 1 == graces.size() ? "] " : " ");
    }
    out.append("} ");
  }

  private void chord(List<NoteHead> heads, String duration) {
    boolean bracketed = heads.size() > 1 || frets;
    out.append(bracketed ? "<" : "");
    for (int i = 0; i < heads.size(); i++) {
      Note note = heads.get(i).note();
      out.append(i == 0 ? "" : " ");
      out.append(
          note.part() == Part.DRUMS
              ? drum(DrumSound.of(note.pitch()))
              : LilyPondWriter.name(heads.get(i).pitch()));
      out.append(frets ? "\\" + heads.get(i).string() : "");
    }
    out.append(bracketed ? ">" : "").append(duration);
  }
}
