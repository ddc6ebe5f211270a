/** The {@code neume} command. */
@NullMarked
package dev.neume.app;

import org.jspecify.annotations.NullMarked;
