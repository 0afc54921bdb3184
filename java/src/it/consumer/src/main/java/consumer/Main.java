package consumer;

import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.Tx;
import java.util.Arrays;

/** Silent if its loop is specialised, speculates and is right. It never closes its instance. */
public final class Main {
  private static final int LENGTH = 1000;

  private Main() {}

  private static long next(Tx tx, LongArray cells, int i) {
    return cells.get(tx, i) + (long) i * i;
  }

  public static void main(String[] arguments) {
    long[] expected = new long[LENGTH];
    for (int i = 0; i < LENGTH; i++) {
      expected[i] += (long) i * i;
    }

    LongArray cells = LongArray.wrap(new long[LENGTH]);
    Hunch hunch = Hunch.builder().threads(2).option("hunch.governor", "off").build();
    Report report = hunch.forRange(0, LENGTH, (tx, i) -> cells.set(tx, i, next(tx, cells, i)));

    if (!Arrays.equals(cells.toArray(), expected)
        || report.speculativeIterations() == 0
        || report.reason().contains("not specialised")) {
      throw new AssertionError(report.explain());
    }
  }
}
