package dev.neume.platform.wire;

import java.util.Optional;
import org.apache.avro.Schema;

/** The two things that Neume asks of a registry. Both throw {@code OutageException}. */
public interface SchemaRegistry {
  /** The id of a schema under a subject, which is registered if it is new. */
  int register(String subject, Schema schema);

  Optional<Schema> schema(int id);
}
