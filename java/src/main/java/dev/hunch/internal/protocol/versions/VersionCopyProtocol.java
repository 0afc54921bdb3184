package dev.hunch.internal.protocol.versions;

import static dev.hunch.internal.protocol.versions.VersionTable.CHANGED;
import static dev.hunch.internal.protocol.versions.VersionTable.EXPOSED;
import static dev.hunch.internal.protocol.versions.VersionTable.STORED;

import dev.hunch.internal.buffer.chunk.CannotSpeculate;
import dev.hunch.internal.buffer.chunk.ChunkBuffer;
import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.buffer.chunk.ProtocolChunk;
import dev.hunch.internal.protocol.shared.SlotProtocol;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Hashed version copies (Estebanez, Llanos and Gonzalez-Escribano). A load takes the value of the
 * nearest earlier chunk that has stored one, and a store squashes later chunks that have loaded.
 *
 * <p>Both look into the copies of running chunks without any ordering, so a load and a store can
 * miss each other, and a copy can be recycled while it is read. So forwarding and early squashes
 * only save time. Correctness comes from the head, which compares everything that a chunk loaded
 * with memory.
 */
public final class VersionCopyProtocol extends SlotProtocol<VersionCopyProtocol.Chunk> {
  private static final int FEWEST_ENTRIES = 16;
  private static final int FIRST_ENTRIES = 1 << 10;
  private static final int MOST_ENTRIES = 1 << 18;

  /** Used in place of a chunk's first iteration when other chunks must ignore its table. */
  private static final int WITHDRAWN = -1;

  private final int mostEntries;

  /**
   * The first iteration of the head's last chunk. Workers' chunks that start at or before it are
   * obsolete. Written by the head; volatile.
   */
  private volatile int head = WITHDRAWN;

  /**
   * @param room the bytes that the tables of all slots may take
   */
  public VersionCopyProtocol(int slots, long room) throws CannotSpeculate {
    super(new Chunk[slots]);
    long bytesPerEntry = (long) slots * VersionTable.BYTES_PER_ENTRY;
    mostEntries =
        Math.clamp(Long.highestOneBit(room / bytesPerEntry), FEWEST_ENTRIES, MOST_ENTRIES);
    CannotSpeculate.requireRoom(mostEntries * bytesPerEntry, room);
    Arrays.setAll(chunks, _ -> new Chunk());
  }

  @Override
  public boolean logsReads() {
    return true;
  }

  @Override
  public void endRound() {
    head = WITHDRAWN;
    for (Chunk chunk : chunks) {
      chunk.first = WITHDRAWN;
      chunk.table.release();
    }
  }

  @Override
  public @Nullable String drainStatistics() {
    double probes = drainProbes();
    return probes == 0 ? null : Math.round(10 * probes) / 10.0 + " probes per search";
  }

  /**
   * The mean number of hash probes since the last call. A <i>search</i> is a store, or a load that
   * finds its copy neither in the cache nor at the first probe.
   */
  public double drainProbes() {
    long probes = 0;
    long searches = 0;
    for (Chunk chunk : chunks) {
      probes += chunk.probes;
      searches += chunk.searches;
      chunk.probes = 0;
      chunk.searches = 0;
    }
    return (double) probes / (double) Math.max(1, searches);
  }

  @Override
  public long heldBytes() {
    long sum = 0;
    for (Chunk chunk : chunks) {
      sum += chunk.table.heldBytes();
    }
    return sum;
  }

  final class Chunk extends ProtocolChunk {
    // Written by the chunk's thread, plainly, before it sets its first iteration.
    private VersionTable table = new VersionTable(Math.min(FIRST_ENTRIES, mostEntries));
    private boolean isHead;

    // Written and read by the chunk's thread alone.
    private @Nullable ChunkBuffer buffer;
    private boolean hasStores;

    /**
     * The chunk's first iteration. Written by the chunk's thread, and set to {@code WITHDRAWN} by
     * the head; volatile.
     */
    private volatile int first = WITHDRAWN;

    /** Whether a value was forwarded to the chunk. Written by its thread; volatile. */
    private volatile boolean wasForwardedTo;

    // Written by the chunk's thread; the head reads them once that has left.
    private long probes;
    private long searches;

