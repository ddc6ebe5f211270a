package dev.neume.music;

import dev.neume.music.midi.MidiContent;
import dev.neume.music.song.SongEvidence;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.stream.Stream;

/**
 * A whole track as it was played, before any rhythm or notation is read into it.
 *
 * @param tuningCents how far the recording's A lies from 440 Hz
 * @param pedals when the sustain pedal was down. The notes of MIDI input end when the key rises,
 *     and notes heard in audio when their sound does
 * @param models what heard it and what writes its score; for MIDI input only the latter
 * @param words its LilyPond notes and rests, if the model generates them
 * @param gestures in order; a grace note among them starts at the same sample as its note
 * @param midi for MIDI input, what the file states; its players may overlap on one pitch
 */
public record Performance(
    long sampleCount,
    float tuningCents,
    List<Note> notes,
    List<Span> pedals,
    List<Onset> onsets,
    List<Accent> accents,
    List<ModelId> models,
    List<String> words,
    List<Gesture> gestures,
    List<DrumHit> drums,
    SongEvidence song,
    List<Warning> warnings,
    Optional<MidiContent> midi) {

  public Performance(
      long sampleCount,
      float tuningCents,
      List<Note> notes,
      List<Span> pedals,
      List<Onset> onsets,
      List<Accent> accents,
      List<ModelId> models,
      List<String> words,
      List<Gesture> gestures,
      List<DrumHit> drums,
      SongEvidence song,
      List<Warning> warnings) {
    this(
        sampleCount,
        tuningCents,
        notes,
        pedals,
        onsets,
        accents,
        models,
        words,
        gestures,
        drums,
        song,
        warnings,
        Optional.empty());
  }

  public Performance(
      long sampleCount,
      float tuningCents,
      List<Note> notes,
      List<Span> pedals,
      List<Onset> onsets,
      List<Accent> accents,
      List<ModelId> models,
      List<String> words,
      List<Gesture> gestures) {
    this(
        sampleCount,
        tuningCents,
        notes,
        pedals,
        onsets,
        accents,
        models,
        words,
        gestures,
        List.of(),
        SongEvidence.NONE,
        List.of());
  }

  public Performance(
      long sampleCount,
      float tuningCents,
      List<Note> notes,
      List<Span> pedals,
      List<Onset> onsets,
      List<Accent> accents,
      List<ModelId> models) {
    this(sampleCount, tuningCents, notes, pedals, onsets, accents, models, List.of(), List.of());
  }

  public List<Gesture> gestures(Gesture.Family family) {
    return gestures.stream().filter(gesture -> gesture.family() == family).toList();
  }

  /** The parts that play, in the order of {@link Part}. */
  public List<Part> parts() {
    return Stream.concat(
            notes.stream().map(Note::part), drums.stream().limit(1).map(hit -> Part.DRUMS))
        .distinct()
        .sorted()
        .toList();
  }

  public Performance withNotes(List<Note> others, List<DrumHit> otherDrums) {
    return new Performance(
        sampleCount,
        tuningCents,
        others,
        pedals,
        onsets,
        accents,
        models,
        words,
        gestures,
        otherDrums,
        song,
        warnings,
        midi);
  }

  public Performance withPedals(List<Span> presses) {
    return new Performance(
        sampleCount,
        tuningCents,
        notes,
        presses,
        onsets,
        accents,
        models,
        words,
        gestures,
        drums,
        song,
        warnings,
        midi);
  }

  /** This performance with only the accents whose samples pass a test. */
  public Performance withAccentsAt(LongPredicate kept) {
    List<Accent> some = accents.stream().filter(accent -> kept.test(accent.sample())).toList();
    return new Performance(
        sampleCount,
        tuningCents,
        notes,
        pedals,
        onsets,
        some,
        models,
        words,
        gestures,
        drums,
        song,
        warnings,
        midi);
  }

  /** This performance with further warnings after its own. */
  public Performance withWarnings(List<Warning> more) {
    return new Performance(
        sampleCount,
        tuningCents,
        notes,
        pedals,
        onsets,
        accents,
        models,
        words,
        gestures,
        drums,
        song,
        Stream.concat(warnings.stream(), more.stream()).toList(),
        midi);
  }

  public boolean fromMidi() {
    return models.stream().allMatch(ModelId::forNotation);
  }

  /** Joins what was heard in all chunks of a recording, given in any order. */
  public static Performance join(
      List<ChunkTranscript> chunks, float tuningCents, List<ModelId> models) {
    List<ChunkTranscript> ordered =
        chunks.stream().sorted(Comparator.comparingLong(chunk -> chunk.span().start())).toList();
    long sampleCount = ordered.get(ordered.size() - 1).span().end();
    List<NoteEvent> events = ordered.stream().flatMap(chunk -> chunk.events().stream()).toList();
    Optional<MidiContent> midi =
        MidiContent.join(ordered.stream().flatMap(chunk -> chunk.midi().stream()).toList());
    List<Note> notes =
        midi.map(MidiContent::notes).orElseGet(() -> NoteJoiner.notes(events, sampleCount));
    List<DrumHit> drums =
        midi.map(MidiContent::drums)
            .orElseGet(() -> ordered.stream().flatMap(chunk -> chunk.drums().stream()).toList());
    List<Gesture> gestures =
        GraceNotes.withStrikes(
            notes, ordered.stream().flatMap(chunk -> chunk.gestures().stream()).toList());
    return new Performance(
        sampleCount,
        tuningCents,
        GraceNotes.insert(notes, gestures),
        NoteJoiner.pedals(events, sampleCount),
        ordered.stream().flatMap(chunk -> chunk.onsets().stream()).toList(),
        ordered.stream().flatMap(chunk -> chunk.accents().stream()).toList(),
        List.copyOf(models),
        ordered.stream().flatMap(chunk -> chunk.words().stream()).toList(),
        gestures,
        drums,
        SongEvidence.join(ordered.stream().map(ChunkTranscript::song).toList()),
        List.of(),
        midi);
  }
}
