package dev.hunch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchIllegalArgumentException;

import dev.hunch.internal.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds {@code docs/settings.md} to the parser, whose refusals list all that it accepts. */
class SettingsPageTest {
  private static final Pattern LITERAL = Pattern.compile("`([^`]+)`");
  private static final Settings DEFAULTS = Settings.of(Map.of());

  record Row(String key, String byDefault, String values) {
    Settings with(String value) {
      return Settings.of(Map.of(key, value));
    }
  }

  static List<Row> rows() throws IOException {
    return Files.readAllLines(Path.of("../docs/settings.md")).stream()
        .filter(line -> line.startsWith("| `"))
        .map(line -> line.split(" *\\| *"))
        .map(cells -> new Row(cells[1].replace("`", ""), cells[2], cells[3]))
        .toList();
  }

  @Test
  void listsExactlyTheKeys() throws IOException {
    String keys = refusalOf("hunch.unknown").replaceFirst(".*The settings are ", "");

    assertThat(rows()).extracting(Row::key).containsExactlyInAnyOrder(keys.split(", "));
    assertThat(DEFAULTS.inForce()).containsOnlyKeys(keys.split(", "));
  }

  @ParameterizedTest
  @MethodSource("rows")
  void listsExactlyTheValues(Row row) {
    String accepted = refusalOf(row.key()).replaceAll(".* must be (one of )?|; did you mean.*", "");

    assertThat(row.values().replace("`", "")).isEqualTo(accepted);
    for (String value : literalsIn(row.values())) {
      Settings chosen = row.with(value);
      assertThat(row.with(chosen.inForce().get(row.key()))).isEqualTo(chosen);
    }
  }

  @ParameterizedTest
  @MethodSource("rows")
  void givesTheDefault(Row row) {
    switch (row.byDefault()) {
      case "processors" ->
          assertThat(row.with(Integer.toString(Runtime.getRuntime().availableProcessors())))
              .isEqualTo(DEFAULTS);
      case "the jar's copy" -> assertThat(DEFAULTS.atomic().hardware().library()).isNull();
      default -> assertThat(literalsIn(row.byDefault())).map(row::with).containsOnly(DEFAULTS);
    }
  }

  /** No setting accepts an empty value. */
  private static String refusalOf(String key) {
    return catchIllegalArgumentException(() -> Settings.of(Map.of(key, ""))).getMessage();
  }

  private static List<String> literalsIn(String cell) {
    return LITERAL.matcher(cell).results().map(literal -> literal.group(1)).toList();
  }
}
