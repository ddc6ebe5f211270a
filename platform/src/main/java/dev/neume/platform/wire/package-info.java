/** Avro records in Confluent's wire format, and their conversion to and from plain values. */
@NullMarked
package dev.neume.platform.wire;

import org.jspecify.annotations.NullMarked;
