package dev.hunch.internal.threads;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.hazards.Jdk;
import java.io.File;
import java.nio.file.Path;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A full heap costs a job its workers, and nothing more. */
class WorkerPoolTest {
  @TempDir Path directory;

  static final class FullHeap {
    private static Object[] ballast;

    private FullHeap() {}

    public static void main(String[] args) throws InterruptedException {
      WorkerPool earlier = new WorkerPool(1, () -> {});
      new Signalling().isJoinedIn(earlier);
      earlier.close();

      WorkerPool pool = new WorkerPool(1, () -> {});
      Signalling job = new Signalling();
      BooleanSupplier always = () -> true;
      earlier.holdBack(job, always);
      fillHeap();
      try {
        pool.offer(job);
        pool.holdBack(job, always);
      } finally {
        ballast = null;
      }
      pool.finish(job);
      System.out.println("joined later: " + new Signalling().isJoinedIn(pool));
    }

    private static void fillHeap() {
      for (int length = 1 << 16; length > 0; length /= 4) {
        try {
          while (true) {
            Object[] more = new Object[length];
            more[0] = ballast;
            ballast = more;
          }
        } catch (OutOfMemoryError full) {
          // Smaller pieces may still fit.
        }
      }
    }
  }

  static final class FailingJob {
    private FailingJob() {}

    public static void main(String[] args) throws InterruptedException {
      WorkerPool pool = new WorkerPool(1, () -> {});
      new Signalling() {
        @Override
        public void work(int rank) {
          super.work(rank);
          throw new OutOfMemoryError();
        }
      }.isJoinedIn(pool);
      System.out.println("joined later: " + new Signalling().isJoinedIn(pool));
    }
  }

  private static class Signalling extends Job {
    final Semaphore joined = new Semaphore(0);

    Signalling() {
      super(2);
    }

    @Override
    public void work(int rank) {
      close();
      joined.release();
    }

    boolean isJoinedIn(WorkerPool pool) throws InterruptedException {
      pool.offer(this);
      boolean isJoined = joined.tryAcquire(10, TimeUnit.SECONDS);
      pool.finish(this);
      return isJoined;
    }
  }

  /** If the offer or the head start threw, the job would stay open after its caller had gone. */
  @Test
  void anOfferSucceedsThoughNoWorkerCanBeMade() throws Exception {
    assertThat(runInSmallHeap(FullHeap.class)).isEqualToIgnoringNewLines("joined later: true");
  }

  @Test
  void aWorkerOutlivesAJobInWhichItRanOutOfMemory() throws Exception {
    assertThat(runInSmallHeap(FailingJob.class)).isEqualToIgnoringNewLines("joined later: true");
  }

  private String runInSmallHeap(Class<?> main) throws Exception {
    String path = Jdk.LIBRARY + File.pathSeparator + Jdk.locationOf(main);
    return Jdk.java(directory, "-Xmx16m", "-XX:+UseSerialGC", "-cp", path, main.getName());
  }
}
