package dev.neume.music;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KeyTest {
  @Property
  void readsItsOwnName(@ForAll @IntRange(min = -7, max = 7) int fifths, @ForAll boolean minor) {
    Key key = new Key(fifths, minor);
    assertThat(Key.parse(key.toString())).isEqualTo(key);
  }

  @ParameterizedTest
  @CsvSource({
    "C,0,false",
    "F#m,3,true",
    "Bb major,-2,false",
    "e flat minor,-6,true",
    "B MINOR,2,true",
    "bb,-2,false",
    "C♯,7,false",
    "A:min,0,true"
  })
  void followsTheCircleOfFifths(String name, int fifths, boolean minor) {
    assertThat(Key.parse(name)).isEqualTo(new Key(fifths, minor));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "H", "G# major", "Fb minor", "D dorian"})
  void refusesWhatHasNoSignature(String name) {
    assertThatThrownBy(() -> Key.parse(name)).isInstanceOf(BadInputException.class);
  }
}
