package dev.neume.music;

/**
 * Input that no retry can mend. The message is one line that tells its sender the cause; whoever
 * reports it adds the name of the file.
 */
@PublicApi
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BadInputException(String cause) {
    super(cause);
  }

  public BadInputException(String cause, Throwable source) {
    super(cause, source);
  }
}
