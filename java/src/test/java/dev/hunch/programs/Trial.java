package dev.hunch.programs;

import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.testing.Dice;
import dev.hunch.testing.Hunches;
import java.lang.foreign.Arena;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Programs that run one after another on one instance. They share their bodies' classes, so each
 * starts with whatever the engine learned from the others, which is mostly wrong for it.
 */
record Trial(long seed, Map<String, String> options, List<Program> programs) {
  private static final int PROGRAMS = 3;

  static Trial of(long seed) {
    Dice dice = new Dice(seed);
    Map<String, String> options = new TreeMap<>();
    int threads = dice.oneIn(12) ? dice.pick(1, dice.between(9, 63), 64) : dice.pick(2, 2, 3, 4, 8);
    options.put("hunch.threads", Integer.toString(threads));
    options.put("hunch.governor", dice.oneIn(12) ? "on" : "off");
    List<String> protocols = Hunches.protocols();
    options.put(
        "hunch.protocol",
        dice.oneIn(3) ? "auto" : protocols.get(dice.between(0, protocols.size() - 1)));
    options.put("hunch.chunk", dice.pick("auto", "auto", "1", "2", "7", "16", "64", "300"));
    options.put("hunch.buffer-limit", dice.oneIn(4) ? dice.pick("1", "2k", "16k", "64k") : "256m");
    options.put("hunch.specialize", dice.pick("auto", "on", "off"));
    options.put("hunch.simd", dice.pick("auto", "on", "off"));
    // The interpreter recurses through inner loops, which the analysis does not let run ahead.
    options.put("hunch.side-effects", dice.pick("detect", "trust", "trust", "trust"));
    options.put("hunch.consistency", dice.pick("serializable", "virtual-world", "opaque"));
    options.put("hunch.signature-bits", dice.pick("auto", "auto", "512"));
    return new Trial(
        seed,
        options,
        Stream.generate(() -> new Generator(dice).program()).limit(PROGRAMS).toList());
  }

  void check(Coverage coverage) {
    Hunch.Builder builder = Hunch.builder();
    options.forEach(builder::option);
    try (Hunch hunch = builder.build()) {
      for (Program program : programs) {
        Oracle oracle = new Oracle(program);
        Outcome expected = oracle.run();
        // The second run starts with the strategies that the first one learned.
        for (int run = 0; run < 2; run++) {
          check(hunch, program, oracle.memory, expected, coverage);
        }
      }
    }
  }

  private void check(
      Hunch hunch, Program program, PlainMemory plain, Outcome expected, Coverage coverage) {
    Report report = null;
    Throwable thrown = null;
    Outcome actual;
    try (Arena arena = Arena.ofShared()) {
      Machine machine = new Machine(hunch, arena, program, plain.skipped);
      try {
        report = Interpreter.run(machine);
      } catch (Throwable fromLoop) {
        thrown = fromLoop;
      }
      actual =
          machine.outcome(
              report == null
                  ? Outcome.ending(thrown)
                  : Outcome.ending(program, report.iterations(), report.stoppedEarly()));
    }
    plain.adoptComputedNans(actual.stores());
    try {
      actual.assertSameAs(expected);
    } catch (AssertionError difference) {
      String place = "%s%n%s%n%s%n%s".formatted(difference.getMessage(), this, report, program);
      throw new AssertionError(place, thrown);
    }
    coverage.count(options, program, report);
  }

  @Override
  public String toString() {
    return "-Dsoak.seed=" + seed + " " + options;
  }
}
