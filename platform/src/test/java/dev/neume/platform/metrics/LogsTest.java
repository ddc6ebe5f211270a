package dev.neume.platform.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.concurrent.CompletionException;
import org.apache.kafka.common.errors.NotControllerException;
import org.junit.jupiter.api.Test;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

class LogsTest {
  @Test
  void aControllerThatRegistersTooEarlyLogsNoErrorButItsOtherFailuresDo() {
    Logger controller = LoggerFactory.getLogger("kafka.server.ControllerApis");
    Exception early = new CompletionException(new NotControllerException("not active"));
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    PrintStream err = System.err;
    System.setErr(new PrintStream(log, true, UTF_8));
    try {
      Logs.configure(Logs.Detail.ERROR);
      controller.error("early: apiKey=CONTROLLER_REGISTRATION", early);
      controller.error("broken: apiKey=CONTROLLER_REGISTRATION", new IllegalStateException());
      controller.error("other: apiKey=CREATE_TOPICS", early);
    } finally {
      System.setErr(err);
    }

    assertThat(log.toString(UTF_8)).doesNotContain("early:").contains("broken:", "other:");
  }
}
