/** Audio and features as they pass from one stage to the next. */
@NullMarked
package dev.neume.music.signal;

import org.jspecify.annotations.NullMarked;
