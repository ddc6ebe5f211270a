/** JMH benchmarks. Each counts seconds of audio as operations, so a score is times real time. */
@NullMarked
package dev.neume.benchmarks;

import org.jspecify.annotations.NullMarked;
