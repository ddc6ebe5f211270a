/** Finds keys, and from them the letter and accidental of each note. */
@NullMarked
package dev.neume.score.spelling;

import org.jspecify.annotations.NullMarked;
