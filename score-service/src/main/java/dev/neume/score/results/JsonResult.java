package dev.neume.score.results;

import dev.neume.music.Arrangement;
import dev.neume.music.EnumLabels;
import dev.neume.music.Gesture;
import dev.neume.music.Options;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.music.TrackSummary;
import dev.neume.music.midi.MidiContent;
import dev.neume.music.song.NoteEvidence;
import dev.neume.music.song.SongEvidence;
import dev.neume.score.expression.OrnamentSegment;
import dev.neume.score.expression.Ornaments;
import dev.neume.score.json.JsonFields;
import dev.neume.score.layout.Notation;
import dev.neume.score.layout.ScoreAnalysis;
import dev.neume.score.rhythm.Beat;
import dev.neume.score.rhythm.BeatGrid;
import dev.neume.score.rhythm.Metre;
import dev.neume.score.sheet.Bar;
import dev.neume.score.sheet.Direction;
import dev.neume.score.sheet.Score;
import dev.neume.score.song.NoteIndex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Writes everything that was found as JSON. docs/results.md describes each field. */
final class JsonResult {
  /** Rises only when a field is removed or changes its meaning. */
  static final int FORMAT_VERSION = 1;

  /** A beat this shortly before the recording starts is reported at its start. */
  private static final double EARLY_BEAT_SECONDS = 0.05;

  private final JsonFields json;
  private final BeatGrid grid;
  private final Score score;

  private JsonResult(JsonFields json, Notation notation) {
    this.json = json;
    grid = notation.grid();
    score = notation.score();
  }

  /**
   * @param heard the performance before its edits
   */
  static byte[] write(
      Performance heard,
      Performance performance,
      Options options,
      Notation notation,
      float[] leadHertz) {
    return JsonFields.document(
        json -> {
          JsonResult result = new JsonResult(json, notation);
          result.summary(performance, options, notation);
          notation.rhythm().describe(json);
          result.players(performance);
          result.bars();
          result.marks();
          result.beats(heardBeats(performance, notation));
          new JsonNotes(notation, options)
              .write(json, performance, new NoteIndex(NoteEvidence.in(heard.song())));
          result.song(notation.analysis(), leadHertz);
          result.moments(performance);
          result.gestures(performance);
        });
  }

  static List<Beat> heardBeats(Performance performance, Notation notation) {
    double end = SampleClock.seconds(performance.sampleCount());
    return notation.grid().beats().stream()
        .filter(
            beat -> beat.heard() && beat.seconds() > -EARLY_BEAT_SECONDS && beat.seconds() < end)
        .toList();
  }

  private void summary(Performance performance, Options options, Notation notation) {
    json.integer("formatVersion", FORMAT_VERSION);
    json.text("title", options.title());
    json.text("artist", options.artist());
    json.text("composer", options.composer());
    json.text("isrc", options.isrc());
    json.object("options", () -> options.with("edits", "").toMap().forEach(json::text));
    json.list(
        "models",
        performance.models(),
        model -> {
          json.text("role", model.role());
          json.text("name", model.name());
          json.text("version", model.version());
          json.text("checksum", model.checksum());
        });
    json.time("duration", performance.sampleCount());
    json.number("tuningCents", performance.tuningCents());
    TrackSummary summary = notation.summary(performance, options);
    json.integer("tempo", summary.tempo());
    json.text("timeSignature", summary.timeSignature().toString());
    json.text("key", summary.key().toString());
    json.integer("keyFifths", summary.key().fifths());
    json.flag("swing", notation.analysis().swing().swung());
    json.texts("parts", summary.parts().stream().map(EnumLabels::label).toList());
    json.list(
        "warnings",
        summary.warnings(),
        warning -> {
          json.text("code", warning.code());
          json.text("message", warning.message());
        });
  }

  private void players(Performance performance) {
    boolean solo = score.arrangement() == Arrangement.AUTO;
    json.text("arrangement", solo ? "solo" : EnumLabels.label(score.arrangement()));
    json.list(
        "staves",
        score.groups().stream()
            .flatMap(group -> group.staves().stream().map(staff -> group))
            .toList(),
        group -> {
          json.text("name", group.name());
          json.text("part", EnumLabels.label(group.part()));
        });
    json.list(
        "players",
        performance.midi().map(MidiContent::players).orElse(List.of()),
        player -> {
          json.text("name", player.name());
          json.text("part", EnumLabels.label(player.part()));
          if (player.program() >= 0) {
            json.integer("program", player.program());
          }
        });
  }

