package dev.hunch.internal.atomic;

import dev.hunch.internal.atomic.Algorithm.Family;
import dev.hunch.internal.threads.Idle;
import java.util.Arrays;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The one domain of the JVM's atomic blocks: its seats, and a gate that admits one family of
 * algorithms at a time, or one block alone.
 *
 * <p>A block makes its seat active and then reads {@link #admitted}. Whoever changes that field
 * then waits for the active seats. All four accesses are volatile, so one side sees the other.
 */
@SuppressWarnings("ReferenceEquality") // Families are interned.
public final class Domain {
  /** More blocks than this at once wait for a seat. */
  private static final int MAX_SEATS = 256;

  private static final int HINTS = 1024;

  /** Fair, so that a stream of serial runs cannot keep anybody out. */
  private static final ReentrantLock GATE = new ReentrantLock(true);

  private static final Object SEAT_QUEUE = new Object();

  /** By thread id, the seat that was last found free. Any thread, plainly: it is a hint. */
  private static final int[] LAST_SEAT = new int[HINTS];

  /** Replaced by a longer array under the class's lock; volatile. */
  private static volatile Seat[] seats = {new Seat(0)};

  /** Written under {@link #GATE}; volatile. Null while the gate is shut. */
  private static volatile @Nullable Family admitted;

  /** Counted under {@link #GATE}, as each ends; volatile. */
  private static volatile long serialRuns;

  private Domain() {}

  /** How many blocks have run alone. It stands still for a seat that is admitted. */
  public static long serialRuns() {
    return serialRuns;
  }

  public static Seat[] seats() {
    return seats;
  }

  /** An active seat, which is not yet admitted. */
  static Seat takeSeat() {
    int hint = (int) Thread.currentThread().threadId() & (HINTS - 1);
    Seat[] all = seats;
    Seat usual = all[Math.min(LAST_SEAT[hint], all.length - 1)];
    if (usual.tryTake()) {
      return usual;
    }
    Seat seat = findSeat();
    LAST_SEAT[hint] = seat.number;
    return seat;
  }

  private static Seat findSeat() {
    while (true) {
      Seat[] all = seats;
      Seat seat = tryTakeAny(all);
      if (seat != null) {
        return seat;
      }
      if (all.length == MAX_SEATS) {
        return awaitSeat();
      }
      addSeat(all);
    }
  }

  /** One thread looks and the rest queue, or a crowd would keep the holders off the processors. */
  private static Seat awaitSeat() {
    synchronized (SEAT_QUEUE) {
      Seat seat = tryTakeAny(seats);
      for (int rounds = 0; seat == null; seat = tryTakeAny(seats)) {
        rounds = Idle.pause(rounds);
      }
      return seat;
    }
  }

  private static @Nullable Seat tryTakeAny(Seat[] all) {
    for (Seat seat : all) {
      if (seat.tryTake()) {
        return seat;
      }
    }
    return null;
  }

  private static synchronized void addSeat(Seat[] full) {
    if (seats == full) {
      Seat[] more = Arrays.copyOf(full, full.length + 1);
      more[full.length] = new Seat(full.length);
      seats = more;
    }
  }

  static boolean admits(Family family) {
    return admitted == family;
  }

  /**
   * Returns once an active seat may run a transaction, after draining another family if need be.
   */
  static void admit(Seat seat, Algorithm algorithm) {
    Family family = algorithm.family();
    if (admitted == family) {
      return;
    }
    seat.deactivate();
    algorithm.probe().lock(GATE);
    try {
      if (admitted != family) {
        drain(algorithm.probe());
        admitted = family;
      }
      seat.activate();
    } finally {
      GATE.unlock();
    }
  }

  /** Returns once no transaction runs. The caller's own seat must not be active. */
  static void shut(Probe probe) {
    probe.lock(GATE);
    drain(probe);
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // The gate is held.
  static void reopen(Family family) {
    serialRuns = serialRuns + 1;
    admitted = family;
    GATE.unlock();
  }

  private static void drain(Probe probe) {
    admitted = null;
    for (Seat seat : seats) {
      for (int rounds = 0; seat.isActive(); ) {
        rounds = probe.pause(rounds);
      }
    }
  }
}
