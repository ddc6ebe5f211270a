package dev.neume.evaluation.report;

import dev.neume.music.EnumLabels;

/** A drawing that stands alone or inside HTML. All text is escaped on the way in. */
final class Svg {
  static final String INK = "#1f2430";
  static final String FAINT_INK = "#5d6575";
  static final String RULE = "#dcdfe6";

  /** Where a text stands against its x. */
  enum Anchor {
    START,
    MIDDLE,
    END
  }

  private final StringBuilder body = new StringBuilder();

  static String escaped(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]", " ");
  }

  /** A rectangle that shows {@code hint}, if there is one, under the pointer. */
  void box(double x, double y, double width, double height, String style, String hint) {
    body.append("<rect")
        .append(at("x", x) + at("y", y) + at("width", width) + at("height", height))
        .append(' ')
        .append(style);
    body.append(hint.isEmpty() ? "/>\n" : "><title>" + escaped(hint) + "</title></rect>\n");
  }

  void line(double x1, double y1, double x2, double y2, String style) {
    body.append("<line")
        .append(at("x1", x1) + at("y1", y1) + at("x2", x2) + at("y2", y2))
        .append(' ')
        .append(style)
        .append("/>\n");
  }

  void text(double x, double y, Anchor anchor, String style, String text) {
    body.append("<text")
        .append(at("x", x) + at("y", y))
        .append(" text-anchor=\"" + EnumLabels.label(anchor) + "\" ")
        .append(style);
    body.append('>').append(escaped(text)).append("</text>\n");
  }

  /** Small grey text, as on an axis. */
  void label(double x, double y, Anchor anchor, String text) {
    text(x, y, anchor, fill(FAINT_INK), text);
  }

  static String fill(String colour) {
    return "fill=\"" + colour + "\"";
  }

  static String stroke(String colour, double width) {
    return "stroke=\"" + colour + "\"" + at("stroke-width", width);
  }

  String finish(double width, double height, String description) {
    return "<svg xmlns=\"http://www.w3.org/2000/svg\""
        + at("width", width)
        + at("height", height)
        + " viewBox=\"0 0 "
        + ReportNumbers.brief(width)
        + " "
        + ReportNumbers.brief(height)
        + "\" role=\"img\" aria-label=\""
        + escaped(description)
        + "\" font-family=\"system-ui, sans-serif\" font-size=\"11\" style=\"background:#fff\">\n"
        + body
        + "</svg>\n";
  }

  private static String at(String name, double value) {
    return " " + name + "=\"" + ReportNumbers.brief(value) + "\"";
  }
}
