package dev.hunch.internal.atomic;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_SHORT_UNALIGNED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.Block;
import dev.hunch.DoubleArray;
import dev.hunch.FloatArray;
import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.LongArray;
import dev.hunch.Query;
import dev.hunch.TxHeap;
import dev.hunch.TxSegment;
import dev.hunch.internal.atomic.Schedule.Stop;
import dev.hunch.internal.atomic.TransactionHook.Step;
import dev.hunch.internal.atomic.algorithm.SequenceLock;
import dev.hunch.internal.settings.AtomicSettings.AlgorithmName;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds both on real RTM and under the emulator. */
abstract class HybridContract extends HybridFixture {
  /** Each subclass's method for the setups whose transactions its processor can commit. */
  static final String COMMITTING = "committingSetups";

  private static final double[] REALS = {
    0.0, -0.0, 1e16, -1.1, Double.MIN_VALUE, 1e-45, Double.POSITIVE_INFINITY, Double.NaN
  };
  private static final long[] WHOLES = {
    0, -1, 3, Integer.MAX_VALUE, Integer.MIN_VALUE, 1L << 32, Long.MAX_VALUE, Long.MIN_VALUE
  };

  @ParameterizedTest
  @MethodSource(COMMITTING)
  void blocksAndUnorderedLoopsCommitInHardware(HybridSetup setup) {
    Hunch hunch = open(setup);
    Query<Boolean, RuntimeException> next =
        tx -> {
          cells.set(tx, 0, cells.get(tx, 0) + 1);
          return cells.get(tx, 0) % 2 == 0 ? Boolean.TRUE : Boolean.FALSE;
        };

    for (long round = 1; round <= ROUNDS; round++) {
      assertThat(hunch.atomicallyGet(fresh(next))).isEqualTo(round % 2 == 0);
    }
    long byBlocks = stats().hardwareCommits();
    var _ = hunch.forRangeUnordered(0, 40, (tx, i) -> cells.add(tx, 1, i));

    assertThat(cells.toArray()).containsExactly(ROUNDS, 780, 0, 0);
    assertThat(byBlocks).isPositive();
    assertThat(stats().hardwareCommits()).isBetween(byBlocks + 1, stats().commits());
    assertThat(hunch.usesHardware()).isTrue();
    assertThat(hunch.hardwareReason()).containsIgnoringCase(setup.binding());
  }

  @ParameterizedTest
  @MethodSource(COMMITTING)
  void softwareNeverSeesHalfOfAHardwareCommit(HybridSetup setup) {
    Hunch hardware = open(setup);
    Hunch software = open(HybridSetup.SOFTWARE);
    List<Long> sums = new ArrayList<>();
    Block<RuntimeException> transfer =
        tx -> {
          cells.add(tx, 0, -1);
          cells.add(tx, 1, 1);
        };

    for (int round = 0; round < ROUNDS; round++) {
      AtomicBoolean first = new AtomicBoolean(true);
      software.atomically(
          tx -> {
            long x = cells.get(tx, 0);
            if (first.getAndSet(false)) {
              interpose(hardware, transfer);
            }
            sums.add(x + cells.get(tx, 1));
          });
    }

    assertThat(sums).hasSize(ROUNDS).containsOnly(0L);
    assertThat(stats().retries()).isEqualTo(ROUNDS);
    assertThat(stats().hardwareCommits()).isPositive();
  }

  @ParameterizedTest
  @MethodSource(COMMITTING)
  void aReaderLeavesTheSequenceAlone(HybridSetup setup) {
    long sequence = SequenceLock.get();

    runRounds(open(setup), tx -> cells.get(tx, 0));

    assertThat(SequenceLock.get()).isEqualTo(sequence);
    assertThat(stats().hardwareCommits() > 0).isEqualTo(setup.runsBodies());
  }

  @ParameterizedTest
  @MethodSource(COMMITTING)
  void anExceptionUndoesTheBlockOrOnlyTheInnerOne(HybridSetup setup) {
    Hunch hunch = open(setup);
    ArithmeticException refusal = new ArithmeticException();
    Block<RuntimeException> failing =
        tx -> {
          cells.add(tx, 0, 1);
          throw refusal;
        };

    for (int round = 0; round < ROUNDS; round++) {
      assertThatThrownBy(() -> runOnce(hunch, failing)).isSameAs(refusal);
    }
    assertThat(stats().hardwareCommits()).isZero();
    assertThat(aborts("unsupported") > 0).isEqualTo(setup.runsBodies());
    runRounds(
        hunch,
        tx -> {
          hunch.atomically(inner -> cells.add(inner, 1, 1));
          try {
            hunch.atomically(failing);
          } catch (ArithmeticException expected) {
            cells.add(tx, 2, 1);
          }
        });

    assertThat(cells.toArray()).containsExactly(0, ROUNDS, ROUNDS, 0);
    assertThat(stats().hardwareCommits() == 0).isEqualTo(setup.runsBodies());
  }

