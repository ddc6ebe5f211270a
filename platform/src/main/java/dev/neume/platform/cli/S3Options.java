package dev.neume.platform.cli;

import dev.neume.platform.blob.S3BlobStore;
import java.net.URI;
import java.util.Optional;
import picocli.CommandLine.Option;

/** The flags that say how to reach S3. */
public final class S3Options {
  @Option(names = "--s3-endpoint", paramLabel = "URL", description = "An S3-compatible store.")
  private Optional<URI> s3Endpoint = Optional.empty();

  @Option(names = "--s3-region", paramLabel = "REGION", description = "Default: the AWS SDK's.")
  private Optional<String> s3Region = Optional.empty();

  @Option(names = "--s3-access-key", paramLabel = "KEY", description = "Default: the AWS SDK's.")
  private Optional<String> s3AccessKey = Optional.empty();

  @Option(names = "--s3-secret-key", paramLabel = "KEY", description = "Default: the AWS SDK's.")
  private Optional<String> s3SecretKey = Optional.empty();

  public S3BlobStore.Access access() {
    return new S3BlobStore.Access(s3Endpoint, s3Region, s3AccessKey, s3SecretKey);
  }
}
