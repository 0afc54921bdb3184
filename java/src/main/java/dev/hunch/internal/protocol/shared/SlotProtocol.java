package dev.hunch.internal.protocol.shared;

import dev.hunch.internal.buffer.chunk.ChunkProtocol;
import dev.hunch.internal.buffer.chunk.ProtocolChunk;

/**
 * The base of a protocol that keeps one {@link ProtocolChunk} for each slot, and reuses it for one
 * chunk after another.
 */
public abstract class SlotProtocol<T extends ProtocolChunk> implements ChunkProtocol {
  /** Indexed by slot. Filled by the subclass's constructor, and published with the first round. */
  protected final T[] chunks;

  protected SlotProtocol(T[] chunks) {
    this.chunks = chunks;
  }

  @Override
  public final ProtocolChunk chunkFor(int slot) {
    return chunks[slot];
  }
}