  @ParameterizedTest
  @MethodSource(COMMITTING)
  void actionsSerialRunsAndAllocationsHappenOnce(HybridSetup setup) {
    Hunch hunch = open(setup);
    AtomicInteger effects = new AtomicInteger();
    TxHeap roomForTwo = TxHeap.allocate(arena, 16);
    List<Block<RuntimeException>> extras =
        List.of(
            tx -> tx.onCommit(effects::incrementAndGet),
            tx -> {
              tx.irrevocable();
              effects.incrementAndGet();
            },
            tx -> roomForTwo.free(tx, roomForTwo.malloc(tx, 8)));

    for (Block<RuntimeException> extra : extras) {
      runRounds(
          hunch,
          tx -> {
            cells.add(tx, 0, 1);
            extra.run(tx);
          });
    }

    assertThat(cells.get(0)).isEqualTo(3 * ROUNDS);
    assertThat(effects).hasValue(2 * ROUNDS);
    assertThat(stats().serialRuns()).isEqualTo(ROUNDS);
    assertThat(stats().hardwareCommits() == 0).isEqualTo(setup.runsBodies());
  }

  @ParameterizedTest
  @MethodSource(HybridSetup.COMMITS)
  void writeBackGivesTheBitsThatSoftwareDoes(HybridSetup setup) {
    assertThat(reduceAllPairs(open(setup))).isEqualTo(reduceAllPairs(open(HybridSetup.SOFTWARE)));
    assertThat(stats().hardwareCommits()).isPositive();
  }

  /** As text, in which all NaNs are equal and the two zeros are not. */
  private List<String> reduceAllPairs(Hunch hunch) {
    DoubleArray doubles = DoubleArray.allocate(arena, 4);
    FloatArray floats = FloatArray.allocate(arena, 5);
    LongArray longs = LongArray.allocate(arena, 4);
    IntArray ints = IntArray.allocate(arena, 4);
    TxSegment bytes = TxSegment.wrap(arena.allocate(16));
    List<String> results = new ArrayList<>();
    for (int pair = 0; pair < REALS.length * REALS.length; pair++) {
      doubles.fill(REALS[pair / REALS.length]);
      floats.fill((float) doubles.get(0));
      longs.fill(WHOLES[pair / REALS.length]);
      ints.fill((int) longs.get(0));
      double real = REALS[pair % REALS.length];
      long whole = WHOLES[pair % REALS.length];
      runOnce(
          hunch,
          tx -> {
            doubles.add(tx, 0, real);
            doubles.multiply(tx, 1, real);
            doubles.min(tx, 2, real);
            doubles.max(tx, 3, real);
            floats.add(tx, 0, (float) real);
            floats.multiply(tx, 1, (float) real);
            floats.min(tx, 2, (float) real);
            floats.max(tx, 3, (float) real);
            floats.add(tx, 4, real);
            longs.add(tx, 0, whole);
            longs.multiply(tx, 1, whole);
            longs.min(tx, 2, whole);
            longs.max(tx, 3, whole);
            ints.add(tx, 0, (int) whole);
            ints.multiply(tx, 1, (int) whole);
            ints.min(tx, 2, (int) whole);
            ints.max(tx, 3, (int) whole);
            bytes.set(tx, JAVA_LONG_UNALIGNED, 5, bytes.get(tx, JAVA_LONG_UNALIGNED, 3) + whole);
            bytes.set(tx, JAVA_SHORT_UNALIGNED, 1, (short) whole);
          });
      Object[] all = {doubles.toArray(), floats.toArray(), longs.toArray(), ints.toArray()};
      results.add(
          Arrays.deepToString(all) + Arrays.toString(LongArray.wrap(bytes.segment()).toArray()));
    }
    return results;
  }

