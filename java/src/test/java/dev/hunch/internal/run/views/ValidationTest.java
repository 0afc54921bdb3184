package dev.hunch.internal.run.views;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.ByteArray;
import dev.hunch.DoubleArray;
import dev.hunch.LongArray;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.run.views.Schedule.Signal;
import dev.hunch.internal.threads.SchedulerHook.Step;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** A chunk is kept only if it read what the plain loop would have read. */
class ValidationTest {
  private final long[] cells = new long[4];
  private final long[] results = new long[4];
  private final LongArray a = LongArray.wrap(cells);
  private final LongArray out = LongArray.wrap(results);

  @EverySetup
  void aCellReadInPlaceBeforeAndAfterAWrite(Setup setup) throws Throwable {
    readAroundAWrite(setup, false);
  }

  @EverySetup
  void aBufferedCellReadBeforeAndAfterAWrite(Setup setup) throws Throwable {
    readAroundAWrite(setup, true);
  }

  private void readAroundAWrite(Setup setup, boolean buffered) throws Throwable {
    cells[0] = 1;
    try (Schedule schedule = new Schedule(setup)) {
      Signal readOnce = schedule.signal();
      Signal written = schedule.when(Step.RETIRE, 0);
      schedule.holdHead(readOnce);
      RunStats stats =
          schedule.run(
              2,
              (tx, i) -> {
                if (i == 0) {
                  a.set(tx, 0, 2);
                  return;
                }
                Schedule.buffer(tx, buffered ? a : out);
                Schedule.buffer(tx, out);
                long first = a.get(tx, 0);
                readOnce.fire();
                written.await();
                out.set(tx, 0, 10 * first + a.get(tx, 0));
              });
      assertThat(results[0]).isEqualTo(22);
      assertThat(stats.squashes).isPositive();
    }
  }

  @EverySetup
  void aValueThatTheHeadWritesAndTakesBackIsNotSeen(Setup setup) throws Throwable {
    cells[0] = 1;
    try (Schedule schedule = new Schedule(setup)) {
      Signal readOnce = schedule.signal();
      Signal changed = schedule.signal();
      Signal readTwice = schedule.signal();
      schedule.holdHead(readOnce);
      schedule.run(
          2,
          (tx, i) -> {
            if (i == 0) {
              a.set(tx, 0, 2);
              changed.fire();
              readTwice.await();
              a.set(tx, 0, 1);
              return;
            }
            Schedule.buffer(tx, a);
            Schedule.buffer(tx, out);
            long first = a.get(tx, 0);
            readOnce.fire();
            changed.await();
            try {
              out.set(tx, 0, 10 * first + a.get(tx, 0));
            } finally {
              readTwice.fire();
            }
          });
      assertThat(results[0]).isEqualTo(11);
    }
  }

  @EverySetup
  void aReaderThatStartsBetweenTwoStoresOfTheHead(Setup setup) throws Throwable {
    try (Schedule schedule = new Schedule(setup)) {
      Signal storedOnce = schedule.signal();
      Signal readerDone = schedule.when(Step.LEFT, 1);
      schedule.holdHead(schedule.when(Step.RUN_AHEAD, 1));
      schedule.hold(Step.RUN_AHEAD, 1, storedOnce);
      RunStats stats =
          schedule.run(
              2,
              (tx, i) -> {
                if (i == 0) {
                  a.set(tx, 0, 1);
                  storedOnce.fire();
                  readerDone.await();
                  a.set(tx, 1, 7);
                } else {
                  out.set(tx, 0, a.get(tx, 1));
                }
              });
      assertThat(results[0]).isEqualTo(7);
      assertThat(stats.squashes).isPositive();
    }
  }

  @EverySetup
  void aCommitOvertakesAnEarlierRead(Setup setup) throws Throwable {
    // In a list the array is not found beforehand, so only the commit can announce the write.
    List<LongArray> hidden = List.of(a);
    try (Schedule schedule = new Schedule(setup, 3, 1).secondChunkFirst()) {
      schedule.hold(Step.RUN_AHEAD, 1, schedule.when(Step.LEFT, 2));
      RunStats stats =
          schedule.run(
              3,
              (tx, i) -> {
                if (i == 1) {
                  hidden.getFirst().set(tx, 0, 7);
                } else if (i == 2) {
                  out.set(tx, 0, hidden.getFirst().get(tx, 0));
                }
              });
      assertThat(results[0]).isEqualTo(7);
      assertThat(stats.squashes).isPositive();
    }
  }

