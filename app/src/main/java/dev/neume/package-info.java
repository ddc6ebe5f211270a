/** Neume as a Java library: audio in, result files out, with no broker. */
@NullMarked
package dev.neume;

import org.jspecify.annotations.NullMarked;
