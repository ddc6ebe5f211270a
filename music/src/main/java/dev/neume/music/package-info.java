/** What Neume hears and writes, as plain values. Every time is a sample count. */
@NullMarked
package dev.neume.music;

import org.jspecify.annotations.NullMarked;
