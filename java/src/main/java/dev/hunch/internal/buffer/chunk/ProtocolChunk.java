package dev.hunch.internal.buffer.chunk;

import dev.hunch.internal.attempt.AbortSignal;
import org.jspecify.annotations.Nullable;

/**
 * One chunk under a {@link ChunkProtocol}. This class does nothing; a protocol overrides the steps
 * that its algorithm has. Each access site calls it directly, so the JIT sees one class there.
 *
 * <p>A <i>key</i> stands for a cell, or for a word of a segment. Neighbouring cells have
 * neighbouring keys, and different cells may share one.
 */
public class ProtocolChunk {
  public static final ProtocolChunk NONE = new ProtocolChunk();

  /** In place of a width: the cell holds a reference, whose bits only its own chunk can decode. */
  public static final int REFERENCE = 15;

  /**
   * Set by any thread, and cleared by the chunk's own before it reads anything; volatile. A doom
   * that was meant for the attempt before costs a squash, and no more.
   */
  private volatile boolean doomed;

  protected ProtocolChunk() {}

  /** Tells apart cells that have one index or address. It has no more than 24 bits. */
  public static int shapeOf(int group, int width) {
    return group << 4 | width;
  }

  protected static boolean isReference(int shape) {
    return (shape & REFERENCE) == REFERENCE;
  }

  // On the chunk's thread.

  /**
   * Comes before the run is begun.
   *
   * @param first the first iteration, counted from the start of the round
   * @param isHead whether all earlier iterations have been committed, and the head runs it
   */
  public void begin(ChunkRun run, int first, boolean isHead) {}

  /** For {@link Storage#KEYED}: a cell that the chunk has not stored is about to be loaded. */
  public void beforeLoad(int key) {}

  /** The body has yet to see the value. */
  public void afterLoad(int key) {}

  /** A store or a reduction has been logged. */
  public void store(int key) {}

  /**
   * For {@link Storage#VERSIONED}: the bits of a cell that the chunk has not stored. The first time
   * they must be {@linkplain ChunkBuffer#note logged}.
   *
   * @param target null if the group has only one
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

  /** Whether no commit has overtaken a read. */
  public boolean isValid() {
    return !doomed;
  }

  // On the head.

  /** Whether the chunk has read nothing, and among such chunks the protocol would do nothing. */
  public boolean isWriteOnly() {
    return false;
  }

  /**
   * The first iterations of a valid chunk are about to be written back.
   *
   * @return false if the protocol will see to that, by {@link ChunkRun#writeBack(int, int)}
   */
  public boolean beginCommit(int iterations) {
    return true;
  }

  /** They are in memory, or an action has thrown. */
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
