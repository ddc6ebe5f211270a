package dev.neume.music;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A key.
 *
 * @param fifths the sharps of its signature, or minus the flats
 */
public record Key(int fifths, boolean minor) {
  private static final String LINE_OF_FIFTHS = "FCGDAEB";
  private static final Pattern NAME =
      Pattern.compile(
          "([A-Ga-g])[ -]?(#|♯|b|♭|(?i:sharp|flat))?[ :_-]*(m|M|(?i:min|minor|maj|major))?");

  public Key {
    if (Math.abs(fifths) > 7) {
      throw new BadInputException("key cannot have more than seven sharps or flats");
    }
  }

  /** Reads names such as {@code D}, {@code F#m}, {@code Bb major} and {@code e flat minor}. */
  public static Key parse(String text) {
    Matcher parts = NAME.matcher(text.strip());
    if (!parts.matches()) {
      throw new BadInputException(
          "key cannot be '" + text + "'; write it like 'D', 'Bb major' or 'F# minor'");
    }
    int tonic = LINE_OF_FIFTHS.indexOf(parts.group(1).toUpperCase(Locale.ROOT)) - 1;
    String accidental = parts.group(2);
    if (accidental != null) {
      tonic += accidental.matches("#|♯|(?i:sharp)") ? 7 : -7;
    }
    String mode = parts.group(3);
    boolean minor = mode != null && mode.matches("m|(?i:min|minor)");
    return new Key(minor ? tonic - 3 : tonic, minor);
  }

  /** The tonic's place on the line of fifths: C is 0, G is 1, F is -1. */
  public int tonicFifths() {
    return minor ? fifths + 3 : fifths;
  }

  @Override
  public String toString() {
    int place = tonicFifths() + 1;
    String accidental = place < 0 ? "b" : place >= 7 ? "#" : "";
    return LINE_OF_FIFTHS.charAt(Math.floorMod(place, 7))
        + accidental
        + (minor ? " minor" : " major");
  }
}
