package dev.neume.platform.cli;

import dev.neume.platform.Service;
import java.util.Deque;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Closes what a command opened, last first, when it returns or when the process gets SIGTERM or
 * SIGINT. The JVM waits for that, so work in hand is committed before it exits.
 */
public final class OwnedResources implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(OwnedResources.class);

  private final Deque<AutoCloseable> owned = new java.util.concurrent.ConcurrentLinkedDeque<>();
  private final CountDownLatch ending = new CountDownLatch(1);
  private final Thread hook = new Thread(this::closeAll, "neume-shutdown");

  public OwnedResources() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  public <T extends AutoCloseable> T own(T resource) {
    owned.push(resource);
    return resource;
  }

  /** Whether the process has been told to stop, after which failures are not worth reporting. */
  public boolean ending() {
    return ending.getCount() == 0;
  }

  /** Waits until the process is told to stop or the service dies, and gives the exit status. */
  public int await(Service service) throws InterruptedException {
    while (!ending.await(200, TimeUnit.MILLISECONDS)) {
      if (!service.live() && !ending()) {
        LOG.error("Stopping, because a service has died");
        return CommandRunner.FAILED;
      }
    }
    return 0;
  }

  private synchronized void closeAll() {
    ending.countDown();
    for (AutoCloseable resource = owned.poll(); resource != null; resource = owned.poll()) {
      try {
        resource.close();
      } catch (Exception e) {
        LOG.warn("Cannot close cleanly", e);
      }
    }
  }

  @Override
  public void close() {
    closeAll();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException expected) {
      // The JVM is already shutting down.
    }
  }
}
