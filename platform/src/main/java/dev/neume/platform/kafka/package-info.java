/** Kafka clients, topics, and what is waiting in them. */
@NullMarked
package dev.neume.platform.kafka;

import org.jspecify.annotations.NullMarked;
