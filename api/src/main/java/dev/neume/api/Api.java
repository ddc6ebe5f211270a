package dev.neume.api;

import dev.neume.api.backfill.BackfillDriver;
import dev.neume.api.catalogue.Catalogue;
import dev.neume.api.http.Access;
import dev.neume.api.http.Routes;
import dev.neume.api.status.Monitor;
import dev.neume.api.web.WebPage;
import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import io.javalin.config.JavalinConfig;
import java.util.List;

/**
 * One instance of the API: its catalogue, its share in driving backfills, and its routes. Any
 * number may run against one platform. Close it after its web server, and before the platform.
 */
public final class Api implements Service {
  private final Access access;
  private final Catalogue catalogue;
  private final Routes routes;
  private final Service background;

  private Api(Access access, Catalogue catalogue, Routes routes, Service background) {
    this.access = access;
    this.catalogue = catalogue;
    this.routes = routes;
    this.background = background;
  }

  /** Throws {@link OutageException} if Kafka cannot be reached, and may then be called again. */
  public static Api start(Platform platform, ApiSettings settings) {
    Catalogue catalogue = new Catalogue(platform, settings.catalogueDir());
    Service background = Service.all(List.of());
    try {
      Monitor monitor = new Monitor(platform, catalogue);
      background = Service.all(List.of(monitor, new BackfillDriver(platform, catalogue)));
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
      return new Api(new Access(settings.token()), catalogue, routes, background);
    } catch (RuntimeException e) {
      background.close();
      catalogue.close();
      throw e;
    }
  }

  /** Adds the API to a server, and guards all of that server's routes, its others too. */
  public void routes(JavalinConfig config) {
    access.guard(config);
    routes.addTo(config);
    WebPage.bundled().addTo(config);
  }

  @Override
  public boolean live() {
    return catalogue.live() && background.live();
  }

  @Override
  public boolean ready() {
    return catalogue.ready() && background.ready();
  }

  @Override
  public void close() {
    background.close();
    routes.close();
    catalogue.close();
  }
}
