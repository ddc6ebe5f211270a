/** Moves attacks to the places in their beats that a person would have written. */
@NullMarked
package dev.neume.score.quantise;

import org.jspecify.annotations.NullMarked;
