package dev.hunch.examples;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class QuotationsTest {
  private static final Path PAGE = Path.of("../docs/examples.md");
  private static final Pattern JAVA_BLOCK = Pattern.compile("(?s)```java\\R(.*?)```");
  private static final Pattern SOURCE_LINK = Pattern.compile("]\\(([^)]+\\.java)\\)");

  @Test
  void eachBlockOfJavaIsPartOfTheSourceLinkedLastBeforeIt() throws IOException {
    String page = Files.readString(PAGE);
    var blocks = JAVA_BLOCK.matcher(page).results().toList();

    assertThat(blocks).isNotEmpty();
    for (MatchResult block : blocks) {
      var links = SOURCE_LINK.matcher(page).region(0, block.start()).results().toList();
      Path source = PAGE.resolveSibling(links.getLast().group(1));
      assertThat(unindented(Files.readString(source)))
          .as("%s", source)
          .contains(unindented(block.group(1)));
    }
  }

  private static String unindented(String code) {
    return code.lines().map(String::strip).collect(joining("\n", "\n", "\n"));
  }
}
