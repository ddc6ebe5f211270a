/**
 * Ingest on Kafka: turns each request into a run and its chunks, unless that work has been done.
 */
@NullMarked
package dev.neume.ingest.service;

import org.jspecify.annotations.NullMarked;
