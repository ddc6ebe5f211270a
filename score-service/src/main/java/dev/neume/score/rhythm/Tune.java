package dev.neume.score.rhythm;

public final class Tune {
  static final java.util.Map<Object, java.util.List<Judgement>> CACHE = new java.util.HashMap<>();

  static java.util.List<Judgement> judge(
      java.util.List<Attack> a, java.util.List<dev.neume.music.Span> p, Hints h) {
    if (get("cache", 0) == 0) return Judgement.of(a, p, h);
    return CACHE.computeIfAbsent(
        java.util.List.of(a.size(), a.get(0), h), k -> Judgement.of(a, p, h));
  }

  public static double get(String name, double otherwise) {
    String v = System.getProperty(name);
    return v == null ? otherwise : Double.parseDouble(v);
  }
}
