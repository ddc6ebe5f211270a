package dev.neume.platform.wire;

import dev.neume.avro.MidiChunk;
import dev.neume.avro.MidiControl;
import dev.neume.avro.MidiMark;
import dev.neume.avro.MidiNote;
import dev.neume.avro.MidiPlayer;
import dev.neume.music.EnumLabels;
import dev.neume.music.Part;
import dev.neume.music.midi.MidiContent;
import java.util.Arrays;
import java.util.stream.Stream;

/** What a MIDI file states, as a field of a tokens record. */
final class MidiRecords {
  private MidiRecords() {}

  static MidiChunk record(MidiContent content) {
    return new MidiChunk(
        content.onGrid(),
        content.players().stream()
            .map(p -> new MidiPlayer(p.number(), p.name(), p.program(), EnumLabels.label(p.part())))
            .toList(),
        content.presses().stream()
            .map(p -> new MidiNote(p.player(), p.onset(), p.offset(), p.pitch(), p.velocity()))
            .toList(),
        content.pedals().stream().map(MidiRecords::record).toList(),
        content.bends().stream().map(MidiRecords::record).toList(),
        content.marks().stream()
            .map(
                m ->
                    new MidiMark(
                        EnumLabels.label(m.kind()), m.sample(), m.quarter(), m.value(), m.detail()))
            .toList());
  }

  private static MidiControl record(MidiContent.Control change) {
    return new MidiControl(change.player(), change.sample(), change.value());
  }

  static MidiContent content(MidiChunk chunk) {
    return new MidiContent(
        chunk.getOnGrid(),
        chunk.getPlayers().stream().map(MidiRecords::player).toList(),
        chunk.getNotes().stream()
            .map(
                n ->
                    new MidiContent.KeyPress(
                        n.getPlayer(), n.getOnset(), n.getOffset(), n.getPitch(), n.getVelocity()))
            .toList(),
        chunk.getPedals().stream().map(MidiRecords::control).toList(),
        chunk.getBends().stream().map(MidiRecords::control).toList(),
        chunk.getMarks().stream().flatMap(MidiRecords::mark).toList());
  }

  private static MidiContent.Player player(MidiPlayer player) {
    Part part = named(Part.values(), player.getPart()).findFirst().orElse(Part.OTHER);
    return new MidiContent.Player(player.getNumber(), player.getName(), player.getProgram(), part);
  }

  private static MidiContent.Control control(MidiControl change) {
    return new MidiContent.Control(change.getPlayer(), change.getSample(), change.getValue());
  }

  private static Stream<MidiContent.Mark> mark(MidiMark m) {
    return named(MidiContent.Mark.Kind.values(), m.getKind())
        .map(
            kind ->
                new MidiContent.Mark(
                    kind, m.getSample(), m.getQuarter(), m.getValue(), m.getDetail()));
  }

  /** Nothing for a label that only a later release knows. */
  private static <E extends Enum<E>> Stream<E> named(E[] choices, String label) {
    return Arrays.stream(choices).filter(choice -> EnumLabels.label(choice).equals(label));
  }
}
