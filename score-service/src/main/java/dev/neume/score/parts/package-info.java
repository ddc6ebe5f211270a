/** Shares notes out among hands, voices and strings. */
@NullMarked
package dev.neume.score.parts;

import org.jspecify.annotations.NullMarked;
