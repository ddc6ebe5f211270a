package dev.neume.score.json;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class JsonFieldsTest {
  @Test
  void numbersOfEverySizeAreWrittenAsBigDecimalWritesThem() {
    Random random = new Random(1);
    for (int n = 0; n < 5000; n++) {
      double value = (random.nextInt(2001) - 1000) * Math.pow(10, random.nextInt(16) - 8);

      assertThat(JsonFields.shortest(value))
          .isEqualTo(
              BigDecimal.valueOf(Math.round(value * 10_000), 4)
                  .stripTrailingZeros()
                  .toPlainString());
    }
  }

  @Test
  void textsComeBackWhateverTheyHold() throws IOException {
    List<String> texts = List.of("", "a \"b\" \\ c", "line\nbreak\u0001", "Dvořák 🎹");

    byte[] document = JsonFields.document(json -> json.texts("words", texts));

    assertThat(new ObjectMapper().readTree(document).get("words"))
        .map(word -> word.asText())
        .isEqualTo(texts);
  }
}
