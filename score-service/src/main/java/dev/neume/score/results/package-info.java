/** Turns a performance into the bytes of each result file. */
@NullMarked
package dev.neume.score.results;

import org.jspecify.annotations.NullMarked;
