package dev.neume.score.writers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.neume.music.EnumLabels;
import dev.neume.music.Format;
import dev.neume.music.Instrument;
import dev.neume.music.Note;
import dev.neume.music.Options;
import dev.neume.music.Performance;
import dev.neume.platform.engraving.LilyPondProgram;
import dev.neume.score.TestBands;
import dev.neume.score.TestPerformances;
import dev.neume.score.layout.Notation;
import dev.neume.score.rhythm.Metre;
import dev.neume.score.sheet.Score;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.sound.midi.MidiSystem;
import javax.sound.midi.Sequence;
import javax.sound.midi.ShortMessage;
import javax.sound.midi.Track;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;

/**
 * Puts scores before the W3C schema, LilyPond, MuseScore and ABC programs. Each test skips without
 * its tool.
 */
class OutsideToolsTest {
  private static final String TITLE = "Вальс 円舞曲 \"#(exit 7)\" \\markup $x <b>&amp; %{ 🎹";

  @Test
  void titleStaysTextInMusicXml() throws Exception {
    Options options = Options.DEFAULTS.with("title", TITLE + "\u0001\n");
    String xml =
        TestPerformances.text(
            TestPerformances.of(TestPerformances.waltz()), options, Format.MUSICXML);

    assertThat(
            parse(xml.getBytes(UTF_8)).getElementsByTagName("work-title").item(0).getTextContent())
        .isEqualTo(TITLE);
  }

  @Test
  void musicXmlPassesTheSchema(@TempDir Path folder) throws Exception {
    String schemas = System.getenv("NEUME_MUSICXML_SCHEMA");
    assumeTrue(schemas != null && Files.isDirectory(Path.of(schemas)), "no NEUME_MUSICXML_SCHEMA");
    Path root = Path.of(schemas).toAbsolutePath();
    List<String> command =
        new ArrayList<>(List.of(tool("xmllint"), "--nonet", "--noout", "--schema"));
    command.add(root.resolve("musicxml.xsd").toString());
    command.addAll(write(folder, Format.MUSICXML, 40, 80));

    String log =
        run(
            folder,
            Map.of("XML_CATALOG_FILES", root.resolve("catalog.xml").toUri().toString()),
            command);

    assertThat(log.lines().filter(line -> line.endsWith(" validates"))).hasSize(2 + 40 + 2 + 20);
  }

  @Test
  void lilyPondFindsEveryBarFull(@TempDir Path folder) throws Exception {
    List<String> command = new ArrayList<>(List.of(tool("lilypond"), "-dno-print-pages"));
    command.addAll(write(folder, Format.LY, 6, 20));

    assertThat(run(folder, Map.of(), command)).contains("Success").doesNotContain("barcheck");
  }

  @Test
  void pdfHasTheTitleInAnyScript(@TempDir Path folder) throws Exception {
    LilyPondProgram program = new LilyPondProgram(tool("lilypond"), Duration.ofMinutes(5));
    String pdfinfo = tool("pdfinfo");
    Performance notes = TestPerformances.of(TestPerformances.line("c'4 e'4 g'2", 120));
    byte[] source =
        TestPerformances.text(notes, Options.DEFAULTS.with("title", TITLE), Format.LY)
            .getBytes(UTF_8);

    Files.write(folder.resolve("score.pdf"), program.pdf(source));

    assertThat(run(folder, Map.of(), List.of(pdfinfo, "-enc", "UTF-8", "score.pdf")))
        .contains(TITLE);
    assertThat(program.version().orElseThrow()).startsWith("2.");
  }

  @Test
  void museScoreReadsEveryPartNoteAndChord(@TempDir Path folder) throws Exception {
    String program = tool("mscore3");
    Performance song = TestBands.song().read();
    Files.writeString(
        folder.resolve("song.musicxml"),
        TestPerformances.text(song, Options.DEFAULTS, Format.MUSICXML));
    Map<String, String> headless =
        Map.of("QT_QPA_PLATFORM", "offscreen", "HOME", folder.toString());

    run(folder, headless, List.of(program, "-o", "again.musicxml", "song.musicxml"));

    Document again = parse(Files.readAllBytes(folder.resolve("again.musicxml")));
    Document written = parse(Files.readAllBytes(folder.resolve("song.musicxml")));
    assertThat(again.getElementsByTagName("pitch").getLength())
        .isEqualTo(written.getElementsByTagName("pitch").getLength())
        .isGreaterThan(song.notes().size());
    assertThat(again.getElementsByTagName("unpitched").getLength()).isEqualTo(song.drums().size());
    assertThat(again.getElementsByTagName("harmony").getLength()).isEqualTo(12);
    NodeList names = again.getElementsByTagName("part-name");
    assertThat(IntStream.range(0, names.getLength()).mapToObj(i -> names.item(i).getTextContent()))
        .containsExactly("Vocal", "Guitar", "Bass", "Drums");
  }

