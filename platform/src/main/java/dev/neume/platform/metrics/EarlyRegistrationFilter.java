package dev.neume.platform.metrics;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.core.filter.Filter;
import ch.qos.logback.core.spi.FilterReply;
import org.apache.kafka.common.errors.NotControllerException;

/**
 * Drops one error of a healthy start. The embedded controller registers with itself, and sometimes
 * does so just before it has become active. Kafka logs the refusal as an error, and tries again.
 */
final class EarlyRegistrationFilter extends Filter<ILoggingEvent> {
  @Override
  public FilterReply decide(ILoggingEvent event) {
    if (event.getLoggerName().equals("kafka.server.ControllerApis")
        && event.getFormattedMessage().contains("apiKey=CONTROLLER_REGISTRATION")) {
      for (IThrowableProxy at = event.getThrowableProxy(); at != null; at = at.getCause()) {
        if (at.getClassName().equals(NotControllerException.class.getName())) {
          return FilterReply.DENY;
        }
      }
    }
    return FilterReply.NEUTRAL;
  }
}
