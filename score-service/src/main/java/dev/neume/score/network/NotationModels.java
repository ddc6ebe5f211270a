package dev.neume.score.network;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import dev.neume.models.Model;
import dev.neume.models.ModelCatalog;
import dev.neume.models.ModelKind;
import dev.neume.models.ModelManifest;
import dev.neume.music.BadInputException;
import dev.neume.music.ModelId;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The models that one score is made with. A network is loaded when it is first needed. */
public final class NotationModels {
  /** By checksum and file. A process has few models, so they stay open for its life. */
  private static final Map<List<String>, RowNetwork> LOADED = new ConcurrentHashMap<>();

  private static final JsonFactory JSON = new JsonFactory();

  private static final class Bundled {
    static final NotationModels MODELS = of(new ModelCatalog(List.of()), List.of());
  }

  private final ModelCatalog catalog;
  private final List<ModelId> named;

  private NotationModels(ModelCatalog catalog, List<ModelId> named) {
    this.catalog = catalog;
    this.named = List.copyOf(named);
  }

  public static NotationModels bundled() {
    return Bundled.MODELS;
  }

  /**
   * @param named the models of a run; a role that it lacks goes to the catalogue's current model
   */
  public static NotationModels of(ModelCatalog catalog, List<ModelId> named) {
    return new NotationModels(catalog, named);
  }

  public RowNetwork hands() {
    return network(ModelKind.HANDS, ModelManifest.NETWORK_FILE);
  }

  /** The hands model's network that tells where notes end, if it has one. */
  public Optional<RowNetwork> lengths() {
    return model(ModelKind.HANDS).manifest().files().containsKey(ModelManifest.LENGTHS_FILE)
        ? Optional.of(network(ModelKind.HANDS, ModelManifest.LENGTHS_FILE))
        : Optional.empty();
  }

  /** The rhythm model's network that reads attacks. */
  public RowNetwork attacks() {
    return network(ModelKind.RHYTHM, ModelManifest.NETWORK_FILE);
  }

  /** The rhythm model's network that reads beats. */
  public RowNetwork bars() {
    return network(ModelKind.RHYTHM, ModelManifest.BARS_FILE);
  }

  /** The weight of each trait of a reading, by its label. Throws {@link BadInputException}. */
  public Map<String, Double> readingWeights() {
    Model model = model(ModelKind.RHYTHM);
    Map<String, Double> weights = new HashMap<>();
    try (JsonParser json = JSON.createParser(model.read(ModelManifest.READINGS_FILE))) {
      json.nextToken();
      for (String label = json.nextFieldName(); label != null; label = json.nextFieldName()) {
        json.nextToken();
        weights.put(label, json.getDoubleValue());
      }
    } catch (IOException e) {
      throw new BadInputException(
          "%s of the model '%s' must be one JSON object of numbers"
              .formatted(ModelManifest.READINGS_FILE, model.id().name()),
          e);
    }
    return weights;
  }

  private RowNetwork network(ModelKind kind, String file) {
    Model model = model(kind);
    return LOADED.computeIfAbsent(
        List.of(model.id().checksum(), file), key -> new RowNetwork(model, file));
  }

  private Model model(ModelKind kind) {
    return named.stream()
        .filter(id -> id.role().equals(kind.role()))
        .findFirst()
        .map(catalog::get)
        .orElseGet(() -> catalog.only(kind));
  }
}