  @Test
  void abcm2psEngravesAnyTakeAndTheTitleStaysText(@TempDir Path folder) throws Exception {
    String program = tool("abcm2ps");
    for (String name : write(folder, Format.ABC, 40, 40)) {
      // At half size, since one random bar of seven halves may be wider than the page.
      List<String> command = List.of(program, "-q", "-c", "-s", "0.5", "-O", "out.ps", name);
      assertThat(run(folder, Map.of(), command)).doesNotContain("error");
    }
    Options titled = Options.DEFAULTS.with("title", "50% $1 \\n a&amp;b\nK:F");
    Files.writeString(
        folder.resolve("title.abc"),
        TestPerformances.text(TestPerformances.of(TestPerformances.waltz()), titled, Format.ABC));

    run(folder, Map.of(), List.of(program, "-q", "-O", "title.ps", "title.abc"));

    assertThat(Files.readString(folder.resolve("title.ps"))).contains("(50% $1 \\\\n a&amp;b K:F)");
  }

  @Test
  void abc2midiPlaysEveryNoteAtItsPitchAndPlace(@TempDir Path folder) throws Exception {
    String program = tool("abc2midi");
    Random random = new Random(6);
    for (int i = 0; i < 30; i++) {
      List<Note> notes = new ArrayList<>();
      for (double at = 0; at < 12; at += 0.5 / (1 + random.nextInt(4)) * random.nextInt(3)) {
        notes.add(
            TestPerformances.note(at, at + 0.1 + random.nextDouble(), 40 + random.nextInt(45), 70));
      }
      Score score =
          Notation.of(TestPerformances.of(notes), TestPerformances.anyOptions(random)).score();

      // Grace notes and fermatas would delay notes, and chords are otherwise spread.
      String bare = AbcWriter.write(score).replaceAll("\\{/?[^ |}]+}|!fermata!", "");
      Files.writeString(
          folder.resolve("take.abc"),
          bare.replaceAll("(?m)^K:.*\\n(?!\\[V)|^\\[V:.]", "$0[I:MIDI=chordattack 0]"));
      run(folder, Map.of(), List.of(program, "take.abc", "-o", "take.mid"));

      assertThat(struck(MidiSystem.getSequence(folder.resolve("take.mid").toFile())))
          .as(bare)
          .containsExactlyInAnyOrderElementsOf(struck(score));
    }
  }

  private static List<String> struck(Score score) {
    return IntStream.range(0, score.bars().size())
        .boxed()
        .flatMap(score::voicesAt)
        .flatMap(List::stream)
        .flatMap(
            e ->
                e.heads().stream()
                    .filter(h -> !h.tiedFrom())
                    .map(h -> h.pitch().midi() + " at " + e.tick()))
        .toList();
  }

  private static List<String> struck(Sequence midi) {
    List<String> notes = new ArrayList<>();
    for (Track track : midi.getTracks()) {
      for (int i = 0; i < track.size(); i++) {
        if (track.get(i).getMessage() instanceof ShortMessage on
            && on.getCommand() == ShortMessage.NOTE_ON) {
          long tick = track.get(i).getTick() * Metre.QUARTER / midi.getResolution();
          notes.add(on.getData1() + " at " + tick);
        }
      }
    }
    return notes;
  }

  /**
   * A waltz, silence, a song twice, so many random takes of so many notes, and half as many bands.
   */
  private static List<String> write(Path folder, Format format, int takes, int notes)
      throws IOException {
    List<String> texts = new ArrayList<>();
    texts.add(
        TestPerformances.text(
            TestPerformances.of(TestPerformances.waltz()), Options.DEFAULTS, format));
    texts.add(TestPerformances.text(TestPerformances.of(List.of()), Options.DEFAULTS, format));
    Random random = new Random(5);
    for (int i = 0; i < takes; i++) {
      String instrument = EnumLabels.label(Instrument.values()[i % Instrument.values().length]);
      Options options = TestPerformances.anyOptions(random).with("instrument", instrument);
      Performance take = TestPerformances.noise(random, notes);
      texts.add(
          TestPerformances.text(
              i % 2 == 0 ? TestPerformances.adorned(random, take) : take, options, format));
    }
    for (String arrangement : List.of("score=full", "score=lead-sheet")) {
      texts.add(
          TestPerformances.text(
              TestBands.song().read(), TestPerformances.options(arrangement), format));
    }
    for (int i = 0; i < takes / 2; i++) {
      Performance band =
          i % 2 == 0 ? TestBands.anyFile(random, notes / 3) : TestBands.anyMix(random, notes / 3);
      texts.add(TestPerformances.text(band, TestBands.anyOptions(random), format));
    }
    List<String> names = new ArrayList<>();
    for (String text : texts) {
      names.add("take" + names.size() + format.ending());
      Files.writeString(folder.resolve(names.get(names.size() - 1)), text);
    }
    return names;
  }

  private static String tool(String name) {
    Optional<Path> found =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getenv().getOrDefault("PATH", ""))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(found.isPresent(), name + " is not installed");
    return found.orElseThrow().toString();
  }

  private static String run(Path folder, Map<String, String> environment, List<String> command)
      throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
    builder.environment().putAll(environment);
    Process process = builder.start();
    String log = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(log).isZero();
    return log;
  }

  private static Document parse(byte[] xml) throws Exception {
    DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
    factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    return factory.newDocumentBuilder().parse(new ByteArrayInputStream(xml));
  }
}
