package dev.neume.api.catalogue;

import dev.neume.music.BadInputException;
import dev.neume.music.Key;
import dev.neume.music.ModelId;
import dev.neume.platform.Digests;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The facts by which a track can be found, each as a 64-bit digest. The table {@code terms} lists
 * the tracks of each in the order of the listing, so a page costs the same in any catalogue.
 */
final class SearchTerms {
  /** A range of tempi is a choice among bands, so that even the widest is a short list. */
  private static final int TEMPO_BAND_BPM = 4;

  private static final int LAST_TEMPO_BAND = 100;

  private SearchTerms() {}

  static Set<Long> of(Track track, List<ModelId> models) {
    Set<Long> terms = new HashSet<>();
    terms.add(state(track.state()));
    track.meta().forEach((name, value) -> terms.add(meta(name, value)));
    track.warnings().forEach(warning -> terms.add(warning(warning.code())));
    models.forEach(model -> terms.add(model(model.name())));
    Track.Findings found = track.summary();
    if (found != null) {
      terms.add(timeSignature(found.timeSignature()));
      terms.addAll(tempi(found.tempo(), found.tempo()));
      found.parts().forEach(part -> terms.add(part(part)));
      try {
        terms.add(key(Key.parse(found.key())));
      } catch (BadInputException expected) {
        // Another producer's record. No search could name such a key.
      }
    }
    return terms;
  }

  static long state(TrackState state) {
    return digest("state", state.name());
  }

  /** F sharp major and G flat major are one key. */
  static long key(Key key) {
    return digest("key", Math.floorMod(key.fifths(), 12), key.minor());
  }

  static long timeSignature(String metre) {
    return digest("time-signature", metre);
  }

  /** The bands that hold a range, and so some tempi outside it. */
  static List<Long> tempi(int least, int most) {
    return IntStream.rangeClosed(band(least), band(most))
        .mapToObj(band -> digest("tempo", band))
        .toList();
  }

  private static int band(int tempo) {
    return Math.max(0, Math.min(tempo / TEMPO_BAND_BPM, LAST_TEMPO_BAND));
  }

  static long part(String part) {
    return digest("part", part);
  }

  static long model(String name) {
    return digest("model", name);
  }

  static long warning(String code) {
    return digest("warning", code);
  }

  static long meta(String name, String value) {
    return digest("meta", name, value);
  }

  static long digest(Object... parts) {
    return Long.parseUnsignedLong(Digests.id(parts), 0, 2 * Long.BYTES, 16);
  }
}
