package dev.hunch.examples.jmh;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.Hunch;
import dev.hunch.Report;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;
import org.openjdk.jmh.runner.RunnerException;

/** This JVM has no native access, so no machine can run the hardware rows in it. */
class JmhExampleTest {
  @Test
  void eachValueGetsARowAndAnExplanationAndEachPlainVersionOneRow() throws Exception {
    String printed = run("-p protocol=auto,page-table -p atomic=norec,tl2");

    assertThat(printed.lines().filter(line -> line.startsWith("Rows.")))
        .map(line -> line.replaceAll(" +(N/A|ss .*)", "").replaceAll(" +", " "))
        .containsExactly(
            "Rows.BlockPlain.run",
            "Rows.BlockSoftware.run norec",
            "Rows.BlockSoftware.run tl2",
            "Rows.LoopPlain.run",
            "Rows.LoopSoftware.run auto",
            "Rows.LoopSoftware.run page-table");
    assertThat(printed.lines().filter(line -> line.startsWith("explain()"))).hasSize(4);
    try (Hunch hunch = Hunch.builder().option("hunch.htm", "commit").build()) {
      assertThat(printed).contains("Hardware rows are left out: " + hunch.hardwareReason());
    }
  }

  @Test
  void hardwareRowsRefuseToTimeSoftware() {
    var block = new Rows.BlockHardware();
    block.htm = "commit";

    assertThatIllegalStateException().isThrownBy(block::setUp).withMessageContaining("required");
    assertThatIllegalStateException()
        .isThrownBy(new Rows.LoopHardware()::setUp)
        .withMessageContaining("required");
  }

  @Test
  void oneWrongBitFailsTheRow() {
    try (Hunch hunch = Hunch.builder().build()) {
      Row row = new Rows.LoopSoftware();
      row.open(WrongSign::new, hunch);
      row.run();

      assertThatIllegalStateException()
          .isThrownBy(row::checkAndReset)
          .withMessageContaining("differ");
    }
  }

  @Test
  void aRowThatFailsEndsTheRun() {
    assertThatThrownBy(() -> run("LoopSoftware -p protocol=pages"))
        .isInstanceOf(RunnerException.class)
        .hasStackTraceContaining("page-table");
  }

  @Test
  void anUnknownParameterIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> run("-p protocl=auto"))
        .withMessageContaining("protocol, atomic, htm");
  }

  /** Runs one call of each row in this JVM, and returns what was printed. */
  private static String run(String arguments) throws Exception {
    var printed = new ByteArrayOutputStream();
    PrintStream out = System.out;
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      Main.main(("-f 0 -wi 0 -i 1 -bm ss " + arguments).split(" ", -1));
    } finally {
      System.setOut(out);
    }
    return printed.toString(UTF_8);
  }

  /** The two versions give zeros of opposite signs, which {@code ==} treats as equal. */
  private static final class WrongSign implements Workload {
    private final double[] cell = new double[1];

    @Override
    public void reset() {
      cell[0] = 1;
    }

    @Override
    public void runPlain() {
      cell[0] = 0.0;
    }

    @Override
    public Report run(Hunch hunch) {
      return hunch.forEach(0, 1, i -> cell[i] = -0.0);
    }

    @Override
    public Object[] results() {
      return new Object[] {cell};
    }
  }
}
