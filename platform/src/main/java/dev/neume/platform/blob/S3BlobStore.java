package dev.neume.platform.blob;

import dev.neume.platform.OutageException;
import dev.neume.platform.SetupException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;
import software.amazon.awssdk.services.s3.model.S3Object;

/** Blobs as objects under a prefix of one S3 bucket. */
public final class S3BlobStore implements BlobStore {
  /** One PUT holds at most 5 GB, so larger files go in parts. S3 wants parts of 5 MiB or more. */
  private static final int PART_BYTES = 16 << 20;

  private final S3Client s3;
  private final String bucket;
  private final String prefix;

  /** What to use in place of the AWS SDK's own look-up of an endpoint, a region and keys. */
  public record Access(
      Optional<URI> endpoint,
      Optional<String> region,
      Optional<String> accessKey,
      Optional<String> secretKey) {
    public Access {
      if (accessKey.isPresent() != secretKey.isPresent()) {
        throw new SetupException("give both --s3-access-key and --s3-secret-key, or neither");
      }
    }

    @Override
    public String toString() {
      return "S3 at " + endpoint.map(URI::toString).orElse("AWS");
    }
  }

  private S3BlobStore(S3Client s3, String bucket, String prefix) {
    this.s3 = s3;
    this.bucket = bucket;
    this.prefix = prefix;
  }

  /** Opens {@code s3://bucket} or {@code s3://bucket/prefix}. The bucket must exist. */
  public static S3BlobStore open(String location, Access access) {
    Matcher parts = Pattern.compile("s3://([^/]+)/?(.*?)/?").matcher(location);
    if (!parts.matches()) {
      throw new SetupException("--blob-store cannot be " + location + "; write s3://bucket/prefix");
    }
    String prefix = parts.group(2).isEmpty() ? "" : parts.group(2) + "/";
    S3BlobStore store = new S3BlobStore(client(access), parts.group(1), prefix);
    try {
      BlobStore.checkFormat(store, location);
    } catch (RuntimeException e) {
      store.close();
      throw e;
    }
    return store;
  }

  private static S3Client client(Access access) {
    S3ClientBuilder builder =
        S3Client.builder()
            .httpClientBuilder(UrlConnectionHttpClient.builder())
            // Many S3-compatible stores reject the SDK's optional trailing checksums.
            .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
            .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED);
    access
        .endpoint()
        .ifPresent(
            uri -> builder.endpointOverride(uri).forcePathStyle(true).region(Region.US_EAST_1));
    access.region().ifPresent(region -> builder.region(Region.of(region)));
    if (access.accessKey().isPresent()) {
      builder.credentialsProvider(
          StaticCredentialsProvider.create(
              AwsBasicCredentials.create(
                  access.accessKey().get(), access.secretKey().orElseThrow())));
    }
    try {
      return builder.build();
    } catch (SdkException e) {
      throw new SetupException("cannot set up S3; give --s3-region or --s3-endpoint", e);
    }
  }

  @Override
  public void put(String key, byte[] content) {
    call(() -> s3.putObject(r -> r.bucket(bucket).key(name(key)), RequestBody.fromBytes(content)));
  }

  @Override
  public void put(String key, Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      if (Files.size(file) <= PART_BYTES) {
        put(key, in.readAllBytes());
      } else {
        putInParts(name(key), in);
      }
    } catch (IOException | SdkException e) {
      throw outage(e);
    }
  }

  private void putInParts(String name, InputStream in) throws IOException {
    String upload = s3.createMultipartUpload(r -> r.bucket(bucket).key(name)).uploadId();
    try {
      List<CompletedPart> parts = new ArrayList<>();
      for (byte[] part = in.readNBytes(PART_BYTES);
          part.length > 0;
          part = in.readNBytes(PART_BYTES)) {
        int number = parts.size() + 1;
        String tag =
            s3.uploadPart(
                    r -> r.bucket(bucket).key(name).uploadId(upload).partNumber(number),
                    RequestBody.fromBytes(part))
                .eTag();
        parts.add(CompletedPart.builder().partNumber(number).eTag(tag).build());
      }
      s3.completeMultipartUpload(
          r -> r.bucket(bucket).key(name).uploadId(upload).multipartUpload(u -> u.parts(parts)));
    } catch (IOException | SdkException e) {
      s3.abortMultipartUpload(r -> r.bucket(bucket).key(name).uploadId(upload));
      throw e;
    }
  }

  @Override
  public Optional<InputStream> open(String key) {
    return call(
        () -> {
          try {
            return Optional.of(s3.getObject(r -> r.bucket(bucket).key(name(key))));
          } catch (NoSuchKeyException e) {
            return Optional.empty();
          }
        });
  }

  @Override
  public OptionalLong size(String key) {
    return call(
        () -> {
          try {
            return OptionalLong.of(
                s3.headObject(r -> r.bucket(bucket).key(name(key))).contentLength());
          } catch (NoSuchKeyException e) {
            // HEAD answers alike for a missing key and a missing bucket.
            s3.headBucket(r -> r.bucket(bucket));
            return OptionalLong.empty();
          }
        });
  }

  @Override
  public Optional<LocalBlob> fetch(String key) {
    OptionalLong size = size(key);
    return size.isEmpty() ? Optional.empty() : open(key).map(in -> download(in, size.getAsLong()));
  }

  private LocalBlob download(InputStream in, long size) {
    try (in) {
      LocalBlob copy = new LocalBlob(Files.createTempFile("neume-blob", ""), true);
      try (OutputStream out = Files.newOutputStream(copy.file())) {
        // A dropped connection can look like the end, and a good track like a truncated one.
        if (in.transferTo(out) != size) {
          throw new IOException("the download ended early");
        }
        return copy;
      } catch (IOException | SdkException e) {
        copy.close();
        throw e;
      }
    } catch (IOException | SdkException e) {
      throw outage(e);
    }
  }

  @Override
  public void delete(String key) {
    call(
        () -> {
          for (S3Object object :
              s3.listObjectsV2Paginator(r -> r.bucket(bucket).prefix(name(key) + "/")).contents()) {
            s3.deleteObject(r -> r.bucket(bucket).key(object.key()));
          }
          return s3.deleteObject(r -> r.bucket(bucket).key(name(key)));
        });
  }

  @Override
  public void close() {
    s3.close();
  }

  private String name(String key) {
    return prefix + BlobStore.checked(key);
  }

  private <T> T call(Supplier<T> request) {
    try {
      return request.get();
    } catch (SdkException | UncheckedIOException e) {
      throw outage(e);
    }
  }

  private OutageException outage(Exception cause) {
    return new OutageException("cannot use the blob store s3://" + bucket, cause);
  }
}
