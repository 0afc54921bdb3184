package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.buffer.chunk.AccessSite;
import dev.hunch.internal.buffer.chunk.Storage;

/**
 * A set of accesses that may reach the same cell, and so must use the same storage. Groups are
 * compared by identity.
 */
public final class Group {
  public static final Group DIRECT = new Group(0, Storage.DIRECT, AccessSite.VARIES, false);

  public final int number;
  public final Storage storage;

  /** As {@link AccessSite#fixed}. */
  public final int fixed;

  /**
   * Whether the group's writes move through one object with the index of the iteration, as in a
   * Gauss-Seidel sweep. One {@link dev.hunch.internal.buffer.chunk.PendingRange} then covers all
   * writes that are not yet in memory, and a read outside it is not logged.
   */
  public final boolean advances;

  Group(int number, Storage storage, int fixed, boolean advances) {
    this.advances = advances;
    this.number = number;
    this.storage = storage;
    this.fixed = fixed;
  }

  /** This group, for a store whose object is logged by its index in a fixed array. */
  public Group within(int array) {
    return new Group(number, storage, array, false);
  }

  /** This group, for a store in a copy that never reads it. */
  public Group unread() {
    return new Group(number, Storage.LOGGED, fixed, false);
  }

  public boolean isBuffered() {
    return storage != Storage.DIRECT;
  }

  /** Whether the loop both reads and writes it. */
  boolean isTracked() {
    return isBuffered() && storage != Storage.LOGGED && storage != Storage.COMBINED;
  }

  /** Whether an update of it is logged as a reduction, and not as a read and a write. */
  boolean reduces() {
    return isBuffered() && !storage.keepsValues();
  }
}
