package dev.neume.music;

import java.util.ArrayList;
import java.util.List;

/** The samples from {@code start} up to, but without, {@code end}. */
public record Span(long start, long end) {
  public Span {
    if (end < start) {
      throw new IllegalArgumentException("a span cannot end at " + end + ", before " + start);
    }
  }

  public long length() {
    return end - start;
  }

  public boolean contains(long sample) {
    return sample >= start && sample < end;
  }

  /** This span with {@code context} more samples on each side, kept inside the recording. */
  public Span widened(long context, long sampleCount) {
    return new Span(Math.max(0, start - context), Math.min(sampleCount, end + context));
  }

  /** Disjoint spans of at most {@code length} that cover a recording: always one or more. */
  public static List<Span> cover(long sampleCount, long length) {
    List<Span> spans = new ArrayList<>();
    long start = 0;
    do {
      spans.add(new Span(start, Math.min(sampleCount, start + length)));
      start += length;
    } while (start < sampleCount);
    return spans;
  }
}
