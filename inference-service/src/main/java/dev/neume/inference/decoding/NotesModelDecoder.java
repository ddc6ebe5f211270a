package dev.neume.inference.decoding;

import dev.neume.models.ModelManifest;
import dev.neume.music.ChunkTranscript;
import dev.neume.music.song.SongEvidence;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Decodes a model of the kind {@code notes}. */
record NotesModelDecoder(ModelManifest model) implements ModelDecoder {
  private static final List<GraphOutput> PEDALLING =
      List.of(new GraphOutput("key", PitchRange.KEYS), new GraphOutput("pedal", 1));

  @Override
  public List<GraphOutput> outputs() {
    return NoteEventDecoder.OUTPUTS.stream()
        .map(name -> new GraphOutput(name, PitchRange.KEYS))
        .toList();
  }

  @Override
  public List<GraphOutput> outputsAmong(Set<String> offered) {
    List<GraphOutput> outputs = new ArrayList<>(outputs());
    if (model.hop() == SongEvidence.HOP
        && PEDALLING.stream().allMatch(output -> offered.contains(output.name()))) {
      outputs.addAll(PEDALLING);
    }
    if (offered.contains(OnsetsModelDecoder.ATTACK.name())) {
      outputs.add(OnsetsModelDecoder.ATTACK);
    }
    return outputs;
  }

  @Override
  public ChunkTranscript decode(List<Activations> outputs, ChunkJob job, ChunkTranscript soFar) {
    ChunkTranscript heard =
        soFar.withEvents(new NoteEventDecoder(outputs, model, job).events(), List.of());
    int keys = NoteEventDecoder.OUTPUTS.size();
    return outputs.size() < keys + PEDALLING.size()
        ? heard
        : heard.withSong(
            List.of(),
            PedalEvidence.of(
                soFar.span(), outputs.get(1), outputs.get(keys), outputs.get(keys + 1)));
  }
}
