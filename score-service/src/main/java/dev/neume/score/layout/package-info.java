/**
 * Makes a score from a performance: staves, tied values, beams, accidentals, clefs and markings.
 */
@NullMarked
package dev.neume.score.layout;

import org.jspecify.annotations.NullMarked;
