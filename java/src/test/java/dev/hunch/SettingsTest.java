package dev.hunch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchIllegalArgumentException;

import dev.hunch.internal.settings.Choice;
import dev.hunch.internal.settings.ProtocolName;
import dev.hunch.internal.settings.Settings;
import dev.hunch.testing.Hunches;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  @Test
  void valuesIgnoreCaseAndSurroundingSpaces() {
    Settings settings =
        Settings.of(
            Map.of(
                "hunch.threads", " 1024 ",
                "hunch.protocol", "Page-Table\t",
                "hunch.chunk", "64",
                "hunch.governor", "OFF",
                "hunch.simd", " On",
                "hunch.specialize", "oFF"));

    assertThat(settings.threads()).isEqualTo(1024);
    assertThat(settings.protocol()).isEqualTo(ProtocolName.PAGE_TABLE);
    assertThat(settings.chunk()).isEqualTo(64);
    assertThat(settings.governor()).isFalse();
    assertThat(settings.simd()).isEqualTo(Choice.ON);
    assertThat(settings.specialize()).isEqualTo(Choice.OFF);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1",
    "100b, 100",
    "64k, 65536",
    "2 MiB, 2097152",
    "3MB, 3145728",
    "8g, 8589934592"
  })
  void sizesTakeUnits(String text, long bytes) {
    assertThat(Settings.of(Map.of("hunch.buffer-limit", text)).bufferLimit()).isEqualTo(bytes);
  }

  @ParameterizedTest
  @CsvSource({
    "hunch.threads, 0, from 1 to 1024",
    "hunch.threads, 1025, from 1 to 1024",
    "hunch.threads, -2, from 1 to 1024",
    "hunch.threads, 4294967298, from 1 to 1024",
    "hunch.threads, '', a whole number",
    "hunch.chunk, 0, 'auto, or a whole number'",
    "hunch.chunk, 1.5, 'auto, or a whole number'",
    "hunch.protocol, pagetable, did you mean page-table?",
    "hunch.governor, of, 'one of on, off'",
    "hunch.governor, auto, 'one of on, off'",
    "hunch.simd, always, 'one of auto, on, off'",
    "hunch.specialize, Atuo, did you mean auto?",
    "hunch.side-effects, off, 'one of detect, trust'",
    "hunch.check, yes, 'one of on, off'",
    "hunch.htm, on, 'one of auto, off, commit, body'",
    "hunch.htm-binding, panama, 'one of auto, jni, ffi'",
    "hunch.htm-library, ' ', the path of a file",
    "hunch.buffer-limit, 0, positive number of bytes",
    "hunch.buffer-limit, 1t, '64k, 256m or 1g'",
    "hunch.buffer-limit, 17179869185g, positive number of bytes"
  })
  void aBadValueIsRefusedWithTheChoices(String key, String value, String advice) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Hunch.builder().option(key, value))
        .withMessageContainingAll(key + " is \"" + value + "\"", advice);
  }

  @ParameterizedTest
  @ValueSource(strings = {"hunch.governor", "hunch.check", "hunch.simd", "hunch.specialize"})
  void trueAndFalseMeanOnAndOff(String key) {
    assertThat(Settings.of(Map.of(key, "TRUE"))).isEqualTo(Settings.of(Map.of(key, "on")));
    assertThat(Settings.of(Map.of(key, "false"))).isEqualTo(Settings.of(Map.of(key, "off")));
  }

  @ParameterizedTest
  @CsvSource({
    "hunch.htm, on, auto",
    "hunch.htm, true, auto",
    "hunch.htm, onn, auto",
    "hunch.htm, no, off",
    "hunch.governor, no, off",
    "hunch.governor, 0, off",
    "hunch.governor, flase, off",
    "hunch.governor, yes, on",
    "hunch.report, true, exit",
    "hunch.governor, of,",
    "hunch.side-effects, true,",
    "hunch.side-effects, off,",
    "hunch.protocol, fastest,"
  })
  void aSuggestionMeansWhatWasTypedOrIsLeftOut(String key, String value, String meant) {
    String message =
        catchIllegalArgumentException(() -> Hunch.builder().option(key, value)).getMessage();

    assertThat(message.replaceFirst("^[^;]*", ""))
        .isEqualTo(meant == null ? "" : "; did you mean " + meant + "?");
  }

  @Test
  void anInstanceShowsTheSettingsInForce() {
    try (Hunch hunch = Hunch.builder().threads(3).option("hunch.check", "true").build()) {
      assertThat(hunch.toString())
          .startsWith("Hunch[hunch.threads=3, hunch.protocol=auto, ")
          .contains("hunch.check=on", "hunch.governor=off");
    }
  }

  @Test
  void aBadProtocolGetsTheWholeList() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Hunch.builder().option("hunch.protocol", "fastest"))
        .withMessageContaining(String.join(", ", Hunches.protocols()));
  }

  @ParameterizedTest
  @CsvSource({
    "hunch.thread, hunch.threads",
    "hunch.specialise, hunch.specialize",
    "hunch.bufferLimit, hunch.buffer-limit",
    "governor, hunch.governor"
  })
  void anUnknownKeyIsRefusedWithTheNearest(String key, String nearest) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Hunch.builder().option(key, "1"))
        .withMessageContainingAll(key, "did you mean " + nearest + "?", "hunch.chunk");
  }

  @Test
  void threadsIsCheckedAtOnce() {
    assertThatIllegalArgumentException().isThrownBy(() -> Hunch.builder().threads(0));
  }

  @Test
  void propertiesAreReadWhenTheBuilderIsMade() {
    assertThat(reasonOf(withProperty("hunch.threads", "1", Hunch::builder))).contains("one thread");
  }

  @Test
  void anOptionOverridesAPropertyEvenABadOne() {
    Hunch.Builder builder = withProperty("hunch.threads", "many", Hunch::builder);

    assertThatIllegalArgumentException().isThrownBy(builder::build).withMessageContaining("many");
    assertThat(reasonOf(builder.threads(1))).contains("one thread");
  }

  @Test
  void anUnknownPropertyIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(withProperty("hunch.chunks", "8", Hunch::builder)::build)
        .withMessageContaining("did you mean hunch.chunk?");
  }

  private static String reasonOf(Hunch.Builder builder) {
    try (Hunch hunch = builder.build()) {
      return hunch.forRange(0, 1, (_, _) -> {}).reason();
    }
  }

  private static <T> T withProperty(String key, String value, Supplier<T> action) {
    String before = System.setProperty(key, value);
    try {
      return action.get();
    } finally {
      System.getProperties().compute(key, (_, _) -> before);
    }
  }
}
