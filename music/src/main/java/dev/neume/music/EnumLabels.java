package dev.neume.music;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Reads and writes the constants of an enum as users type them: {@code slices-bpe}. */
public final class EnumLabels {
  private EnumLabels() {}

  public static String label(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Throws {@link BadInputException}, naming {@code option} and the choices, on other text. */
  public static <E extends Enum<E>> E parse(Class<E> type, String option, String text) {
    List<String> labels = Arrays.stream(type.getEnumConstants()).map(EnumLabels::label).toList();
    int index = labels.indexOf(text.strip().toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw new BadInputException(
          option + " cannot be '" + text + "'; choose from " + String.join(", ", labels));
    }
    return type.getEnumConstants()[index];
  }
}
