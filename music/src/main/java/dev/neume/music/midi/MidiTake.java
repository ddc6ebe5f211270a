package dev.neume.music.midi;

import java.util.List;
import dev.neume.music.NoteEvent;

/**
 * What a MIDI file plays, by the clock.
 *
 * @param events in order, on whole milliseconds, and all before {@code sampleCount}
 */
public record MidiTake(long sampleCount, List<NoteEvent> events) {}
