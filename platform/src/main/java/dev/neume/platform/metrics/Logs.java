package dev.neume.platform.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.encoder.EncoderBase;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs as one flat JSON object a line, on standard error. */
public final class Logs {
  /** How much to log. Libraries stay a step quieter than Neume itself. */
  public enum Detail {
    OFF("OFF", "OFF"),
    ERROR("ERROR", "ERROR"),
    WARN("WARN", "ERROR"),
    INFO("INFO", "ERROR"),
    DEBUG("DEBUG", "INFO");

    private final String own;
    private final String libraries;

    Detail(String own, String libraries) {
      this.own = own;
      this.libraries = libraries;
    }
  }

  private Logs() {}

  public static void configure(Detail detail) {
    if (!(LoggerFactory.getILoggerFactory() instanceof LoggerContext context)) {
      return;
    }
    context.reset();
    ConsoleAppender<ILoggingEvent> appender = new ConsoleAppender<>();
    appender.setContext(context);
    appender.setTarget("System.err");
    appender.setEncoder(new JsonLines());
    appender.addFilter(new EarlyRegistrationFilter());
    appender.start();
    context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(appender);
    context.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.toLevel(detail.libraries));
    context.getLogger("dev.neume").setLevel(Level.toLevel(detail.own));
  }

  private static final class JsonLines extends EncoderBase<ILoggingEvent> {
    @Override
    public byte[] encode(ILoggingEvent event) {
      ObjectNode line = JsonNodeFactory.instance.objectNode();
      line.put("time", event.getInstant().toString());
      line.put("level", event.getLevel().toString());
      line.put("logger", event.getLoggerName());
      line.put("message", event.getFormattedMessage());
      event.getMDCPropertyMap().forEach(line::put);
      if (event.getKeyValuePairs() != null) {
        event.getKeyValuePairs().forEach(pair -> line.put(pair.key, String.valueOf(pair.value)));
      }
      if (event.getThrowableProxy() != null) {
        line.put("exception", ThrowableProxyUtil.asString(event.getThrowableProxy()));
      }
      return (line + "\n").getBytes(UTF_8);
    }

    @Override
    public byte[] headerBytes() {
      return new byte[0];
    }

    @Override
    public byte[] footerBytes() {
      return new byte[0];
    }
  }
}
