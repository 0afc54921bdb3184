package dev.hunch.internal.buffer.chunk;

import org.jspecify.annotations.Nullable;

/**
 * A forced protocol that detects conflicts in its own way. It holds the state that its chunks
 * share, and serves one round at a time. The head runs the copy too, so a {@link ProtocolChunk}
 * sees every write. Only the head calls a method, unless the method says otherwise.
 */
public interface ChunkProtocol {
  /** No protocol: chunks are validated by value alone. */
  ChunkProtocol NONE = _ -> ProtocolChunk.NONE;

  /** The protocol's state for the chunks of a slot. Any thread may call it. */
  ProtocolChunk chunkFor(int slot);

  /**
   * Whether workers put their reads in the read log, from which the head learns which groups they
   * use.
   */
  default boolean logsReads() {
    return equals(NONE);
  }

  /** Called before any worker has joined the round. */
  default void beginRound(Copy copy, @Nullable Object[] fixed) {}

  /**
   * Called by a worker between two strips, to write back the commits that the head has granted to
   * it.
   */
  default void writeBack() {}

  /**
   * Called once the workers have left. Completes every commit, and drops the references to the
   * user's objects.
   */
  default void endRound() {}

  /** What the protocol has counted since the last call, as a phrase for the report; or null. */
  default @Nullable String drainStatistics() {
    return null;
  }

  default long heldBytes() {
    return 0;
  }
}
