package dev.neume.score.rhythm;

public final class Tune {
  public static double get(String name, double otherwise) {
    String v = System.getProperty(name);
    return v == null ? otherwise : Double.parseDouble(v);
  }
}
