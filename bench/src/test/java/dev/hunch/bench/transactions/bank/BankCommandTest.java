package dev.hunch.bench.transactions.bank;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.bench.cli.CommandFixture;
import dev.hunch.bench.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BankCommandTest extends CommandFixture {
  private static final String BRIEFLY = "bank --accounts=100 --seconds=0 --warm-up=0 ";

  @Test
  void comparesTheChosenRivalsUnderEachLoad() {
    assertThat(run(BRIEFLY + "-r hunch:norec:isolation=strong,scala-ref,lock")).isZero();
    assertThat(out.toString())
        .containsSubsequence("2 reads, 2 writes, 1 thread ", "2 threads", "32 reads", "2 threads")
        .contains("100 accounts", "over scala-ref", "99.9%")
        .containsPattern("(?m)^hunch:norec:isolation=strong( +[0-9.,]+){5}$")
        .containsPattern("(?m)^lock( +[0-9.,]+){4}$")
        .doesNotContain("clojure");
    assertThat(err.toString()).isEmpty();
  }

  @Test
  void aLockIsNoStmToCompareWith() {
    assertThat(run(BRIEFLY + "-r hunch,lock -t 3 --reads 5")).isZero();
    assertThat(out.toString())
        .contains("5 reads, 2 writes, 3 threads")
        .doesNotContain("over ", "32 reads");
  }

  /** Both print warnings and change system properties, and OS can open sockets. */
  @Test
  void neverLoadsChroniclesJvmOrOs() throws Exception {
    Process jvm =
        new ProcessBuilder(
                Stream.concat(
                        Stream.of(
                            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                            "-Xlog:class+load",
                            "-cp",
                            System.getProperty("java.class.path"),
                            Main.class.getName()),
                        Stream.of((BRIEFLY + "-r hunch,lock --reads=2").split(" ", -1)))
                    .toList())
            .redirectErrorStream(true)
            .start();
    List<String> chronicle =
        jvm.inputReader().lines().filter(line -> line.contains(" net.openhft.")).toList();
    assertThat(jvm.waitFor()).isZero();
    assertThat(chronicle)
        .anyMatch(line -> line.contains(" net.openhft.chronicle.core.util.Histogram "))
        .noneMatch(line -> line.matches(".* net\\.openhft\\.chronicle\\.core\\.(Jvm|OS)\\b.*"));
  }

  @Test
  void jmhRunsTheChosenRivals(@TempDir Path directory) throws IOException {
    Path scores = directory.resolve("scores.csv");
    String options = "-f 0 -wi 0 -i 1 -r 1ms -t 2 -v SILENT -p accounts=100 -p reads=3";
    assertThat(
            run("jmh Bank " + options + " -p rival=hunch:atomic=tl2,lock -rff", scores.toString()))
        .isZero();
    assertThat(Files.readString(scores)).hasLineCount(3).contains("hunch:atomic=tl2", "lock");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "bank -r scala | scala-ref",
        "bank -r , | need a value",
        "bank -r hunch:tl3 | tl2-eager",
        "bank -r hunch:atomc=tl2 | hunch.atomic",
        "bank --accounts=1 | accounts must be",
        "bank --reads=1 | reads must be",
        "bank -t 0 | threads must be",
        "bank --seconds=NaN | --seconds",
        "-t 2 bank | after its name",
        "jmh Bank -p rival=scala | scala-ref",
        "jmh Bank -p reads=1 | reads must be",
        "jmh Bank -p accounts=many | accounts must be"
      })
  void badArgumentGetsOneLine(String arguments, String hint) {
    assertThat(run(arguments)).isEqualTo(Main.BAD_INPUT);
    assertThat(err.toString()).hasLineCount(1).contains(hint);
  }
}