    @Override
    public void begin(ChunkRun run, int iteration, boolean asHead) {
      first = WITHDRAWN;
      table = table.cleared(mostEntries);
      isHead = asHead;
      buffer = run.buffer;
      hasStores = false;
      wasForwardedTo = false;
      clearDoom();
      first = iteration;
      if (asHead) {
        head = iteration;
      }
    }

    @Override
    public boolean hasVersion(
        int key, int shape, @Nullable Object target, long where, long loaded) {
      return !(hasStores && Objects.requireNonNull(buffer).mayHold(key))
          && (isHead || table.hasLoaded(key, shape, target, where, loaded));
    }

    @Override
    public long loadVersion(
        int key, int shape, @Nullable Object target, long where, long loaded, int site) {
      if (isHead) {
        return loaded;
      }
      abortIfDoomed();
      searches++;
      int at = search(table, key, shape, target, where);
      if ((table.stateAt(at) & EXPOSED) != 0) {
        return table.loadedAt(at);
      }
      // A racing search may return any bits. For a number that is only a wrong guess, but a
      // reference would be invalid, so references are not forwarded.
      long bits = isReference(shape) ? loaded : forward(key, shape, target, where, loaded);
      ChunkBuffer log = Objects.requireNonNull(buffer);
      log.note(target == null ? site : log.tagOf(site, target), where, bits);
      table.load(at, shape, target, where, bits);
      return bits;
    }

    /** What the nearest earlier chunk has stored in a cell; otherwise what memory held. */
    private long forward(int key, int shape, @Nullable Object target, long where, long loaded) {
      long bits = loaded;
      int nearest = WITHDRAWN;
      int headStart = head;
      for (Chunk other : chunks) {
        int start = other.first;
        boolean isLive = other.isHead || (start > headStart && !other.isDoomed());
        if (start > nearest && start < first && isLive) {
          VersionTable theirs = other.table;
          int at = search(theirs, key, shape, target, where);
          if ((theirs.stateAt(at) & STORED) != 0) {
            nearest = start;
            bits = theirs.storedAt(at);
          }
        }
      }
      if (nearest != WITHDRAWN && !wasForwardedTo) {
        wasForwardedTo = true;
      }
      return bits;
    }

    @Override
    public void storeVersion(
        int key, int shape, @Nullable Object target, long where, long bits, boolean isNumber) {
      hasStores = true;
      abortIfDoomed();
      searches++;
      table.store(search(table, key, shape, target, where), shape, target, where, bits, isNumber);
      // Find the next chunk that touched the cell. If it loaded the cell, it did so too early. If
      // it stored first, later chunks take its value and are unaffected.
      Chunk next = null;
      int nextStart = Integer.MAX_VALUE;
      boolean isExposed = false;
      for (Chunk other : chunks) {
        int start = other.first;
        if (start > first && start < nextStart && !other.isDoomed()) {
          VersionTable theirs = other.table;
          int state = theirs.stateAt(search(theirs, key, shape, target, where));
          if ((state & EXPOSED) != 0 || state == (CHANGED | STORED)) {
            next = other;
            nextStart = start;
            isExposed = (state & EXPOSED) != 0;
          }
        }
      }
      if (next != null && isExposed) {
        next.doom();
        squashAfter(nextStart, key, shape, target, where);
      }
    }

    /**
     * Dooms the later chunks that loaded the cell too, or that may have been forwarded a value by a
     * squashed chunk.
     */
    private void squashAfter(
        int squashed, int key, int shape, @Nullable Object target, long where) {
      for (Chunk other : chunks) {
        VersionTable theirs = other.table;
        if (other.first > squashed
            && (other.wasForwardedTo
                || (theirs.stateAt(search(theirs, key, shape, target, where)) & EXPOSED) != 0)) {
          other.doom();
        }
      }
    }

    private int search(VersionTable in, int key, int shape, @Nullable Object target, long where) {
      int at = in.search(key, shape, target, where);
      probes += in.probesFor(key, at);
      return at;
    }

    /** The chunk's versions are withdrawn only once they are in memory. */
    @Override
    public void endCommit() {
      first = WITHDRAWN;
    }
  }
}
