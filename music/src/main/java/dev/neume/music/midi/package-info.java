/** Reads Standard MIDI Files as performances. */
@NullMarked
package dev.neume.music.midi;

import org.jspecify.annotations.NullMarked;
