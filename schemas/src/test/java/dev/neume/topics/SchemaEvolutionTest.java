package dev.neume.topics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.avro.Neume;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.Protocol;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.SchemaCompatibility;
import org.junit.jupiter.api.Test;

class SchemaEvolutionTest {
  private static final Path VERSIONS = Path.of("versions");

  private static Map<Path, Protocol> committed() throws IOException {
    Map<Path, Protocol> versions = new TreeMap<>();
    try (Stream<Path> files = Files.list(VERSIONS)) {
      for (Path file : files.toList()) {
        versions.put(file, Protocol.parse(file.toFile()));
      }
    }
    return versions;
  }

  /** What stops either schema from reading what the other wrote. */
  private static List<SchemaCompatibility.Incompatibility> clashes(Schema a, Schema b) {
    return Stream.of(
            SchemaCompatibility.checkReaderWriterCompatibility(a, b),
            SchemaCompatibility.checkReaderWriterCompatibility(b, a))
        .flatMap(check -> check.getResult().getIncompatibilities().stream())
        .toList();
  }

  @Test
  void everyTypeIsFullyCompatibleWithEveryCommittedVersion() throws IOException {
    assertThat(committed())
        .isNotEmpty()
        .allSatisfy(
            (file, earlier) -> {
              for (Schema then : earlier.getTypes()) {
                Schema now = Neume.PROTOCOL.getType(then.getFullName());
                assertThat(now).as("%s of %s", then.getName(), file).isNotNull();
                assertThat(clashes(now, then)).as("%s of %s", then.getName(), file).isEmpty();
              }
            });
  }

  @Test
  void todaysSchemasAreCommittedAsAVersion() throws IOException {
    Path current =
        Files.writeString(Path.of("target/current.avpr"), Neume.PROTOCOL.toString(true) + "\n");
    Set<Schema> types = Set.copyOf(Neume.PROTOCOL.getTypes());
    assertThat(committed().values().stream().anyMatch(v -> Set.copyOf(v.getTypes()).equals(types)))
        .as(
            "the schemas have changed: copy schemas/%s to the next number in schemas/versions",
            current)
        .isTrue();
  }

  @Test
  void aFieldWithoutADefaultCanBeNeitherAddedNorRemoved() {
    Schema one = SchemaBuilder.record("R").fields().requiredInt("a").endRecord();
    Schema two = SchemaBuilder.record("R").fields().requiredInt("a").requiredInt("b").endRecord();
    assertThat(clashes(one, two)).hasSize(1);
    assertThat(clashes(two, one)).hasSize(1);
  }

  @Test
  void everyTypeAndFieldIsDocumented() {
    for (Schema type : Neume.PROTOCOL.getTypes()) {
      assertThat(type.getDoc()).as(type.getName()).isNotBlank();
      if (type.getType() == Schema.Type.RECORD) {
        type.getFields().forEach(field -> assertThat(field.doc()).as("%s", field).isNotBlank());
      }
    }
  }
}
