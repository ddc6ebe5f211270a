/** Reads the gestures of a whole performance as ornaments, segments and playing styles. */
@NullMarked
package dev.neume.score.expression;

import org.jspecify.annotations.NullMarked;
