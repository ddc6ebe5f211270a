package dev.neume.app.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.app.Neume;
import dev.neume.platform.cli.CommandRunner;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One run of the command line, in this process. */
public record Cli(int status, String out, String err) {
  public static Cli run(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        CommandRunner.run(
            new Neume(),
            Map.of(),
            new PrintWriter(out, true),
            new PrintWriter(err, true),
            words(args));
    return new Cli(status, out.toString(), err.toString());
  }

  /** Each argument as text, with lists spread out. */
  public static String[] words(Object... args) {
    return Arrays.stream(args)
        .flatMap(arg -> arg instanceof List<?> list ? list.stream() : Stream.of(arg))
        .map(Object::toString)
        .toArray(String[]::new);
  }

  /** Fails the test, with the error output, unless all was done. */
  public Cli ok() {
    assertThat(status).as(err).isZero();
    return this;
  }
}
