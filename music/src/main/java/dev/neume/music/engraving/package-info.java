/** Runs the LilyPond program, which turns a score's source into pages. */
@NullMarked
package dev.neume.music.engraving;

import org.jspecify.annotations.NullMarked;
