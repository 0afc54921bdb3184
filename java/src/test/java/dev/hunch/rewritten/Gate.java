package dev.hunch.rewritten;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Holds up one iteration until another thread has written in place. A body cannot look for itself,
 * as its reads would be tracked. So a thread outside the loop watches the memory.
 */
final class Gate implements AutoCloseable {
  /** Only a test that fails waits this long. */
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final Thread watcher;
  private volatile boolean wasSeen;

  /** The iteration must call {@link Mesh#passGate}. */
  Gate(Mesh mesh, int iteration, BooleanSupplier opens) {
    mesh.gates[iteration] = 1;
    watcher =
        Thread.ofPlatform()
            .daemon()
            .start(
                () -> {
                  long began = System.nanoTime();
                  while (!wasSeen && System.nanoTime() - began < PATIENCE.toNanos()) {
                    LockSupport.parkNanos(100_000);
                    wasSeen = opens.getAsBoolean();
                  }
                  mesh.gates[iteration] = 0;
                  VarHandle.fullFence();
                });
  }

  static Gate untilWritten(Mesh mesh, int iteration, Memory memory, int cell) {
    double before = memory.get(mesh, cell);
    return new Gate(mesh, iteration, () -> memory.get(mesh, cell) != before);
  }

  @Override
  public void close() {
    while (watcher.isAlive()) {
      LockSupport.parkNanos(100_000);
    }
    assertThat(wasSeen).as("the write that the gate waited for").isTrue();
  }
}
