package dev.neume.score.writers;

import java.util.regex.Pattern;

/** Makes a user's title fit to print. */
public final class Titles {
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}]");

  private Titles() {}

  /** Control characters and broken surrogates, which XML cannot hold at all, become spaces. */
  public static String printable(String title) {
    return UNPRINTABLE.matcher(title).replaceAll(" ");
  }
}
