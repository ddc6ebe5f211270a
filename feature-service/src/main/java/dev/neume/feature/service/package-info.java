/** Features on Kafka Streams: one record out for each chunk in. */
@NullMarked
package dev.neume.feature.service;

import org.jspecify.annotations.NullMarked;
