package dev.hunch.internal.protocol.invalidation;

import dev.hunch.internal.buffer.chunk.CannotSpeculate;
import dev.hunch.internal.buffer.chunk.ChunkRun;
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
 * The commit-time invalidation of ReduxSTM (Pedrero, Gutierrez, Romero and Plata). A chunk that
 * commits dooms the later ones whose read signatures intersect its write signature, so no chunk is
 * validated.
 *
 * <p><b>No conflict is missed.</b> The head stores, fences, and looks at the read signatures; a
 * reader adds to its signature, fences, and loads. So the head sees the read, or the reader sees
 * the head's last value.
 */
public final class InvalidationProtocol extends SlotProtocol<InvalidationProtocol.Chunk> {
  private static final int SIGNATURES_PER_SLOT = 2;

  private final Consistency consistency;
  private final int bits;

  /** The writes of the commit that is under way, or null. Written by the head; volatile. */
  private volatile @Nullable Signature committing;

  /**
   * @param room the bytes that all signatures may take
   */
  public InvalidationProtocol(Settings settings, int slots, long room, SignatureOps ops)
      throws CannotSpeculate {
    super(new Chunk[slots]);
    this.consistency = settings.consistency();
    this.bits = Signature.bitsFor(settings, SIGNATURES_PER_SLOT * slots, room);
    Arrays.setAll(chunks, _ -> new Chunk(ops));
  }

  @Override
  public long heldBytes() {
    return (long) SIGNATURES_PER_SLOT * chunks.length * bits / Byte.SIZE;
  }

  final class Chunk extends ProtocolChunk {
    private final Signature reads;
    private final Signature writes;
    private boolean isHead;

    Chunk(SignatureOps ops) {
      reads = new Signature(bits, ops);
      writes = new Signature(bits, ops);
    }

    @Override
    public void begin(ChunkRun run, int first, boolean asHead) {
      reads.clear();
      writes.clear();
      isHead = asHead;
      clearDoom();
    }

    @Override
    public void beforeLoad(int key) {
      if (!isHead && reads.add(key)) {
        VarHandle.fullFence();
      }
    }

    @Override
    public void afterLoad(int key) {
      if (consistency != Consistency.SERIALIZABLE) {
        // The head sets committing, stores, dooms the readers, and clears committing. Loading in
        // the opposite order sees either the commit under way or the doom.
        VarHandle.loadLoadFence();
        Signature changing = committing;
        if (changing != null
            && (consistency == Consistency.OPAQUE
                ? reads.intersects(changing)
                : changing.mayHold(key))) {
          doom();
        }
        VarHandle.loadLoadFence();
      }
      abortIfDoomed();
    }

    @Override
    public void store(int key) {
      var _ = writes.add(key);
      abortIfDoomed();
    }

    @Override
    public boolean isWriteOnly() {
      return reads.isEmpty();
    }

    @Override
    public boolean beginCommit(int iterations) {
      // The chunk is the oldest, so its reads can no longer conflict.
      reads.clear();
      if (consistency != Consistency.SERIALIZABLE) {
        committing = writes;
        VarHandle.storeStoreFence();
      }
      return true;
    }

    @Override
    public void endCommit() {
      VarHandle.fullFence();
      for (Chunk other : chunks) {
        if (writes.intersects(other.reads)) {
          other.doom();
        }
      }
      if (consistency != Consistency.SERIALIZABLE) {
        committing = null;
      }
    }
  }
}
