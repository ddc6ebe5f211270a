package dev.neume.score.service;

import dev.neume.music.Options;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.score.layout.RhythmSource;
import dev.neume.score.network.NotationModels;
import dev.neume.score.rhythm.Rhythm;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Remembers the last few rhythms. Finding one is half of a score's work, and someone who edits a
 * song asks for the same one with every change. For one thread.
 */
final class RecentRhythms implements RhythmSource {
  private static final int KEPT = 4;

  /** A longer performance would hold on to too much of the heap. */
  private static final long LONGEST = SampleClock.samples(15 * 60);

  /** A performance names its models, those of notation among them. */
  private record Question(Performance heard, Map<String, String> options) {}

  private final Map<Question, Rhythm> answers = new LinkedHashMap<>(2 * KEPT, 1, true);

  @Override
  public Rhythm of(Performance heard, Options options, NotationModels models) {
    if (heard.sampleCount() > LONGEST) {
      return FRESH.of(heard, options, models);
    }
    Question question = new Question(heard, options.with("edits", "").toMap());
    Rhythm rhythm = answers.computeIfAbsent(question, absent -> FRESH.of(heard, options, models));
    if (answers.size() > KEPT) {
      answers.remove(answers.keySet().iterator().next());
    }
    return rhythm;
  }
}
