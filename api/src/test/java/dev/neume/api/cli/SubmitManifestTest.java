package dev.neume.api.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.neume.music.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SubmitManifestTest {
  @TempDir Path folder;

  @BeforeEach
  void recordings() throws IOException {
    Files.createDirectories(folder.resolve("disc"));
    Files.writeString(folder.resolve("a.wav"), "a");
    Files.writeString(folder.resolve("disc/b.wav"), "b");
  }

  private List<String> read(String name, byte[] content) throws IOException {
    return SubmitManifest.read(Files.write(folder.resolve(name), content), UTF_8, Optional.empty())
        .entries()
        .stream()
        .map(
            entry ->
                entry instanceof ManifestEntry.Ready track
                    ? track.id().orElse("-")
                        + " "
                        + track.name()
                        + " "
                        + new TreeMap<>(track.options())
                    : entry.origin().replaceAll(".*: ", "")
                        + ": "
                        + ((ManifestEntry.Faulty) entry).cause())
        .toList();
  }

  private List<String> read(String name, String text) throws IOException {
    return read(name, text.getBytes(UTF_8));
  }

  @Test
  void aSpreadsheetAndJsonLinesSayTheSameAsPlainCsv() throws IOException {
    List<String> expected =
        List.of(
            "007 a.wav {tempo=92.5, title=Für Elise, WoO 59}",
            "12345678901234567890 b.wav {time-signature=3/4}");
    assertThat(
            read(
                "m.csv",
                "id,path,title,tempo,time-signature\n007,a.wav,\"Für Elise, WoO 59\",92.5,\n12345678901234567890,disc/b.wav,,,3/4\n"))
        .isEqualTo(expected);
    String saved =
        """
        Spring catalogue;;;;;\r
        ;;;;;\r
        Track ID;Label;File;Title;Tempo (BPM);Time Signature\r
        007;B;a.wav;Für Elise, WoO 59;92,5;\r
        ;;;;;\r
        12345678901234567890;C;disc\\b.wav;;;3/4\r
        """;
    assertThat(read("m.csv", saved.getBytes(UTF_16))).isEqualTo(expected);
    assertThat(
            read(
                "m.jsonl",
                """
                \uFEFF{"trackId": "007", "path": "a.wav", "title": "Für Elise, WoO 59", "tempo": 92.5, "key": null}

                {"id": 12345678901234567890, "file": "disc/b.wav", "options": {"timeSignature": "3/4"}}
                """))
        .isEqualTo(expected);
  }

  @Test
  void aBadRowFailsAloneWithItsLineAndCause() throws IOException {
    assertThat(
            read(
                "m.csv",
                """
                id,path,instrument
                1,a.wav,
                1,a.wav,
                1,disc/b.wav,
                ,a.wav,
                1.23457E+11,a.wav,
                2,gone.wav,
                3,a.wav,kazoo
                4,s3://bucket/a.wav,
                5,a,b.wav,piano
                6,disc/b.wav,piano
                """))
        .zipSatisfy(
            List.of(
                "1 a.wav",
                "line 4: the id '1' is already",
                "line 5: the id is empty",
                "line 6: a spreadsheet has rounded",
                "gone.wav: no such file",
                "line 8: instrument cannot be 'kazoo'",
                "is a URL",
                "line 10: the row has 4 cells",
                "6 b.wav {instrument=piano}"),
            (actual, part) -> assertThat(actual).contains(part));
    assertThat(
            read(
                "m.jsonl",
                "{\"path\":\"a.wav\"}\n{\"path\":\n{\"path\":[1]}\n{\"id\":null,\"path\":\"a.wav\"}\n"))
        .zipSatisfy(
            List.of(
                "- a.wav",
                "line 2: this is not JSON",
                "line 3: path must be text",
                "line 4: the id is empty"),
            (actual, part) -> assertThat(actual).startsWith(part));
  }

  @Test
  void aFileThatIsNoManifestSaysWhatItLacks() {
    assertThatThrownBy(() -> read("m.csv", "1,a.wav\n"))
        .hasMessageContaining("column named 'path'");
    assertThatThrownBy(() -> read("m.csv", "id,path\n")).hasMessageContaining("lists no track");
    assertThatThrownBy(() -> read("m.json", "[{\"path\": \"a.wav\"}]"))
        .hasMessageContaining("not JSON Lines");
  }

  @Test
  void otherColumnsAreMetadataAndOneMayBeTheId() throws IOException {
    for (String text :
        List.of(
            "ISRC,id,path,Label & Co,meta.score,Year\nX1,7,a.wav,\"A, B\",87,\n",
            """
            {"ISRC": "X1", "id": 7, "path": "a.wav", "Label & Co": "A, B", "meta": {"score": 87}}
            """)) {
      ManifestEntry.Ready track = (ManifestEntry.Ready) manifest(text, "isrc").entries().get(0);
      assertThat(track.id()).contains("X1");
      assertThat(track.options()).isEqualTo(Map.of("isrc", "X1"));
      assertThat(track.meta())
          .isEqualTo(Map.of("ISRC", "X1", "id", "7", "Label & Co", "A, B", "score", "87"));
    }
    assertThatThrownBy(() -> manifest("upc,path\n1,a.wav\n", "isrc"))
        .hasMessage("--id-column is 'isrc', but the columns are 'upc', 'path'");
  }

  @Test
  void metadataThatIsTooLongIsNamedAndCostsNoTrack() throws IOException {
    SubmitManifest manifest = manifest("n,audio-key,lyrics\n1,in/a.wav," + "la ".repeat(400), "n");
    assertThat(manifest.leftOut()).containsExactly("lyrics");
    ManifestEntry.Ready track = (ManifestEntry.Ready) manifest.entries().get(0);
    assertThat(track.audio()).isEqualTo(new ManifestEntry.StoredObject("in/a.wav"));
    assertThat(track.meta()).isEqualTo(Map.of("n", "1"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,path,title,label\n|t%d,a.wav,\"Air, no. 2\",Zoë\n",
        "|{\"id\": \"t%d\", \"path\": \"a.wav\", \"tempo\": 92.5, \"label\": [\"Zoë\"]}\n"
      })
  void aSpoiledManifestKeepsEveryRowThatWasNotTouchedOrSaysWhy(String form) throws IOException {
    String[] parts = form.split("\\|", -1);
    StringBuilder text = new StringBuilder(parts[0]);
    int rows = 10;
    for (int i = 0; i < rows; i++) {
      text.append(parts[1].replace("%d", Integer.toString(i)));
    }
    byte[] whole = text.toString().getBytes(UTF_8);
    byte[] marks = "\",;\n\r\t{}\\\0 x".getBytes(UTF_8);
    Random random = new Random(20);
    int read = 0;
    for (int trial = 0; trial < 300; trial++) {
      int size = 1 + random.nextInt(20);
      byte[] bytes = Arrays.copyOf(whole, whole.length + new int[] {-size, size, 0}[trial % 3]);
      int from = trial % 3 == 2 ? random.nextInt(whole.length - 3) : whole.length;
      for (int i = from; i < (trial % 3 == 2 ? from + 3 : bytes.length); i++) {
        bytes[i] =
            random.nextInt(8) == 0 ? (byte) random.nextInt() : marks[random.nextInt(marks.length)];
      }
      try {
        List<String> entries = read("m.txt", bytes);
        read++;
        // Three bytes can spoil two rows, and a cut can take the last.
        assertThat(entries).as("trial %d", trial).hasSizeGreaterThanOrEqualTo(rows - 2);
      } catch (BadInputException e) {
        assertThat(e.getMessage()).isNotBlank().hasLineCount(1);
      }
    }
    assertThat(read).isBetween(100, 299);
  }

  private SubmitManifest manifest(String text, String idColumn) throws IOException {
    return SubmitManifest.read(
        Files.writeString(folder.resolve("m.txt"), text), UTF_8, Optional.of(idColumn));
  }
}
