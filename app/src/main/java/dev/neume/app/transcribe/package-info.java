/** {@code neume transcribe}: files in, result files out, through Kafka or directly. */
@NullMarked
package dev.neume.app.transcribe;

import org.jspecify.annotations.NullMarked;
