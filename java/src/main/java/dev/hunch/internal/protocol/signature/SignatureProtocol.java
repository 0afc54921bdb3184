package dev.hunch.internal.protocol.signature;

import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.buffer.chunk.AccessSite;
import dev.hunch.internal.buffer.chunk.CannotSpeculate;
import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.buffer.chunk.Copy;
import dev.hunch.internal.buffer.chunk.ProtocolChunk;
import dev.hunch.internal.buffer.simd.SignatureOps;
import dev.hunch.internal.memory.Backings;
import dev.hunch.internal.protocol.shared.Signature;
import dev.hunch.internal.protocol.shared.SlotProtocol;
import dev.hunch.internal.settings.Settings;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * STMlite (Mehrara, Hao, Hsu and Mahlke). A chunk keeps signatures of its reads and writes, and no
 * read log. The head is the commit manager. It checks a chunk against the {@link CommitLog}, waits
 * for the entries of the action list that write the same cells, and lets the chunk {@link
 * WriteBack} by itself while later ones commit.
 */
public final class SignatureProtocol extends SlotProtocol<SignatureProtocol.Chunk> {
  /**
   * A chunk that has run during this many commits is checked early, in case it is a zombie: one
   * that runs on stale data.
   */
  private static final int ZOMBIE_AGE = 2;

  private static final int LOG_ENTRIES_PER_SLOT = 2;

  /**
   * A slot's share of the commit log, its read and write signatures, and its entry in the action
   * list.
   */
  private static final int SIGNATURES_PER_SLOT = LOG_ENTRIES_PER_SLOT + 3;

  private static final long NOT_RUNNING = Long.MAX_VALUE;

  private final CommitLog log;
  private final int bits;

  /** The last commit that was granted. Written by the head; volatile. */
  private volatile long clock;

  /** Whether write-backs may overlap. Written by the head, and published with the round. */
  private boolean overlaps;

  /**
   * @param room the bytes that all signatures may take
   */
  public SignatureProtocol(Settings settings, int slots, long room, SignatureOps ops)
      throws CannotSpeculate {
    super(new Chunk[slots]);
    this.bits = Signature.bitsFor(settings, SIGNATURES_PER_SLOT * slots, room);
    this.log = new CommitLog(LOG_ENTRIES_PER_SLOT * slots, bits, ops);
    Arrays.setAll(chunks, _ -> new Chunk(ops));
  }

  /**
   * Decides whether write-backs may overlap. They may not if a file may be written, which needs
   * program order, or if a cell may be reached both through an array and through a heap segment,
   * whose keys differ.
   */
  @Override
  public void beginRound(Copy copy, @Nullable Object[] fixed) {
    boolean hasArrays = false;
    boolean hasHeapSegments = false;
    boolean mayHaveFiles = false;
    for (AccessSite site : copy.sites()) {
      Object memory = site.fixed() == AccessSite.VARIES ? null : fixed[site.fixed()];
      if (site.width() == 0) {
        hasArrays = true;
      } else if (memory instanceof MemorySegment segment) {
        hasHeapSegments |= !segment.isNative();
        mayHaveFiles |= Backings.of(segment).mayBeFile();
      } else {
        mayHaveFiles = true;
      }
    }
    overlaps = !mayHaveFiles && !(hasArrays && hasHeapSegments);
  }

  @Override
  public void writeBack() {
    for (Chunk chunk : chunks) {
      if (chunk.writeBack.isPending() && Thread.currentThread().equals(chunk.thread)) {
        chunk.writeBack.tryToMake();
      }
    }
  }

  @Override
  public void endRound() {
    finishWriteBacks();
    log.dropUpTo(clock);
    Throwable first = null;
    for (Chunk chunk : chunks) {
      Throwable thrown = chunk.writeBack.takeFailure();
      first = first != null ? first : thrown;
      chunk.start = NOT_RUNNING;
      chunk.thread = null;
    }
    if (first != null) {
      throw Driver.unwrapped(first);
    }
  }

  @Override
  public long heldBytes() {
    return (long) SIGNATURES_PER_SLOT * chunks.length * bits / Byte.SIZE;
  }

