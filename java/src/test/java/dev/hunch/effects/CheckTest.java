package dev.hunch.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** {@code hunch.check=on} exposes bodies that cannot be run twice, and disturbs no others. */
class CheckTest {
  private final double[] cells = new double[16];
  private final DoubleArray a = DoubleArray.wrap(cells);
  private final Hunch hunch = Hunch.builder().threads(2).option("hunch.check", "on").build();

  private final Hunch trusting =
      Hunch.builder()
          .threads(2)
          .option("hunch.check", "on")
          .option("hunch.side-effects", "trust")
          .build();

  @AfterEach
  void close() {
    hunch.close();
    trusting.close();
  }

  @Test
  void aBodyWhoseWritesDifferIsNamedWithItsIteration() {
    int[] count = {0};
    IntSupplier hidden = () -> count[0]++;
    assertThatThrownBy(
            () ->
                trusting.forRange(0, 16, (tx, i) -> a.set(tx, i, i == 13 ? hidden.getAsInt() : 1)))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("13");
  }

  @Test
  void aBodyThatTheAnalysisRefusesIsNamedBeforeItRuns() {
    int[] count = {0};
    IntSupplier hidden = () -> count[0]++;
    assertThatThrownBy(() -> hunch.forRange(0, 16, (tx, i) -> a.set(tx, i, hidden.getAsInt())))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContainingAll("CheckTest.java", "stores to count");
    assertThat(count[0]).isZero();
  }

  @Test
  void aCapturedArrayThatIsAlsoWrappedAndWritten() {
    double[] plain = cells;
    DoubleArray wrapped = a;
    assertThatThrownBy(
            () -> trusting.forRange(1, 16, (tx, i) -> wrapped.set(tx, i, plain[i - 1] + 1)))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("double[]");
  }

  @Test
  void aCapturedArrayThatIsWrappedAndOnlyReadPasses() {
    double[] plain = {1, 2};
    DoubleArray wrapped = DoubleArray.wrap(plain);
    hunch.forRange(0, 2, (tx, i) -> a.set(tx, i, plain[i] + wrapped.get(tx, i)));
    assertThat(cells).startsWith(2, 4);
  }

  @Test
  void aSoundBodyTakesEffectOnce() {
    List<Integer> log = new ArrayList<>();
    Report report =
        hunch.forRange(
            1,
            16,
            (tx, i) -> {
              a.add(tx, i, a.get(tx, i - 1) + 1);
              tx.onCommit(() -> log.add(i));
              if (i == 2) {
                tx.irrevocable();
                log.add(-i);
              } else if (i == 3) {
                tx.stopAfterThis();
              }
            });
    assertThat(cells).startsWith(0, 1, 2, 3, 0);
    assertThat(log).containsExactly(1, -2, 2, 3);
    assertThat(report.iterations()).isEqualTo(3);
  }

  @Test
  void theBodysOwnExceptionComesThrough() {
    assertThatThrownBy(() -> hunch.forRange(0, 17, (tx, i) -> a.add(tx, i, 1)))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThat(cells).containsOnly(1);
  }
}
