package dev.neume.score.quantise;

import dev.neume.music.Note;
import java.util.List;

/**
 * All that starts at one tick of one staff.
 *
 * @param notes from the lowest to the highest, no pitch twice
 * @param graces quick notes that lead into them, in order of time
 */
public record StaffOnset(int tick, List<Note> notes, List<Note> graces) {}
