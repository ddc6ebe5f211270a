package dev.neume.app.testing;

import java.time.Duration;
import java.util.Collection;
import java.util.concurrent.Callable;

/** Waits for what must come. The limit only ends a hang; it is no measure of speed. */
public final class Eventually {
  private static final Duration LIMIT = Duration.ofMinutes(4);

  private Eventually() {}

  public static void until(String what, Callable<Boolean> condition) {
    until(what, LIMIT, condition);
  }

  /** Waits until nothing is found. A failure names what is still there. */
  public static void none(String what, Callable<Collection<?>> search) throws Exception {
    try {
      until("no " + what, () -> search.call().isEmpty());
    } catch (AssertionError e) {
      throw new AssertionError(e.getMessage() + "; there are " + search.call(), e);
    }
  }

  public static void until(String what, Duration limit, Callable<Boolean> condition) {
    long deadline = System.nanoTime() + limit.toNanos();
    try {
      while (!condition.call()) {
        if (System.nanoTime() - deadline > 0) {
          throw new AssertionError("never happened: " + what);
        }
        Thread.sleep(50);
      }
    } catch (Exception e) {
      throw new AssertionError("failed while waiting until " + what, e);
    }
  }
}
