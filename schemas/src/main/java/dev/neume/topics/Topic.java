package dev.neume.topics;

import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/**
 * A topic with text keys and Avro values.
 *
 * @param bulky whether it carries audio or features, which are kept for a limited time; all other
 *     topics are small and kept for good
 */
public record Topic<T extends SpecificRecord>(
    String name, Class<T> type, Schema schema, boolean bulky) {

  /** The topic's subject in the Schema Registry. */
  public String subject() {
    return name + "-value";
  }
}
