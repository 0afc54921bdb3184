package dev.hunch.internal.atomic;

import dev.hunch.internal.atomic.Algorithm.Family;
import dev.hunch.internal.threads.Backoff;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Coordinates all atomic blocks of the JVM. It holds their descriptors, and a gate that admits
 * either one family of algorithms or one block alone.
 *
 * <p>A block makes its descriptor active and then reads {@link #admitted}. A thread that changes
 * that field then waits for the active descriptors. All four accesses are volatile, so at least one
 * side sees the other. The {@link OwnDescriptors} are the exception, and say why that is safe.
 */
@SuppressWarnings("ReferenceEquality") // Families are interned.
public final class Domain {
  /** More blocks than this at once wait for a descriptor. */
  private static final int MAX_DESCRIPTORS = 256;

  private static final int HINTS = 1024;

  /** Fair, so that a stream of serial runs cannot starve other threads. */
  private static final ReentrantLock GATE = new ReentrantLock(true);

  private static final Object DESCRIPTOR_QUEUE = new Object();

  /**
   * By thread id, the descriptor that was last found free. Written by any thread, plainly: it is a
   * hint.
   */
  private static final int[] LAST_DESCRIPTOR = new int[HINTS];

  /** Replaced by a longer array under the class's lock; volatile. */
  private static volatile TxDescriptor[] descriptors = {new TxDescriptor(0)};

  /** Written under {@link #GATE}; volatile. Null while the gate is shut. */
  private static volatile @Nullable Family admitted;

  /** Incremented under {@link #GATE} at the end of each serial run; volatile. */
  private static volatile long serialRuns;

  /** Incremented under {@link #GATE} just after the gate has been shut; volatile. */
  private static volatile long closings;

  private Domain() {}

  static long closings() {
    return closings;
  }

  /** How many blocks have run alone. It does not change during an attempt that can commit. */
  public static long serialRuns() {
    return serialRuns;
  }

  public static TxDescriptor[] descriptors() {
    return descriptors;
  }

  /** The shared descriptors, and those that threads own. */
  static List<TxDescriptor> everyDescriptor() {
    List<TxDescriptor> every = new ArrayList<>(List.of(descriptors));
    every.addAll(List.of(OwnDescriptors.all()));
    return every;
  }

  /** Takes a free descriptor. It is active, but not yet admitted. */
  static TxDescriptor takeDescriptor() {
    int hint = (int) Thread.currentThread().threadId() & (HINTS - 1);
    TxDescriptor[] all = descriptors;
    TxDescriptor usual = all[Math.min(LAST_DESCRIPTOR[hint], all.length - 1)];
    if (usual.tryTake()) {
      return usual;
    }
    TxDescriptor descriptor = findDescriptor();
    LAST_DESCRIPTOR[hint] = descriptor.number;
    return descriptor;
  }

  private static TxDescriptor findDescriptor() {
    while (true) {
      TxDescriptor[] all = descriptors;
      TxDescriptor descriptor = tryTakeAny(all);
      if (descriptor != null) {
        return descriptor;
      }
      if (all.length == MAX_DESCRIPTORS) {
        return awaitDescriptor();
      }
      addDescriptor(all);
    }
  }

  /**
   * One thread searches while the others block. Many spinning threads would keep the descriptors'
   * holders off the processors.
   */
  private static TxDescriptor awaitDescriptor() {
    synchronized (DESCRIPTOR_QUEUE) {
      TxDescriptor descriptor = tryTakeAny(descriptors);
      for (int rounds = 0; descriptor == null; descriptor = tryTakeAny(descriptors)) {
        rounds = Backoff.pause(rounds);
      }
      return descriptor;
    }
  }

  private static @Nullable TxDescriptor tryTakeAny(TxDescriptor[] all) {
    for (TxDescriptor descriptor : all) {
      if (descriptor.tryTake()) {
        return descriptor;
      }
    }
    return null;
  }

  private static synchronized void addDescriptor(TxDescriptor[] full) {
    if (descriptors == full) {
      TxDescriptor[] more = Arrays.copyOf(full, full.length + 1);
      more[full.length] = new TxDescriptor(full.length);
      descriptors = more;
    }
  }

  static boolean admits(Family family) {
    return admitted == family;
  }

  /**
   * Returns once an active descriptor may run a transaction. If another family is admitted, waits
   * for its transactions to end.
   */
  static void admit(TxDescriptor descriptor, Algorithm algorithm) {
    Family family = algorithm.family();
    if (admitted == family) {
      return;
    }
    descriptor.deactivate();
    algorithm.hook().lock(GATE);
    try {
      if (admitted != family) {
        drain(algorithm.hook());
        admitted = family;
      }
      descriptor.activate();
    } finally {
      GATE.unlock();
    }
  }

  /**
   * Shuts the gate, and returns once no transaction is running. The calling thread's descriptor
   * must not be active.
   */
  static void shut(TransactionHook hook) {
    hook.lock(GATE);
    drain(hook);
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // The gate is held.
  static void reopen(Family family) {
    serialRuns = serialRuns + 1;
    admitted = family;
    GATE.unlock();
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // The gate is held.
  private static void drain(TransactionHook hook) {
    admitted = null;
    closings = closings + 1;
    awaitIdle(descriptors, hook);
    awaitIdle(OwnDescriptors.all(), hook);
  }

  private static void awaitIdle(TxDescriptor[] some, TransactionHook hook) {
    for (TxDescriptor descriptor : some) {
      for (int rounds = 0; descriptor.isActive(); ) {
        rounds = hook.pause(rounds);
      }
    }
  }
}
