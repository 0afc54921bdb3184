package dev.hunch.internal.protocol.timestamp;

import dev.hunch.internal.buffer.chunk.CannotSpeculate;
import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.buffer.chunk.Copy;
import dev.hunch.internal.buffer.chunk.ProtocolChunk;
import dev.hunch.internal.buffer.simd.SignatureOps;
import dev.hunch.internal.protocol.shared.Signature;
import dev.hunch.internal.protocol.shared.SlotProtocol;
import dev.hunch.internal.settings.Settings;
import dev.hunch.internal.settings.Settings.Consistency;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The timestamp algorithm of ReduxSTM (Pedrero, Gutierrez, Romero and Plata). A hashed table holds
 * the last commit to write each cell, and a chunk is squashed if a cell was stamped after the chunk
 * read it.
 */
public final class TimestampProtocol extends SlotProtocol<TimestampProtocol.Chunk> {
  private static final int FEWEST_PLACES = Settings.MIN_SIGNATURE_BITS;
  private static final int MOST_PLACES = 1 << 16;

  /**
   * The clock restarts if it is above this when a round begins. No round makes this many commits,
   * so it cannot overflow.
   */
  private static final int LATEST_START = 1 << 30;

  private final Consistency consistency;
  private final long heldBytes;

  /**
   * For each place, the last commit that wrote a cell which hashes to it. Written by the head,
   * plainly, before it raises {@link #begun}.
   */
  private final int[] stamps;

  /**
   * The last commit that has stamped its cells, and may still be storing them. Written by the head;
   * volatile.
   */
  private volatile int begun;

  /** The last commit that is all in memory. Written by the head; volatile. */
  private volatile int clock;

  /**
   * @param room the bytes that the table and the sets of all slots may take
   */
  public TimestampProtocol(Consistency consistency, int slots, long room, SignatureOps ops)
      throws CannotSpeculate {
    super(new Chunk[slots]);
    // Each place has a stamp, and for each slot a read time and two bits, rounded up to a byte.
    long bytesPerPlace = Integer.BYTES + slots * (Integer.BYTES + 1L);
    int places = Math.clamp(Long.highestOneBit(room / bytesPerPlace), FEWEST_PLACES, MOST_PLACES);
    CannotSpeculate.requireRoom(places * bytesPerPlace, room);
    this.consistency = consistency;
    this.heldBytes = places * bytesPerPlace;
    this.stamps = new int[places];
    Arrays.setAll(chunks, _ -> new Chunk(places, ops));
  }

  @Override
  public void beginRound(Copy copy, @Nullable Object[] fixed) {
    if (clock > LATEST_START) {
      Arrays.fill(stamps, 0);
      begun = 0;
      clock = 0;
    }
  }

  @Override
  public long heldBytes() {
    return heldBytes;
  }

  final class Chunk extends ProtocolChunk {
    // One bit for each place of the table.
    private final Signature reads;
    private final Signature writes;

    /** For each place that it has read, the clock at the first read. */
    private final int[] times;

    private final int mask;
    private boolean isHead;

    /** The clock as the chunk began. */
    private int snapshot;

    /** The commit whose stamps all reads were last checked against. */
    private int checked;

    Chunk(int places, SignatureOps ops) {
      reads = new Signature(places, ops);
      writes = new Signature(places, ops);
      times = new int[places];
      mask = places - 1;
    }

    @Override
    public void begin(ChunkRun run, int first, boolean asHead) {
      clearDoom();
      reads.clear();
      writes.clear();
      isHead = asHead;
      snapshot = clock;
      checked = snapshot;
    }

    /**
     * The clock is read before the load, since a commit that ends after the load may also have
     * stored after it.
     */
    @Override
    public void beforeLoad(int key) {
      if (!isHead && reads.add(key)) {
        times[key & mask] = clock;
      }
    }

    @Override
    public void afterLoad(int key) {
      if (consistency != Consistency.SERIALIZABLE && !isHead && !isConsistent(key & mask)) {
        doom();
        abortIfDoomed();
      }
    }

    /** Whether the body may see the value that was just loaded. */
    private boolean isConsistent(int place) {
      // The stamp is written before the value, so it must be read after it.
      VarHandle.loadLoadFence();
      if (consistency == Consistency.VIRTUAL_WORLD) {
        return stamps[place] <= snapshot;
      }
      int before = checked;
      checked = begun;

      return checked == before ? isCurrent(place) : isValid();
    }

    private boolean isCurrent(int place) {
      return stamps[place] <= times[place];
    }

    @Override
    public void store(int key) {
      var _ = writes.add(key);
    }

    @Override
    public boolean isValid() {
      for (int place = reads.nextBit(0); place >= 0; place = reads.nextBit(place + 1)) {
        if (!isCurrent(place)) {
          return false;
        }
      }
      return super.isValid();
    }

    @Override
    public boolean isWriteOnly() {
      return reads.isEmpty();
    }

    @Override
    public boolean beginCommit(int iterations) {
      if (!writes.isEmpty()) {
        int now = clock + 1;
        for (int place = writes.nextBit(0); place >= 0; place = writes.nextBit(place + 1)) {
          stamps[place] = now;
        }
        begun = now;
        // A reader that sees a store must also see its stamp.
        VarHandle.storeStoreFence();
      }
      return true;
    }

    @Override
    public void endCommit() {
      if (!writes.isEmpty()) {
        clock = begun;
      }
    }
  }
}
