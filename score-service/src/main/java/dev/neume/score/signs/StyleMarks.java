package dev.neume.score.signs;

import dev.neume.music.EnumLabels;
import dev.neume.music.Gesture;
import dev.neume.score.sheet.Direction;
import dev.neume.score.voicing.NoteStack;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Says where a bass changes its style. It is played with the fingers until a mark says otherwise.
 */
public final class StyleMarks {
  private StyleMarks() {}

  /**
   * @param styles by the onset of each note
   */
  public static List<Direction> of(List<NoteStack> line, Map<Long, Gesture.Kind> styles) {
    List<Direction> marks = new ArrayList<>();
    Gesture.Kind current = Gesture.Kind.FINGER;
    for (NoteStack stack : line) {
      Gesture.Kind style = styles.getOrDefault(stack.notes().get(0).onset(), current);
      if (style != current) {
        marks.add(new Direction.Style(stack.tick(), EnumLabels.label(style)));
        current = style;
      }
    }
    return marks;
  }
}
