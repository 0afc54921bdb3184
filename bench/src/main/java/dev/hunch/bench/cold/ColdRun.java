package dev.hunch.bench.cold;

import dev.hunch.Hunch;
import dev.hunch.bench.cli.Main;
import dev.hunch.bench.loops.Catalog;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Optional;

/**
 * The program of one fresh JVM. It runs one version of a workload over and over, and prints a
 * {@link Mark} each time that it passes a limit. Only the runs are timed.
 */
public final class ColdRun {
  /** The version whose limits are nanoseconds. */
  static final String PLAIN = "plain";

  /** The version whose limits are numbers of runs. */
  static final String HUNCH = "hunch";

  /** How many runs have ended, and how long they took in all. */
  record Mark(long runs, long nanos) {
    static final String PREFIX = "mark ";

    static Mark parse(String line) {
      String[] words = line.split(" ", -1);
      return new Mark(Long.parseLong(words[1]), Long.parseLong(words[2]));
    }

    String line() {
      return PREFIX + runs + " " + nanos;
    }
  }

  private ColdRun() {}

  /** Takes a workload's name, a scale, a version, and rising limits. */
  public static void main(String[] arguments) {
    Workload workload =
        Catalog.generated().stream()
            .filter(entry -> entry.name().equals(arguments[0]))
            .findFirst()
            .orElseThrow()
            .create(new Inputs(Double.parseDouble(arguments[1]), Inputs.DEFAULT_WORK, 0, null));
    long[] limits = Arrays.stream(arguments).skip(3).mapToLong(Long::parseLong).toArray();
    if (arguments[2].equals(PLAIN)) {
      repeat(workload.plain(), 0, limits, /* limitsAreRuns= */ false);
      return;
    }
    long began = System.nanoTime();
    Hunch hunch = Hunch.shared();
    long loading = System.nanoTime() - began;
    Version version = workload.hunch(hunch, Arena.global());
    repeat(version, loading, limits, /* limitsAreRuns= */ true);

    Version plain = workload.plain();
    plain.run();
    Optional<String> difference = version.differenceFrom(plain);
    if (difference.isPresent()) {
      System.out.println("it differs from the plain loop: " + difference.get());
      System.exit(Main.FAILED);
    }
  }

  private static void repeat(Version version, long before, long[] limits, boolean limitsAreRuns) {
    Mark[] marks = new Mark[limits.length];
    long runs = 0;
    long nanos = before;
    for (int i = 0; i < limits.length; i++) {
      while (runs == 0 || (limitsAreRuns ? runs : nanos) < limits[i]) {
        version.reset();
        long began = System.nanoTime();
        version.run();
        nanos += System.nanoTime() - began;
        runs++;
      }
      marks[i] = new Mark(runs, nanos);
    }
    // Printed afterwards, since the first output loads and compiles code.
    for (Mark mark : marks) {
      System.out.println(mark.line());
    }
  }
}
