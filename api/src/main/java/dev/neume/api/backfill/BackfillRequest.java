package dev.neume.api.backfill;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.neume.api.catalogue.TrackFilter;
import dev.neume.api.catalogue.TrackRun;
import dev.neume.avro.BackfillOrder;
import dev.neume.avro.ReplayStage;
import dev.neume.music.BadInputException;
import dev.neume.music.EnumLabels;
import dev.neume.music.Options;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A backfill as it is asked for. The OpenAPI description gives the meaning of each field.
 *
 * @param rate the most tracks to submit in a minute
 * @param trial the size of a sample whose runs are compared with what is served
 */
public record BackfillRequest(
    @Nullable String from,
    boolean all,
    @Nullable String since,
    @Nullable String until,
    @Nullable List<@Nullable String> ids,
    @Nullable Map<String, @Nullable String> options,
    boolean force,
    @Nullable Double rate,
    boolean dryRun,
    @Nullable Map<String, @Nullable String> filter,
    @Nullable Integer trial) {

  /** With {@link #MAX_ID_BYTES}, what fits in one record. */
  private static final int MAX_IDS = 10_000;

  private static final int MAX_ID_BYTES = 900_000;

  /** The report reads two results of each. */
  private static final int MAX_TRIAL_TRACKS = 1000;

  /** Throws {@link BadInputException}. Tracks that come after {@code now} are never chosen. */
  public BackfillOrder order(Instant now) {
    List<String> named = trackIds();
    Map<String, String> wanted = withoutNulls(filter);
    boolean filtered = !new TrackFilter(wanted).isEmpty();
    boolean narrowed = since != null || until != null || !named.isEmpty() || filtered;
    if (all ? narrowed : !narrowed && trial == null) {
      throw new BadInputException(
          "choose tracks with ids, since, until or a filter, or else with all");
    }
    if (trial != null && (trial < 1 || trial > MAX_TRIAL_TRACKS)) {
      throw new BadInputException("a trial takes 1 to " + MAX_TRIAL_TRACKS + " tracks");
    }
    Instant first = since == null ? Instant.EPOCH : time("since", since);
    Instant last = until == null ? now : time("until", until);
    if (!first.isBefore(last)) {
      throw new BadInputException("since must be before " + (until == null ? "now" : "until"));
    }
    if (rate != null && !(rate > 0 && Double.isFinite(rate))) {
      throw new BadInputException("rate must be above 0 tracks a minute");
    }
    ReplayStage stage =
        EnumLabels.parse(ReplayStage.class, "from", requireNonNullElse(from, "audio"));
    return BackfillOrder.newBuilder()
        .setFrom(stage)
        .setSince(first)
        .setUntil(last.isAfter(now) ? now : last)
        .setTrackIds(named)
        .setOptions(changes(stage))
        .setFilter(wanted)
        .setTrial(trial != null)
        .setForce(force)
        .setTracksPerMinute(requireNonNullElse(rate, 0.0))
        .build();
  }

  private List<String> trackIds() {
    Set<String> named = new LinkedHashSet<>();
    if (ids != null) {
      if (ids.isEmpty()) {
        throw new BadInputException("ids is empty, which would choose no track");
      }
      ids.forEach(id -> named.add(requireNonNullElse(id, "")));
    }
    if (named.size() > MAX_IDS
        || named.stream().mapToLong(id -> id.getBytes(UTF_8).length).sum() > MAX_ID_BYTES) {
      throw new BadInputException("one backfill takes at most " + MAX_IDS + " ids; start several");
    }
    return List.copyOf(named);
  }

  private static Map<String, String> withoutNulls(@Nullable Map<String, @Nullable String> given) {
    Map<String, String> values = new TreeMap<>();
    if (given != null) {
      given.forEach((name, value) -> values.put(name, requireNonNullElse(value, "")));
    }
    return values;
  }

  private Map<String, String> changes(ReplayStage stage) {
    Map<String, String> changes = withoutNulls(options);
    Options.parse(changes);
    for (String own : List.of("title", TrackRun.EDITS)) {
      if (changes.containsKey(own)) {
        throw new BadInputException(
            "a backfill cannot change the " + own + "; each track keeps its own");
      }
    }
    if (stage == ReplayStage.TOKENS
        && Options.HEARING_NAMES.stream().anyMatch(changes::containsKey)) {
      throw new BadInputException(
          "a new model, onset-detector or instrument needs a backfill from features or audio");
    }
    return changes;
  }

  private static Instant time(String field, String text) {
    String given = text.strip().replace(' ', 'T');
    try {
      if (given.matches("(19[7-9]|[2-9][0-9]{2})[0-9]-.*")) {
        return given.contains("T")
            ? OffsetDateTime.parse(given).toInstant()
            : LocalDate.parse(given).atStartOfDay(ZoneOffset.UTC).toInstant();
      }
    } catch (DateTimeParseException expected) {
      // Reported below, with every other spelling.
    }
    throw new BadInputException(
        field
            + " cannot be '"
            + text
            + "'; give a date such as 2026-03-01, or a time with its zone such as 2026-03-01T12:00Z");
  }
}
