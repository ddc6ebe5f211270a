package dev.neume.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.neume.music.BadInputException;
import dev.neume.music.Options;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class HeadersTest {
  /** The first four are the examples of RFC 9110, section 14.1.2. */
  @Test
  void rangesAreReadAsTheStandardSays() {
    Map.of(
            "bytes=0-499", new ByteRange(0, 500),
            "bytes=500-999", new ByteRange(500, 1000),
            "bytes=-500", new ByteRange(9500, 10_000),
            "bytes=9500-", new ByteRange(9500, 10_000),
            "bytes=9000-20000", new ByteRange(9000, 10_000),
            "bytes=-20000", new ByteRange(0, 10_000),
            "bytes=10000-", new ByteRange(10_000, 10_000),
            "bytes=-0", new ByteRange(10_000, 10_000))
        .forEach(
            (header, range) ->
                assertThat(ByteRange.parse(header, 10_000)).as(header).contains(range));
    assertThat(List.of("bytes=5-2", "bytes=-", "bytes=0-1,5-6", "lines=1-2"))
        .allMatch(header -> ByteRange.parse(header, 10_000).isEmpty());
  }

  @Property(seed = "4", tries = 300)
  void anyNameStaysInsideItsParameters(@ForAll String name) {
    assertThat(new Download("k", "t", name + "\"\r\n; x=y.mid", false).disposition())
        .matches(
            "attachment; filename=\"[ -~&&[^\"\\\\;%]]*\"; filename\\*=UTF-8''[A-Za-z0-9%._-]*");
  }

  @Test
  void aNameKeepsItsLettersAndLosesItsFolders() {
    assertThat(new Download("k", "t", "../a\\Für Elise.mid", true).disposition())
        .isEqualTo("inline; filename=\"F_r Elise.mid\"; filename*=UTF-8''F%C3%BCr%20Elise.mid");
  }

  @Property(seed = "4", tries = 300)
  void aQueryGivesBackWhatWasEncoded(@ForAll String title) {
    Assume.that(UTF_8.newEncoder().canEncode(title));
    assertThat(
            new QueryParameters("title=" + URLEncoder.encode(title, UTF_8), Options.NAMES)
                .options())
        .isEqualTo(Map.of("title", title));
  }

  @Test
  void aQueryThatCouldBeMisreadIsRefused() {
    Map.of(
            "titel=x",
            "no parameter 'titel'",
            "key=C&key=D",
            "twice",
            "title=100%",
            "percent",
            "title=F%FCr",
            "UTF-8")
        .forEach(
            (query, cause) ->
                assertThatThrownBy(() -> new QueryParameters(query, Options.NAMES))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(cause));
  }
}
