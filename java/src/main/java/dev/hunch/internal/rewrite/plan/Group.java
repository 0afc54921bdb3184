package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.buffer.chunk.AccessSite;
import dev.hunch.internal.buffer.chunk.Storage;

/** Accesses that may reach one cell, and so must be kept in one place. Known by identity. */
public final class Group {
  public static final Group DIRECT = new Group(0, Storage.DIRECT, AccessSite.VARIES, false);

  public final int number;
  public final Storage storage;

  /** As {@link AccessSite#fixed}. */
  public final int fixed;

  /**
   * Whether its writes move through its one object with the index of the iteration. A read then
   * needs no log unless it is in the {@link dev.hunch.internal.buffer.chunk.PendingRange}.
   */
  public final boolean advances;

  Group(int number, Storage storage, int fixed, boolean advances) {
    this.advances = advances;
    this.number = number;
    this.storage = storage;
    this.fixed = fixed;
  }

  /** For a store of this group whose object is logged by its index in a fixed array. */
  public Group within(int array) {
    return new Group(number, storage, array, false);
  }

  /** For a store of this group in a copy that does not read it. */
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
