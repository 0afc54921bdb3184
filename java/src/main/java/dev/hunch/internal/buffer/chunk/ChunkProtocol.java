package dev.hunch.internal.buffer.chunk;

import org.jspecify.annotations.Nullable;

/**
 * A forced protocol that finds conflicts in its own way: what its chunks share. It serves one round
 * at a time. The head runs the copy too, so every write reaches memory through a {@link
 * ProtocolChunk}. Unless a method says otherwise, only the head calls it.
 */
public interface ChunkProtocol {
  /** Leaves it all to validation by value. */
  ChunkProtocol NONE = _ -> ProtocolChunk.NONE;

  /** The one that serves the chunks of a slot. Any thread. */
  ProtocolChunk transaction(int slot);

  /** Whether a worker's reads are in its read log, which shows the groups that it uses. */
  default boolean logsReads() {
    return equals(NONE);
  }

  /** Before any worker has joined the round. */
  default void beginRound(Copy copy, @Nullable Object[] fixed) {}

  /** For a worker between two strips: makes the commits that the head has left to it. */
  default void writeBack() {}

  /** Once the workers have left: completes every commit, and lets go of the user's objects. */
  default void endRound() {}

  /** The hash probes of an average search since the last call, if it counts them; otherwise 0. */
  default double drainProbes() {
    return 0;
  }

  default long heldBytes() {
    return 0;
  }
}
