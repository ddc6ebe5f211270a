package dev.neume.api.backfill;

import dev.neume.api.catalogue.Backfills;
import dev.neume.api.catalogue.Track;
import dev.neume.avro.BackfillOrder;
import dev.neume.avro.ReplayStage;
import dev.neume.models.ModelCatalog;
import dev.neume.music.BadInputException;
import dev.neume.music.Options;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a backfill would do.
 *
 * @param upToDate tracks whose results already have these models and options, which ingest skips
 * @param missing ids that were named and not chosen
 */
public record BackfillEstimate(
    long tracks, double seconds, long upToDate, List<String> examples, List<String> missing) {
  private static final int EXAMPLES = 10;

  /** Throws {@link BadInputException} if the order, or any track's options, name no model here. */
  public static BackfillEstimate of(BackfillOrder order, Backfills backfills, ModelCatalog models) {
    models.plan(Options.parse(order.getOptions()));
    List<Backfills.Group> groups = backfills.groups(order);
    List<String> chosen =
        backfills
            .chosen(order, Backfills.beginning(), Math.max(EXAMPLES, order.getTrackIds().size()))
            .stream()
            .map(Track::id)
            .toList();
    Set<String> found = new HashSet<>(chosen);
    return new BackfillEstimate(
        groups.stream().mapToLong(Backfills.Group::tracks).sum(),
        groups.stream().mapToDouble(Backfills.Group::seconds).sum(),
        groups.stream()
            .filter(group -> upToDate(group, order, models) && !order.getForce())
            .mapToLong(Backfills.Group::tracks)
            .sum(),
        chosen.stream().limit(EXAMPLES).toList(),
        order.getTrackIds().stream().filter(id -> !found.contains(id)).toList());
  }

  private static boolean upToDate(Backfills.Group group, BackfillOrder order, ModelCatalog models) {
    if (!group.finished()) {
      return false;
    }
    Map<String, String> changed = new HashMap<>(group.options());
    changed.putAll(order.getOptions());
    Options options = Options.parse(changed);
    boolean sameModels =
        order.getFrom() == ReplayStage.TOKENS
            || models.plan(options).models().equals(group.models());
    return sameModels && options.equals(Options.parse(group.options()));
  }
}
