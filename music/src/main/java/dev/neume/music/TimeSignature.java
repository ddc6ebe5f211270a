package dev.neume.music;

import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A metre as written: 6/8 has 6 beats of unit 8. */
public record TimeSignature(int beats, int unit) {
  private static final Pattern FRACTION = Pattern.compile("([0-9]{1,2})\\s*/\\s*([0-9]{1,2})");

  public TimeSignature {
    if (beats < 1 || beats > 24 || !Set.of(2, 4, 8, 16).contains(unit)) {
      throw new BadInputException(
          "time-signature cannot be " + beats + "/" + unit + "; give 1 to 24 over 2, 4, 8 or 16");
    }
  }

  public static TimeSignature parse(String text) {
    Matcher parts = FRACTION.matcher(text.strip());
    if (!parts.matches()) {
      throw new BadInputException("time-signature cannot be '" + text + "'; write it like 3/4");
    }
    return new TimeSignature(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
  }

  @Override
  public String toString() {
    return beats + "/" + unit;
  }
}