  @EverySetup
  void negativeZeroIsAChange(Setup setup) throws Throwable {
    double[] values = {0.0, 1};
    DoubleArray d = DoubleArray.wrap(values);
    try (Schedule schedule = new Schedule(setup).secondChunkFirst()) {
      RunStats stats = schedule.run(2, (tx, i) -> d.set(tx, i, i == 0 ? -0.0 : 1 / d.get(tx, 0)));
      assertThat(values[1]).isEqualTo(Double.NEGATIVE_INFINITY);
      assertThat(stats.squashes).isPositive();
    }
  }

  @EverySetup
  void anUnchangedNanIsNoChange(Setup setup) throws Throwable {
    long nan = 0x7ff8_0000_dead_beefL;
    double[] values = new double[4096];
    values[2048] = Double.longBitsToDouble(nan);
    DoubleArray d = DoubleArray.wrap(values);
    try (Schedule schedule = new Schedule(setup).secondChunkFirst()) {
      RunStats stats =
          schedule.run(
              2,
              (tx, i) -> {
                if (i == 1) {
                  d.set(tx, 2049, d.get(tx, 2048));
                  d.set(tx, 2048, d.get(tx, 2048) + 1);
                }
              });
      assertThat(values[2048]).isNaN();
      assertThat(Double.doubleToRawLongBits(values[2049])).isEqualTo(nan);
      assertThat(stats.speculativeIterations).isOne();
    }
  }

  @EverySetup
  void anOverlappingViewFirstAppearsInTheHead(Setup setup) throws Throwable {
    List<ByteArray> late = List.of(ByteArray.wrap(a.segment().asSlice(8)));
    try (Schedule schedule = new Schedule(setup).secondChunkFirst()) {
      RunStats stats =
          schedule.run(
              2,
              (tx, i) -> {
                if (i == 0) {
                  late.getFirst().fill(tx, 0, 8, (byte) -1);
                } else {
                  out.set(tx, 0, a.get(tx, 1));
                }
              });
      assertThat(results[0]).isEqualTo(-1);
      assertThat(stats.squashes).isPositive();
    }
  }

  @EverySetup
  void anOverlappingViewFirstAppearsAfterABufferedWrite(Setup setup) throws Throwable {
    List<LongArray> late = List.of(LongArray.wrap(a.segment().asSlice(8)));
    try (Schedule schedule = new Schedule(setup)) {
      Signal readThroughView = schedule.signal();
      schedule.holdHead(readThroughView);
      schedule.run(
          2,
          (tx, i) -> {
            if (i == 1) {
              Schedule.buffer(tx, out);
              Schedule.buffer(tx, a);
              a.set(tx, 1, 7);
              try {
                out.set(tx, 0, late.getFirst().get(tx, 0));
              } finally {
                // A protocol that writes in place abandons the attempt at the sight of the view.
                readThroughView.fire();
              }
            }
          });
      assertThat(results[0]).isEqualTo(7);
    }
  }

  @EverySetup
  void aReadOnlyViewOfAHeapArrayAliasesIt(Setup setup) throws Throwable {
    LongArray readOnly = LongArray.wrap(MemorySegment.ofArray(cells).asReadOnly());
    try (Schedule schedule = new Schedule(setup).secondChunkFirst()) {
      RunStats stats = schedule.run(2, (tx, i) -> a.set(tx, i + 1, readOnly.get(tx, i) + 1));
      assertThat(cells).containsExactly(0, 1, 2, 0);
      assertThat(stats.squashes).isPositive();
    }
  }

  @EverySetup
  void equalOffsetsInTwoHeapArraysAreTwoCells(Setup setup) throws Throwable {
    try (Schedule schedule = new Schedule(setup).secondChunkFirst()) {
      RunStats stats =
          schedule.run(
              2,
              (tx, i) -> {
                if (i == 1) {
                  a.set(tx, 0, 7);
                  out.set(tx, 0, out.get(tx, 0) + 1);
                }
              });
      assertThat(cells[0]).isEqualTo(7);
      assertThat(results[0]).isOne();
      assertThat(stats.speculativeIterations).isOne();
    }
  }
}
