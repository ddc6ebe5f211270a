/** Scoring on Kafka Streams: gathers each run's chunks, and ends the run exactly once. */
@NullMarked
package dev.neume.score.service;

import org.jspecify.annotations.NullMarked;
