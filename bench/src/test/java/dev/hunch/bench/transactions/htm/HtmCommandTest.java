package dev.hunch.bench.transactions.htm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.bench.cli.CommandFixture;
import dev.hunch.bench.cli.Main;
import dev.hunch.bench.transactions.bank.BankRival;
import dev.hunch.bench.transactions.htm.HtmSummary.Row;
import dev.hunch.bench.transactions.htm.JmhRunner.Measurement;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HtmCommandTest extends CommandFixture {
  private static final String BRIEFLY = "htm --accounts=100 --reads=3 --seconds=0 --warm-up=0 ";

  /** No machine has hardware transactions without the library. */
  private static final String NO_LIBRARY = "hunch:norec:htm-library=absent.so:htm=commit";

  @Test
  void everyRivalGetsATimeOrAReason() {
    assertThat(run(BRIEFLY + "--forks=0")).isZero();
    assertThat(out.toString())
        .contains(
            "100 accounts, 3 reads, 2 writes, 2 threads", "loop, chunks of 128, 10% conflicts");
    for (String name : HtmCommand.RIVALS) {
      BankRival rival = BankRival.named(name);
      Optional<String> reason = rival.whyUnavailable();
      if (reason.isPresent()) {
        assertThat(rival.requiresHardware()).isTrue();
        assertThat(out.toString())
            .containsPattern("(?m)^" + name + " +unavailable$")
            .contains(name + ": " + reason.get());
      } else {
        assertThat(out.toString()).containsPattern("(?m)^" + name + " +([0-9.]+ |fell back)");
      }
    }
    assertThat(err.toString()).isEmpty();
  }

  @Test
  void timesSoftwareInAForkAndMarksMissingHardware() {
    assertThat(run(BRIEFLY + "-r hunch:htm=off," + NO_LIBRARY)).isZero();
    assertThat(out.toString())
        .containsPattern("(?m)^hunch:htm=off( +[0-9.]+){2}$")
        .containsPattern("(?m)^" + NO_LIBRARY + " +unavailable$")
        .containsSubsequence("Unavailable:", NO_LIBRARY + ": ")
        .doesNotContain("in hardware  ", "loop, ");
  }

  @Test
  void aLoopOptionAddsLoopsToTheChosenRivals() {
    assertThat(run(BRIEFLY + "--forks=0 -r lock --chunk=64 --conflicts=5")).isZero();
    boolean hasHardware = new LoopRival("body").whyUnavailable().isEmpty();
    assertThat(out.toString())
        .containsSubsequence("100 accounts", "lock", "loop, chunks of 64, 5% conflicts, 2 threads")
        .containsPattern(
            "(?m)^forEach:htm=body +" + (hasHardware ? "([0-9.]+ |fell back)" : "unavailable$"))
        .containsPattern("(?m)^forEach:htm=off( +[0-9.]+){2}$")
        .containsPattern("(?m)^plain( +[0-9.]+){2}$");
  }

  @Test
  void loopsRunAloneOnRequest() {
    assertThat(run("htm --only-loops --chunk=64 --conflicts=0 --seconds=0 --warm-up=0 --forks=0"))
        .isZero();
    assertThat(out.toString())
        .contains("loop, chunks of 64, 0% conflicts")
        .doesNotContain("accounts");
  }

  @Test
  void wholeBodiesGetTheLongWarmUp() {
    assertThat(HtmCommand.RIVALS)
        .filteredOn(name -> BankRival.named(name).warmsSlowly())
        .containsExactly("hunch:norec:htm-binding=ffi:htm=body");
  }

  @Test
  void aLoopThatCommitsNoChunkInHardwareGetsNoTime() {
    var summary = new HtmSummary(List.of());
    var measurement = new Measurement(7, 0.5, 2000, 0, Map.of("order", 10L));
    summary.add("loop", List.of(new Row(new LoopRival("body"), measurement)));
    assertThat(summary.finish())
        .contains("order/1000")
        .containsPattern("(?m)^forEach:htm=body +fell back +0.0% +5.0$");
  }

  @Test
  void showsAbortCausesButNoTimeWithoutAHardwareCommit() {
    var summary = new HtmSummary(List.of());
    summary.add(
        "load",
        List.of(
            row("hunch:htm=commit", 1500, 100, 0),
            row("hunch:htm=body", 0, 0, 8),
            row("hunch:htm=off", 0, 0, 0)));
    assertThat(summary.finish())
        .containsPattern("in hardware +capacity/1000 +conflict/1000")
        .containsPattern("(?m)^hunch:htm=commit +7.000 +0.500 +75.0% +0.0 +50.0$")
        .containsPattern("(?m)^hunch:htm=body +fell back +0.0% +4.0 +0.0$")
        .containsPattern("(?m)^hunch:htm=off +7.000 +0.500$");
  }

  @Test
  void infoGivesAReasonForEachModeAndBinding() {
    assertThat(run("info")).isZero();
    assertThat(out.toString())
        .containsPattern("(?m)^SIMD: (on|off: .+)$")
        .contains(
            Runtime.version().toString(),
            "Processors: " + Runtime.getRuntime().availableProcessors(),
            "htm=commit, htm-binding=jni: " + reasonOf("hunch:htm=commit:htm-binding=jni"),
            "htm=body, htm-binding=ffi: " + reasonOf("hunch:htm=body:htm-binding=ffi"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "htm -r hunch:htm=on | commit",
        "htm --accounts=64,1 | accounts must be",
        "htm --reads=1 | reads must be",
        "htm --reads=, | need a value",
        "htm --chunk=0 | chunk must be",
        "htm --conflicts=101 | conflicts must be",
        "htm --chunk=, | need a value",
        "htm --only-loops -r lock | for blocks",
        "htm --forks=-1 | forks must be",
        "htm --warm-up=-1 | --warm-up",
        "-t 2 htm | after its name",
        "-t 2 info | takes no options before its name",
        "bank -r " + NO_LIBRARY + " | is unavailable",
        "jmh Bank -p rival=" + NO_LIBRARY + " | is unavailable"
      })
  void badArgumentGetsOneLine(String arguments, String hint) {
    assertThat(run(arguments)).isEqualTo(Main.BAD_INPUT);
    assertThat(err.toString()).hasLineCount(1).contains(hint);
  }

  private static String reasonOf(String rival) {
    return BankRival.named(rival).hardware().orElseThrow().reason();
  }

  private static Row row(String rival, long commits, long conflict, long capacity) {
    var aborts = new TreeMap<>(Map.of("conflict", conflict, "capacity", capacity));
    return new Row(BankRival.named(rival), new Measurement(7, 0.5, 2000, commits, aborts));
  }
}
