/** The two ways in which a stage runs exactly once: a transactional worker, or Kafka Streams. */
@NullMarked
package dev.neume.platform.worker;

import org.jspecify.annotations.NullMarked;
