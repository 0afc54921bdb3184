package dev.hunch.sources;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import dev.hunch.Hunch;
import dev.hunch.sources.Mutation.Kind;
import dev.hunch.testing.Comparison;
import dev.hunch.testing.Dice;
import dev.hunch.testing.Hunches;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.LongStream;

/** Calls one generated body several times, by Hunch and by a {@code for} loop, on changing data. */
final class Trial {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  /** The chunks of this many calls show which memory is rarely written. */
  private static final int MOST_WARM_UPS = 12;

  /** A longer loop takes longer to compare, so it gets only this many of the mutations. */
  private static final int LONG_MUTATIONS = 4;

  private static final String[] PROTOCOLS =
      Hunches.protocols().stream().skip(1).toArray(String[]::new);

  private final Source source;
  private final Function<World, Object> program;
  private final Dice dice;
  private final World expected;
  private final World actual;
  private final List<Mutation> mutations;

  /** The settings and the mutations so far, for the message of a failure. */
  private final List<String> history = new ArrayList<>();

  @SuppressWarnings("unchecked") // Every generated class is such a function.
  private Trial(Source source, ClassLoader loader) throws ReflectiveOperationException {
    this.source = source;
    program =
        (Function<World, Object>) loader.loadClass(source.name()).getConstructor().newInstance();
    dice = new Dice(~source.seed());
    long seed = dice.nextLong();
    expected = new World(seed, source.shortcut() != null);
    actual = new World(seed, source.shortcut() != null);
    mutations = List.of(new Mutation(expected, ~seed), new Mutation(actual, ~seed));
  }

  /** Compiles the programs of so many seeds together, and tries each. */
  static void checkAll(long firstSeed, int count, Coverage coverage) throws Exception {
    List<Source> sources =
        LongStream.range(0, count).mapToObj(i -> Generator.draw(firstSeed + i)).toList();
    ClassLoader loader = InMemoryCompiler.compile(sources);
    for (Source source : sources) {
      Trial trial = new Trial(source, loader);
      try {
        assertTimeoutPreemptively(
            PATIENCE,
            source.shortcut() == null
                ? () -> trial.check(coverage)
                : () -> trial.checkShortcut(coverage));
      } catch (AssertionError | RuntimeException failure) {
        throw new AssertionError(
            "-Dsoak.seed=%d %s: %s%n%s"
                .formatted(source.seed(), trial.history, failure.getMessage(), source.text()),
            failure);
      }
    }
  }

  private void check(Coverage coverage) {
    int threads = dice.oneIn(8) ? dice.pick(16, 33, 64) : dice.pick(2, 2, 3, 4, 7);
    String protocol = dice.oneIn(3) ? "auto" : dice.pick(PROTOCOLS);
    try (Hunch hunch = build(threads, protocol)) {
      Outcome first = call(hunch, Kind.NONE);
      Outcome faulty = call(hunch, Kind.FAULT);
      coverage.add(source, first, faulty);
      coverage.addProtocol(protocol, first);
      mutations.forEach(Mutation::undo);
      for (Kind kind : shuffled(EnumSet.complementOf(EnumSet.of(Kind.STRAY)))) {
        coverage.addMutated(call(hunch, kind));
        // Otherwise the next mutation comes on top of this one.
        if (!dice.oneIn(4)) {
          history.add("undo");
          mutations.forEach(Mutation::undo);
        }
      }
    }
  }

  /**
   * Most shortcuts are learned, and a mutation may undo that. So the body is warmed up before each.
   */
  private void checkShortcut(Coverage coverage) {
    List<Kind> kinds = new ArrayList<>(List.of(Kind.STRAY, Kind.FAULT));
    kinds.addAll(shuffled(EnumSet.range(Kind.FAULT, Kind.STRAY)).subList(0, LONG_MUTATIONS));
    try (Hunch hunch = build(dice.pick(2, 2, 3, 3, 4, 6), "auto")) {
      boolean isTaken = warmUp(hunch, MOST_WARM_UPS);
      coverage.addShortcut(source, isTaken);
      for (Kind kind : kinds) {
        Outcome outcome = call(hunch, kind);
        if (isTaken) {
          coverage.addAfterShortcut(source.shortcut(), kind, outcome);
        }
        history.add("undo");
        mutations.forEach(Mutation::undo);
        isTaken = isTaken && warmUp(hunch, 3);
      }
    }
  }

  /** Calls the body until it takes its shortcut, and returns whether it did. */
  private boolean warmUp(Hunch hunch, int mostCalls) {
    boolean isTaken = false;
    for (int calls = 0; calls < mostCalls && !isTaken; calls++) {
      Outcome outcome = call(hunch, Kind.NONE);
      isTaken =
          outcome.ranAhead()
              && source.shortcut().isTaken(outcome.report(), hunch, actual, program.apply(actual));
    }
    return isTaken;
  }

  private List<Kind> shuffled(Set<Kind> some) {
    List<Kind> kinds = new ArrayList<>(some);
    Collections.shuffle(kinds, new Random(dice.nextLong()));
    return kinds;
  }

  private Hunch build(int threads, String protocol) {
    String chunk = dice.pick("auto", "1", "1", "2", "3", "5", "8");
    // A body that shares memory cannot run ahead without buffers, so it is seldom denied them.
    boolean scarce = dice.oneIn(source.shortcut() != null ? 12 : source.sharing() == null ? 2 : 6);
    String limit = scarce ? dice.pick("4k", "300", "64") : "256m";
    history.add("threads=" + threads + " chunk=" + chunk + " buffer-limit=" + limit);
    String level = dice.pick("serializable", "serializable", "virtual-world", "opaque");
    String bits = dice.pick("auto", "auto", "512");
    history.add("protocol=" + protocol + " consistency=" + level + " signature-bits=" + bits);
    return Hunch.builder()
        .threads(threads)
        .option("hunch.protocol", protocol)
        .option("hunch.consistency", level)
        .option("hunch.signature-bits", bits)
        .option("hunch.governor", "off")
        // The loader of the sources is not one that Hunch knows.
        .option("hunch.specialize", "on")
        .option("hunch.chunk", chunk)
        .option("hunch.buffer-limit", limit)
        .build();
  }

  private Outcome call(Hunch hunch, Kind kind) {
    history.add(kind.toString());
    mutations.forEach(mutation -> mutation.apply(kind));
    Form form = source.form();
    // Hunch goes first, so that it meets classes that are not yet initialised.
    Outcome got = run(actual, () -> Outcome.of(form.run(hunch, actual, program.apply(actual))));
    Outcome wanted =
        run(expected, () -> Outcome.of(form.runPlainly(expected, program.apply(expected))));
    assertEquals(wanted.ending(), got.ending());
    assertNull(Comparison.firstDifference(expected, actual));
    return got;
  }

  private static Outcome run(World world, Callable<Outcome> loop) {
    World.counter = 0;
    try {
      return loop.call();
    } catch (Throwable thrown) {
      return Outcome.of(thrown);
    } finally {
      world.counted = World.counter;
    }
  }
}
