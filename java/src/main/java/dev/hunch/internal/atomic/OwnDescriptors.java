package dev.hunch.internal.atomic;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The descriptors that platform threads own for life, and so take without an atomic instruction.
 * That instruction costs a short block a quarter of its time.
 *
 * <p>Nothing then orders the store that makes the descriptor active before the load of the gate. So
 * a serial run may miss the attempt, and overlap it. Only a copy that runs nothing but harmless
 * code may risk that, under NOrec. It reads {@link Domain#closings} again at each check and at its
 * commit, and fails if that has changed. If it has seen a serial run's store, it sees that change.
 * If it writes, the compare-and-set of the sequence lock supplies the missing order.
 */
final class OwnDescriptors {
  private static final int SLOTS = 64;

  /**
   * By the low bits of a thread id. Written under the class's lock, and read plainly: a thread uses
   * only a slot that it has filled itself.
   */
  private static final @Nullable Slot[] BY_THREAD = new Slot[SLOTS];

  /** Replaced by a longer array under the class's lock; volatile. */
  private static volatile TxDescriptor[] all = {};

  private record Slot(long threadId, WeakReference<Thread> thread, TxDescriptor descriptor) {
    boolean isAbandoned() {
      Thread owner = thread.get();
      return owner == null || !owner.isAlive();
    }
  }

  private OwnDescriptors() {}

  static TxDescriptor[] all() {
    return all;
  }

  /** Null for a virtual thread, and if another live thread has this one's slot. */
  static @Nullable TxDescriptor ofThread() {
    Thread thread = Thread.currentThread();
    Slot slot = BY_THREAD[indexOf(thread)];
    if (slot != null && slot.threadId() == thread.threadId()) {
      return slot.descriptor();
    }
    return !thread.isVirtual() && (slot == null || slot.isAbandoned()) ? claim(thread) : null;
  }

  private static synchronized @Nullable TxDescriptor claim(Thread thread) {
    Slot last = BY_THREAD[indexOf(thread)];
    if (last != null && !last.isAbandoned()) {
      return null;
    }
    TxDescriptor descriptor = last != null ? last.descriptor() : new TxDescriptor(TxDescriptor.OWN);
    Slot slot = new Slot(thread.threadId(), new WeakReference<>(thread), descriptor);
    if (last == null) {
      TxDescriptor[] more = Arrays.copyOf(all, all.length + 1);
      more[all.length] = descriptor;
      all = more;
    }
    BY_THREAD[indexOf(thread)] = slot;
    return descriptor;
  }

  private static int indexOf(Thread thread) {
    return (int) thread.threadId() & (SLOTS - 1);
  }
}
