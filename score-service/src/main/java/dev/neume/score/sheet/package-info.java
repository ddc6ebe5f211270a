/** The score model. Every decision is made before it, so that each writer only spells it out. */
@NullMarked
package dev.neume.score.sheet;

import org.jspecify.annotations.NullMarked;