  @ParameterizedTest
  @MethodSource(HybridSetup.COMMITS)
  void aCommitFailsOnlyIfWhatItReadHasChanged(HybridSetup setup) {
    Hunch hardware = open(setup);

    copyWhileSoftwareAddsTo(3, hardware);
    assertThat(stats().retries() + aborts("validation")).isZero();
    assertThat(stats().hardwareCommits()).isPositive();

    copyWhileSoftwareAddsTo(0, hardware);
    assertThat(stats().retries()).isEqualTo(ROUNDS);
    assertThat(aborts("validation")).isPositive();
  }

  private void copyWhileSoftwareAddsTo(int cell, Hunch hardware) {
    Hunch software = open(HybridSetup.SOFTWARE);
    for (int round = 0; round < ROUNDS; round++) {
      AtomicBoolean first = new AtomicBoolean(true);
      runOnce(
          hardware,
          tx -> {
            cells.set(tx, 1, cells.get(tx, 0));
            if (first.getAndSet(false)) {
              interpose(software, rival -> cells.add(rival, cell, 1));
            }
          });
      assertThat(cells.get(1)).isEqualTo(cells.get(0));
    }
  }

  @ParameterizedTest
  @MethodSource(HybridSetup.COMMITS)
  void aCommitWaitsForTheLockInsteadOfUsingUpItsTries(HybridSetup setup) {
    AtomicSetup norec = new AtomicSetup(AlgorithmName.NOREC, false);
    for (int round = 0; round < ROUNDS; round++) {
      cells.set(0, 0);
      try (Schedule hardware = new Schedule(norec, setup.options());
          Schedule software = new Schedule(norec, HybridSetup.SOFTWARE.options())) {
        var doubler = hardware.block(tx -> cells.multiply(tx, 0, 2)).runTo(Step.COMMIT);
        var holder = software.block(tx -> cells.set(tx, 0, 5)).runTo(Step.WRITE_BACK);

        assertThat(doubler.tryRunTo(Stop.END)).isFalse();
        holder.runTo(Stop.END);
        doubler.runTo(Stop.END);
      }
      assertThat(cells.get(0)).isEqualTo(10);
    }

    assertThat(aborts("lock")).isBetween(1L, (long) ROUNDS);
    assertThat(stats().hardwareCommits()).isPositive();
  }

  @ParameterizedTest
  @MethodSource(HybridSetup.COMMITS)
  void memoryThatCannotBeHeldOrDoesNotFitIsCommittedInSoftware(HybridSetup setup) {
    Hunch hunch = open(setup);
    long[] onHeap = new long[1];
    LongArray wrapped = LongArray.wrap(onHeap);
    List<LongArray> inFiveArenas =
        Stream.generate(() -> LongArray.allocate(Arena.ofAuto(), 1)).limit(5).toList();
    LongArray large = LongArray.allocate(arena, 1025);

    runOnce(hunch, tx -> wrapped.add(tx, 0, 1));
    runOnce(hunch, tx -> cells.set(tx, 0, wrapped.get(tx, 0)));
    runOnce(hunch, tx -> inFiveArenas.forEach(array -> array.add(tx, 0, 1)));
    runOnce(hunch, tx -> large.fill(tx, 1));

    assertThat(List.of(onHeap[0], cells.get(0), large.get(1024))).containsOnly(1L);
    assertThat(aborts("unsupported")).isEqualTo(3);
    assertThat(aborts("capacity")).isOne();
    assertThat(stats().hardwareCommits()).isZero();

    runRounds(hunch, tx -> inFiveArenas.subList(0, 4).forEach(array -> array.add(tx, 0, 1)));
    assertThat(inFiveArenas.get(3).get(0)).isEqualTo(1 + ROUNDS);
    assertThat(stats().hardwareCommits()).isPositive();
  }

  @ParameterizedTest
  @MethodSource(HybridSetup.COMMITS)
  @SuppressWarnings("MustBeClosedChecker") // The block closes it.
  void noAddressInAClosedArenaReachesTheModule(HybridSetup setup) {
    Arena doomed = Arena.ofShared();
    LongArray gone = LongArray.allocate(doomed, 1);

    runOnce(
        open(setup),
        tx -> {
          cells.set(tx, 0, 1);
          gone.set(tx, 0, 1);
          doomed.close();
        });

    assertThat(cells.get(0)).isOne();
    assertThat(aborts("unsupported")).isOne();
    assertThat(stats().hardwareCommits()).isZero();
  }
}
