package dev.neume.music;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionsTest {
  @Property(tries = 200, seed = "1")
  void readsBackItsOwnSpelling(
      @ForAll @StringLength(max = 20) String title,
      @ForAll Instrument instrument,
      @ForAll Vocabulary vocabulary,
      @ForAll @DoubleRange(min = 20, max = 400) double tempo,
      @ForAll @IntRange(min = 1, max = 24) int beats) {
    Options options =
        Options.DEFAULTS
            .with("title", title)
            .with("instrument", EnumLabels.label(instrument))
            .with("vocabulary", EnumLabels.label(vocabulary))
            .with("tempo", Double.toString(tempo))
            .with("time-signature", beats + "/8");
    assertThat(options.instrument()).isEqualTo(instrument);
    assertThat(options.vocabulary()).isEqualTo(vocabulary);
    assertThat(options.tempo()).contains(tempo);
    assertThat(options.timeSignature()).contains(new TimeSignature(beats, 8));
    assertThat(Options.parse(options.toMap())).isEqualTo(options);
  }

  @Test
  void spellsEqualChoicesAlike() {
    assertThat(
            Options.parse(Map.of("tempo", "120.0", "key", "f#m", "instrument", " PIANO ")).toMap())
        .isEqualTo(
            Options.parse(Map.of("tempo", "120", "key", "F sharp minor", "instrument", "piano"))
                .toMap());
  }

  @ParameterizedTest
  @CsvSource({
    "tempo,NaN",
    "tempo,19",
    "tempo,1e2",
    "time-signature,4/5",
    "instrument,kazoo",
    "speed,1"
  })
  void namesTheOptionThatIsWrong(String name, String value) {
    assertThatThrownBy(() -> Options.parse(Map.of(name, value)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(name);
  }

  @ParameterizedTest
  @CsvSource({"take.1.FLAC,take.1", "Sonata No.2,Sonata No.2", ".wav,.wav"})
  void takesItsTitleFromTheFileName(String file, String title) {
    assertThat(Options.DEFAULTS.titledAfter(file).title()).isEqualTo(title);
  }
}
