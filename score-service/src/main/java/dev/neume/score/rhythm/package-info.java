/** Finds the beats and bars of a performance. */
@NullMarked
package dev.neume.score.rhythm;

import org.jspecify.annotations.NullMarked;
