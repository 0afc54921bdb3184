package dev.hunch.internal.atomic.hardware;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.internal.memory.Op;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The Java side agrees with {@code hunch_rtm.h}. Needs neither the module nor jextract. */
class HeaderTest {
  private static final Path HEADER = Path.of("../native/include/hunch_rtm.h");
  private static final Path GENERATED =
      Path.of("src/main/java/dev/hunch/internal/atomic/hardware/jextract");

  /** A constant, a whole structure, or a function. */
  private static final Pattern DECLARATION =
      Pattern.compile(
          "#define HUNCH_RTM_\\w+ [^\\n"
              + "]+|struct \\w+ \\{[^}]*}|\\w+[ *]+hunch_rtm_\\w+\\([^)]*\\)");

  private static final Pattern SNIPPET =
      Pattern.compile("\\{@snippet lang=c :(.*?)\\*/", Pattern.DOTALL);

  @Test
  void theBindingsWereGeneratedFromThisHeader() throws IOException {
    StringBuilder quoted = new StringBuilder();
    try (Stream<Path> files = Files.list(GENERATED)) {
      for (Path file : files.toList()) {
        SNIPPET
            .matcher(Files.readString(file))
            .results()
            .forEach(snippet -> quoted.append(snippet.group(1).replaceAll("(?m)^ *\\*", "")));
      }
    }

    assertThat(declarationsIn(quoted.toString()))
        .as("what jextract saw; run mvn generate-sources -pl java -Pjextract")
        .contains("void hunch_rtm_abort()")
        .containsExactlyElementsOf(header());
  }

  @Test
  void outcomesHaveTheNumbersOfTheHeader() throws IOException {
    assertThat(header())
        .contains(definition("OUTCOMES", Outcome.values().length))
        .contains(definition("MAY_RETRY", Outcome.MAY_RETRY))
        .containsAll(
            Arrays.stream(Outcome.values())
                .map(each -> definition(each.name(), each.code))
                .toList());
  }

  @Test
  void operationsHaveTheNumbersOfTheHeader() throws IOException {
    assertThat(header())
        .contains(
            definition("BYTE", Op.BYTE),
            definition("SHORT", Op.SHORT),
            definition("INT", Op.INT),
            definition("LONG", Op.LONG),
            definition("FLOAT", Op.FLOAT),
            definition("DOUBLE", Op.DOUBLE),
            definition("SET", Op.SET),
            definition("ADD", Op.ADD),
            definition("MULTIPLY", Op.MULTIPLY),
            definition("MIN", Op.MIN),
            definition("MAX", Op.MAX),
            definition("ADD_DOUBLE", Op.ADD_DOUBLE));
  }

  private static String definition(String name, int value) {
    return "#define HUNCH_RTM_" + name + " " + value;
  }

  private static Set<String> header() throws IOException {
    String code = Files.readString(HEADER).replaceAll("(?s)/\\*.*?\\*/", "");
    Set<String> declarations = declarationsIn(code);
    // jextract quotes the length of an array as a number.
    for (String declaration : declarations) {
      String[] words = declaration.split(" ", -1);
      if (words[0].equals("#define")) {
        code = code.replace("[" + words[1] + "]", "[" + words[2] + "]");
      }
    }
    return declarationsIn(code);
  }

  private static Set<String> declarationsIn(String code) {
    Set<String> declarations = new TreeSet<>();
    DECLARATION
        .matcher(code)
        .results()
        .map(found -> found.group().replaceAll("\\s+", " ").replace("(void)", "()").strip())
        .forEach(declarations::add);
    return declarations;
  }
}
