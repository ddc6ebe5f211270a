package dev.neume.app.testing;

import dev.neume.app.ServeCommand;
import dev.neume.app.embedded.DataFolder;
import dev.neume.platform.Platform;
import dev.neume.platform.cli.OwnedResources;
import dev.neume.platform.metrics.Logs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine;

/** A real {@code neume serve} in this process, on free loopback ports. */
public final class RunningServer implements AutoCloseable {
  private static RunningServer shared;

  private final OwnedResources lifetime = new OwnedResources();
  private final Path dataDir;
  private final ServeCommand.Running running;

  /** Starts on a data folder that outlasts it, with any more flags of {@code serve}. */
  public RunningServer(Path dataDir, Object... flags) throws IOException {
    Logs.configure(Logs.Detail.ERROR);
    this.dataDir = dataDir;
    ServeCommand serve = new ServeCommand();
    new CommandLine(serve)
        .parseArgs(Cli.words("--port=0", "--kafka-port=0", "--data-dir", dataDir, List.of(flags)));
    running = serve.start(lifetime);
    Eventually.until("serve is ready", running.service()::ready);
  }

  /** One for all tests that need no settings of their own. It stops with the JVM. */
  public static synchronized RunningServer shared() {
    if (shared == null) {
      try {
        shared = new RunningServer(Files.createTempDirectory(Path.of("target"), "served"));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return shared;
  }

  public Platform platform() {
    return running.platform();
  }

  /** Ends in a slash. */
  public URI url() {
    return running.url();
  }

  /** The flags with which a service or {@code transcribe} reaches this platform. */
  public List<String> connectionFlags() {
    return List.of(
        "--bootstrap-servers=" + platform().cluster().settings().bootstrapServers(),
        "--registry-url=" + url().resolve("/registry"),
        "--blob-store=" + DataFolder.blobsOf(dataDir));
  }

  @Override
  public void close() {
    lifetime.close();
  }
}