  private void finishWriteBacks() {
    for (Chunk chunk : chunks) {
      chunk.writeBack.finish();
    }
  }

  /** The last commit that is in memory together with all earlier ones. Any thread may call it. */
  private long settled() {
    long version = clock;
    for (Chunk chunk : chunks) {
      version = chunk.writeBack.settledUpTo(version);
    }
    return version;
  }

  /** Dooms the zombies, and drops the commits that no running chunk can need from the log. */
  private void cleanUp() {
    long now = clock;
    long oldest = settled();
    for (Chunk chunk : chunks) {
      long start = chunk.start;
      oldest = Math.min(oldest, start);
      // Check at ages that are powers of two, so that a chunk which is merely slow costs little.
      if (now - start >= ZOMBIE_AGE
          && Long.bitCount(now - start) == 1
          && log.conflicts(chunk.reads, start)) {
        chunk.doom();
      }
    }
    log.dropUpTo(oldest);
  }

  final class Chunk extends ProtocolChunk {
    private final Signature reads;
    private final Signature writes;
    private final WriteBack writeBack;

    /**
     * The value of {@link #settled} when the chunk began. Written by its thread, and reset by the
     * head at its commit; volatile.
     */
    private volatile long start = NOT_RUNNING;

    /**
     * Written by the chunk's thread as it begins, plainly. Another thread may read a stale value,
     * since it only tests whether the value is itself.
     */
    private @Nullable Thread thread;

    private @Nullable ChunkRun run;
    private boolean isHead;

    Chunk(SignatureOps ops) {
      reads = new Signature(bits, ops);
      writes = new Signature(bits, ops);
      writeBack = new WriteBack(new Signature(bits, ops));
    }

    @Override
    public void begin(ChunkRun newRun, int first, boolean asHead) {
      if (isHead && isDoomed()) {
        // The head's last chunk read a cell that a write-back was changing. Finish them all, so
        // that the retry cannot fail.
        finishWriteBacks();
      }
      writeBack.finish();
      reads.clear();
      writes.clear();
      run = newRun;
      isHead = asHead;
      thread = Thread.currentThread();
      start = settled();
      clearDoom();
    }

    @Override
    public void beforeLoad(int key) {
      var _ = reads.add(key);
    }

    @Override
    public void store(int key) {
      var _ = writes.add(key);
    }

    @Override
    public void end() {
      if (overlaps) {
        writeBack.sign(Objects.requireNonNull(run));
      }
    }

    /**
     * The head checks its own chunk against the log directly. That chunk can conflict only with
     * pending write-backs.
     */
    @Override
    public boolean isDoomed() {
      return isHead ? log.conflicts(reads, start) : super.isDoomed();
    }

    @Override
    public boolean isValid() {
      return !super.isDoomed() && !log.conflicts(reads, start);
    }

    @Override
    public boolean beginCommit(int iterations) {
      ChunkRun committed = Objects.requireNonNull(run);
      start = NOT_RUNNING;
      if (!writes.isEmpty()) {
        log.add(clock + 1, writes);
      }
      if (!overlaps || committed.hasEffects()) {
        // An action may look at any memory.
        finishWriteBacks();
        return true;
      }
      awaitCollisions(committed);
      if (!isHead) {
        writeBack.grant(committed, iterations, clock + 1);
        endCommit();
      }
      return isHead;
    }

    private void awaitCollisions(ChunkRun committed) {
      boolean isSigned = !isHead;
      for (Chunk other : chunks) {
        if (other.writeBack.isPending()) {
          if (!isSigned) {
            writeBack.sign(committed);
            isSigned = true;
          }
          if (writeBack.collidesWith(other.writeBack)) {
            other.writeBack.finish();
          }
        }
      }
      // A signature that did not collide may already belong to that slot's next chunk. Its
      // write-back is then finished, and this fence lets this commit's reductions see those stores.
      VarHandle.acquireFence();
    }

    @Override
    @SuppressWarnings("NonAtomicVolatileUpdate") // Only the head writes it.
    public void endCommit() {
      clock++;
      cleanUp();
    }
  }
}
