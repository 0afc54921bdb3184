package dev.hunch.bench.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.hunch.bench.model.Forecast.Prediction;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The model against closed forms, which ignore the filling and draining of the window. */
class WindowModelTest {
  private static final int CHUNKS = 12_800;
  private static final double NANOS = 1000;

  private final Chunk chunk = new Chunk();
  private double sequential;
  private double handOff;

  WindowModelTest() {
    chunk.inPlace = NANOS;
    chunk.ahead = NANOS;
    chunk.validation = Effort.serial(0);
    chunk.commit = Effort.serial(0);
  }

  private void expect(int cores, double speedUp, Limit limit) {
    Trace trace = new Trace();
    trace.calls.add(Collections.nCopies(CHUNKS, chunk));
    trace.sequential = sequential;
    Prediction found = new Forecast(List.of(trace), CHUNKS * NANOS + sequential, handOff).on(cores);
    assertThat(found.speedUp()).isCloseTo(speedUp, withinPercentage(5));
    assertThat(found.limit()).isEqualTo(limit);
  }

  @Test
  void freeSpeculationUsesEveryCore() {
    expect(2, 2, Limit.CORES);
    expect(64, 64, Limit.CORES);
  }

  @Test
  void theHeadRunsAtItsOwnPace() {
    chunk.ahead = 3 * NANOS;
    expect(2, 1 + 1 / 3.0, Limit.CORES);
  }

  @Test
  void commitsQueueUp() {
    chunk.commit = Effort.serial(NANOS / 5);
    expect(64, 5, Limit.COMMIT);
  }

  @Test
  void idleThreadsShortenACommitInParts() {
    chunk.commit = Effort.serial(NANOS / 5);
    chunk.preparedCommit = new Effort(NANOS / 5, NANOS / 5, NANOS / 20, 1, 4);
    chunk.preparation = NANOS;
    chunk.crowd = 3;
    expect(8, 5, Limit.COMMIT);
    expect(64, 20, Limit.COMMIT);
    handOff = 2;
    expect(64, NANOS / (NANOS / 20 + 4 * handOff), Limit.COMMIT);
  }

  @Test
  void onlyADependenceWithinTheWindowSquashes() {
    chunk.distance = 16;
    expect(4, 4, Limit.CORES);
    chunk.distance = 1;
    expect(4, 1, Limit.SQUASHES);
  }

  @Test
  void chunksThatNeedTheHeadRunInTurn() {
    chunk.ahead = Double.POSITIVE_INFINITY;
    expect(8, 1, Limit.HEAD);
  }

  @Test
  void sequentialPartsFollowAmdahl() {
    sequential = CHUNKS * NANOS;
    expect(16, 2 / (1 + 1 / 16.0), Limit.SEQUENTIAL);
  }

  @Test
  void aLoopThatWouldLoseRunsSequentially() {
    chunk.commit = Effort.serial(3 * NANOS);
    expect(8, 1, Limit.COMMIT);
  }
}
