/** Inference on Kafka: workers that batch chunks and publish what they hear in transactions. */
@NullMarked
package dev.neume.inference.service;

import org.jspecify.annotations.NullMarked;
