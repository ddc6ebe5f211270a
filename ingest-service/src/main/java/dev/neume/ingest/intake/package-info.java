/** Opens a file of audio or MIDI, and cuts it into chunks. */
@NullMarked
package dev.neume.ingest.intake;

import org.jspecify.annotations.NullMarked;
