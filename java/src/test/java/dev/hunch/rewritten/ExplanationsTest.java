package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.N;
import static dev.hunch.rewritten.Data.isRare;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.hunch.Report;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** The explanation names each barrier that was hit and each conflict, with its line and a count. */
class ExplanationsTest extends RewrittenFixture {
  private static final class Bank {
    final double[] balances = new double[N];
    final MemorySegment entries = Arena.ofAuto().allocate(JAVA_LONG, N);
    final AtomicLong audits = new AtomicLong();
    long serial;
  }

  // Each helper is one line, which throws if it is given null.

  private static void audit(Bank bank) {
    bank.audits.incrementAndGet();
  }

  private static void lock(Bank bank) {
    synchronized (bank.balances) {
      bank.serial = 1;
    }
  }

  private static void transfer(Bank bank, int from, int to) {
    bank.balances[to] = bank.balances[from] / 2 + 1;
  }

  private static void post(Bank bank, int from, int to) {
    bank.entries.setAtIndex(JAVA_LONG, to, bank.entries.getAtIndex(JAVA_LONG, from) * 3 + 1);
  }

  private static void renumber(Bank bank) {
    bank.serial = bank.serial * 31 + 1;
  }

  private static String lineOf(ThrowingCallable helper) {
    return Pattern.quote(placeOf(catchThrowable(helper)));
  }

  private static List<String> lines(Report report, String label) {
    return report.explain().lines().map(String::strip).filter(l -> l.startsWith(label)).toList();
  }

  private static void assertOneConflict(Report report, String variable, ThrowingCallable helper) {
    assertThat(lines(report, "conflict:"))
        .as("explained: %s", report.explain())
        .singleElement()
        .asString()
        .matches("conflict: .*" + variable + ".* at " + lineOf(helper) + "\\D+[1-9].*");
    assertThat(report.squashes()).isPositive();
  }

  @Test
  void eachBarrierThatWasHitHasOneLine() {
    Report report =
        assertSameResult(
            d -> {
              Bank bank = new Bank();
              return i -> {
                d.total += d.x[i];
                if (isRare(i)) {
                  audit(bank);
                } else if (i == 550) {
                  lock(bank);
                } else if (i == d.fault) {
                  System.out.println(i);
                }
              };
            });

    String audits = "barrier: " + lineOf(() -> audit(null)) + " .*incrementAndGet\\D+[1-9].*";
    String locks = "barrier: " + lineOf(() -> lock(null)) + " \\D+[1-9].*";
    assertThat(lines(report, "barrier:"))
        .as("explained: %s", report.explain())
        .satisfiesExactlyInAnyOrder(
            line -> assertThat(line).matches(audits), line -> assertThat(line).matches(locks));
  }

  @Test
  void aConflictOnAnArray() {
    Report report =
        assertSameResult(
            _ -> {
              Bank bank = new Bank();
              return i -> transfer(bank, i == AHEAD ? 3 : i, i);
            });

    assertOneConflict(report, "balances", () -> transfer(null, 0, 0));
  }

  @Test
  void aConflictOnASegment() {
    Report report =
        assertSameResult(
            _ -> {
              Bank bank = new Bank();
              return i -> post(bank, i == AHEAD ? 3 : i, i);
            });

    assertOneConflict(report, "entries", () -> post(null, 0, 0));
  }

  @Test
  void aConflictOnAFieldBesideASumThatIsNone() {
    Report report =
        assertSameResult(
            d -> {
              Bank bank = new Bank();
              return i -> {
                d.total += d.x[i];
                if (i == 3 || i == AHEAD) {
                  renumber(bank);
                }
              };
            });

    assertOneConflict(report, "serial", () -> renumber(null));
  }

  @Test
  void aLoopWithNeitherNamesNone() {
    Report report =
        assertRunsAhead(
            d ->
                i -> {
                  d.sums[d.bin[i]] += d.x[i];
                  if (i == d.fault) {
                    System.out.println(i);
                  }
                });

    assertThat(report.explain()).doesNotContain("barrier:", "conflict:");
  }
}
