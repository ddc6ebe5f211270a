/** Notes as sequences of tokens, and back. */
@NullMarked
package dev.neume.music.tokens;

import org.jspecify.annotations.NullMarked;
