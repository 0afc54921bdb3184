package dev.hunch.internal.buffer.chunk;

import dev.hunch.internal.attempt.AbortSignal;
import org.jspecify.annotations.Nullable;

/**
 * Holds a {@link ChunkProtocol}'s state for one chunk. The methods here do nothing, and a protocol
 * overrides those that its algorithm needs. Each access site calls it directly, so the JIT sees one
 * class there.
 *
 * <p>A <i>key</i> stands for a cell, or for a word of a segment. Neighbouring cells have
 * neighbouring keys, and different cells may share one.
 */
public class ProtocolChunk {
  public static final ProtocolChunk NONE = new ProtocolChunk();

  /**
   * Used in place of a width for a cell that holds a reference. Only the chunk that logged a
   * reference can decode its bits.
   */
  public static final int REFERENCE = 15;

  /**
   * Set by any thread, and cleared by the chunk's thread before it reads anything; volatile. A late
   * doom that was meant for the previous chunk costs only a needless squash.
   */
  private volatile boolean doomed;

  protected ProtocolChunk() {}

  /**
   * A <i>shape</i> distinguishes cells that have the same index or address. It has at most 24 bits.
   */
  public static int shapeOf(int group, int width) {
    return group << 4 | width;
  }

  protected static boolean isReference(int shape) {
    return (shape & REFERENCE) == REFERENCE;
  }

  // On the chunk's thread.

  /**
   * Called before {@link ChunkRun#begin}.
   *
   * @param first the first iteration, counted from the start of the round
   * @param isHead whether all earlier iterations have been committed, and the head runs it
   */
  public void begin(ChunkRun run, int first, boolean isHead) {}

  /** For {@link Storage#KEYED}: a cell that the chunk has not stored is about to be loaded. */
  public void beforeLoad(int key) {}

  /** Called after the load, before the body sees the value. */
  public void afterLoad(int key) {}

  /** A store or a reduction has been logged. */
  public void store(int key) {}

  /**
   * For {@link Storage#VERSIONED}: the bits of a cell that the chunk has not stored. The protocol
   * must {@linkplain ChunkBuffer#note log} the first load of each cell.
   *
   * @param target the object that holds the cell; null if the group has only one
   * @param loaded what memory holds
   */
  public long loadVersion(
      int key, int shape, @Nullable Object target, long where, long loaded, int site) {
    return loaded;
  }

  /** Whether {@link #loadVersion} would only return {@code loaded}, and no write overlays that. */
  public boolean hasVersion(int key, int shape, @Nullable Object target, long where, long loaded) {
    return false;
  }

  /**
   * A store or a reduction has been logged.
   *
   * @param isNumber whether the bits are the cell's new value, and mean the same to any chunk
   */
  public void storeVersion(
      int key, int shape, @Nullable Object target, long where, long bits, boolean isNumber) {}

  /** A worker has stopped running the chunk, and is about to leave it to the head. */
  public void end() {}

  /** Whether the chunk is known to be squashed. Cheap; the head may ask too. */
  public boolean isDoomed() {
    return doomed;
  }

  // On the head, or on the chunk's thread while the head waits for it.

  /** Whether no commit has written a cell after this chunk read it. */
  public boolean isValid() {
    return !doomed;
  }

  // On the head.

  /**
   * Whether the chunk has read nothing that is tracked, and the protocol could be left out if all
   * chunks were like it.
   */
  public boolean isWriteOnly() {
    return false;
  }

  /**
   * The first iterations of a valid chunk are about to be written back.
   *
   * @return false if the protocol will itself call {@link ChunkRun#writeBack(int, int)}
   */
  public boolean beginCommit(int iterations) {
    return true;
  }

  /** Called once those iterations are in memory, or an action has thrown. */
  public void endCommit() {}

  // For protocols.

  public final void doom() {
    doomed = true;
  }

  protected final void clearDoom() {
    doomed = false;
  }

  protected final void abortIfDoomed() {
    if (doomed) {
      throw AbortSignal.SIGNAL;
    }
  }
}