  private void bars() {
    json.list(
        "bars",
        IntStream.range(0, score.bars().size()).boxed().toList(),
        index -> {
          Bar bar = score.bars().get(index);
          json.integer("number", score.barNumber(index));
          json.number("time", grid.secondsAt(bar.tick()));
          json.number("endTime", grid.secondsAt(bar.endTick()));
          quarters("position", bar.tick());
          quarters("length", bar.ticks());
          json.text("timeSignature", bar.signature().toString());
          json.text("key", bar.key().toString());
        });
  }

  private void marks() {
    List<Map.Entry<Integer, Direction>> marks = new ArrayList<>();
    int staff = 1;
    for (int g = 0; g < score.groups().size(); g++) {
      for (Direction direction : score.directionsOf(g)) {
        marks.add(Map.entry(staff, direction));
      }
      staff += score.groups().get(g).staves().size();
    }
    marks.sort(Comparator.comparingInt(mark -> mark.getValue().tick()));
    json.list("marks", marks, mark -> mark(mark.getValue(), mark.getKey()));
  }

  private void mark(Direction direction, int staff) {
    json.number("time", grid.secondsAt(direction.tick()));
    quarters("position", direction.tick());
    if (direction instanceof Direction.Tempo tempo) {
      json.integer("tempo", tempo.perMinute());
      quarters("beatLength", tempo.beat().ticks());
      return;
    }
    if (direction instanceof Direction.Dynamic dynamic) {
      json.text("dynamic", dynamic.level());
    } else if (direction instanceof Direction.Style style) {
      json.text("style", style.words());
    } else if (direction instanceof Direction.Hairpin hairpin) {
      json.text("hairpin", EnumLabels.label(hairpin.kind()));
    } else if (direction instanceof Direction.Pedal pedal) {
      json.text("pedal", EnumLabels.label(pedal.kind()));
    }
    json.integer("staff", staff);
  }

  private void beats(List<Beat> beats) {
    int[] barTicks = score.bars().stream().mapToInt(Bar::tick).toArray();
    json.list(
        "beats",
        beats,
        beat -> {
          int found = Arrays.binarySearch(barTicks, beat.tick());
          json.number("time", Math.max(0, beat.seconds()));
          json.integer("bar", score.barNumber(found >= 0 ? found : -found - 2));
          json.integer("beat", beat.place() + 1);
          quarters("position", beat.tick());
        });
  }

  private void song(ScoreAnalysis analysis, float[] leadHertz) {
    json.list(
        "chords",
        analysis.chords(),
        chord -> {
          json.time("time", chord.span().start());
          json.time("endTime", chord.span().end());
          json.text("label", chord.label());
          quarters("position", analysis.plainGrid().nearestEighth(chord.span().start()));
        });
    json.object(
        "melody",
        () -> {
          json.time("step", SongEvidence.HOP);
          json.numbers(
              "frequencies",
              IntStream.range(0, leadHertz.length)
                  .mapToDouble(t -> Math.round(10 * leadHertz[t]) / 10.0)
                  .toArray());
        });
  }

  private void moments(Performance performance) {
    json.list(
        "drums",
        performance.drums(),
        hit -> {
          json.time("time", hit.sample());
          json.text("drum", EnumLabels.label(hit.drum()));
          json.integer("velocity", hit.velocity());
          json.integer("key", hit.key());
        });
    json.list("onsets", performance.onsets(), onset -> moment(onset.sample(), onset.strength()));
    json.list(
        "accents", performance.accents(), accent -> moment(accent.sample(), accent.strength()));
    json.list(
        "pedals",
        performance.pedals(),
        pedal -> {
          json.time("down", pedal.start());
          json.time("up", pedal.end());
        });
  }

  private void gestures(Performance performance) {
    json.list(
        "articulations",
        performance.gestures(Gesture.Family.ARTICULATION),
        gesture -> {
          moment(gesture.sample(), gesture.strength());
          json.text("type", EnumLabels.label(gesture.kind()));
        });
    json.list(
        "segments",
        Ornaments.listenedFor(performance) ? OrnamentSegment.allOf(performance) : List.of(),
        segment -> {
          json.time("onset", segment.onset());
          json.time("offset", segment.offset());
          json.text("type", segment.type());
          if (segment.pitch().isPresent()) {
            json.integer("pitch", segment.pitch().getAsInt());
          }
        });
  }

  private void moment(long sample, float strength) {
    json.time("time", sample);
    json.number("strength", strength);
  }

  private void quarters(String name, int ticks) {
    json.number(name, (double) ticks / Metre.QUARTER);
  }
}
