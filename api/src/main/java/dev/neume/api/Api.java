package dev.neume.api;

import dev.neume.api.backfill.BackfillDriver;
import dev.neume.api.catalogue.Catalogue;
import dev.neume.api.database.Database;
import dev.neume.api.database.FolderLock;
import dev.neume.api.database.SqliteFile;
import dev.neume.api.http.AccessControl;
import dev.neume.api.http.Routes;
import dev.neume.api.status.StatusSampler;
import dev.neume.api.upkeep.RetentionTask;
import dev.neume.api.web.WebPage;
import dev.neume.api.webhook.Webhooks;
import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import io.javalin.config.JavalinConfig;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * One instance of the API: its catalogue, its share in backfills, upkeep and webhooks, and its
 * routes. Any number may run against one platform. Close it after its web server, and before the
 * platform.
 */
public final class Api implements Service {
  private final AccessControl access;
  private final Routes routes;
  private final Service services;
  private final Deque<Runnable> closing;

  private Api(AccessControl access, Routes routes, Service services, Deque<Runnable> closing) {
    this.access = access;
    this.routes = routes;
    this.services = services;
    this.closing = closing;
  }

  /**
   * Throws {@link OutageException} if Kafka or the database cannot be reached, and may then be
   * called again.
   */
  public static Api start(Platform platform, ApiSettings settings) {
    Deque<Runnable> closing = new ArrayDeque<>();
    try {
      closing.push(new FolderLock(settings.catalogueDir())::close);
      Optional<Duration> keepRecords = settings.retention().recordsOn(platform);
      Catalogue catalogue = new Catalogue(platform, trusted -> open(settings, trusted));
      closing.push(catalogue::close);
      List<Service> background = new ArrayList<>();
      closing.push(() -> Service.all(background).close());
      background.add(new Webhooks(platform, catalogue, settings.webhooks()));
      StatusSampler monitor = new StatusSampler(platform, catalogue, keepRecords);
      background.add(monitor);
      background.add(new BackfillDriver(platform, catalogue));
      background.add(
          new RetentionTask(platform, catalogue, keepRecords, settings.retention().runs()));
      Routes routes =
          new Routes(
              platform,
              catalogue,
              monitor,
              new Routes.Settings(
                  settings.models(),
                  settings.uploads(),
                  settings.catalogueDir().resolve("incoming"),
                  settings.lilyPond(),
                  settings.pdfJobs()));
      closing.push(routes::close);
      Service services = Service.all(List.of(catalogue, Service.all(background)));
      return new Api(new AccessControl(settings.tokens()), routes, services, closing);
    } catch (RuntimeException e) {
      closing.forEach(Runnable::run);
      throw e;
    }
  }

  private static Database open(ApiSettings settings, Predicate<Database> trusted) {
    return settings
        .database()
        .map(server -> server.open(trusted))
        .orElseGet(() -> SqliteFile.open(settings.catalogueDir(), trusted));
  }

  /** Adds the API to a server, and guards all of that server's routes, its others too. */
  public void routes(JavalinConfig config) {
    access.guard(config);
    routes.addTo(config);
    WebPage.bundled().addTo(config);
  }

  @Override
  public boolean live() {
    return services.live();
  }

  @Override
  public boolean ready() {
    return services.ready();
  }

  @Override
  public void close() {
    closing.forEach(Runnable::run);
  }
}
