package dev.hunch.internal.protocol;

import dev.hunch.internal.buffer.chunk.CannotSpeculate;
import dev.hunch.internal.buffer.chunk.ChunkProtocol;
import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.protocol.invalidation.InvalidationProtocol;
import dev.hunch.internal.protocol.signature.SignatureProtocol;
import dev.hunch.internal.protocol.timestamp.TimestampProtocol;
import dev.hunch.internal.protocol.versions.VersionCopyProtocol;
import dev.hunch.internal.settings.ProtocolName;
import dev.hunch.internal.settings.Settings;

/** Maps each value of {@code hunch.protocol} to its code. */
public final class Protocols {
  private Protocols() {}

  /**
   * The protocol for the chunks of a copy.
   *
   * @param room the bytes that its tables may take
   */
  public static ChunkProtocol forChunks(Settings settings, int slots, long room, Simd simd)
      throws CannotSpeculate {
    try {
      return make(settings, slots, room, simd);
    } catch (OutOfMemoryError full) {
      throw new CannotSpeculate("the heap has no room for the protocol's tables");
    }
  }

  private static ChunkProtocol make(Settings settings, int slots, long room, Simd simd)
      throws CannotSpeculate {
    return switch (settings.protocol()) {
      case AUTO, PAGE_TABLE, ADDRESS_OWNER, ADAPTIVE -> ChunkProtocol.NONE;
      case VERSION_COPY -> new VersionCopyProtocol(slots, room);
      case SIGNATURE -> new SignatureProtocol(settings, slots, room, simd.forSignatures());
      case TIMESTAMP ->
          new TimestampProtocol(settings.consistency(), slots, room, simd.forSignatures());
      case INVALIDATION -> new InvalidationProtocol(settings, slots, room, simd.forSignatures());
    };
  }

  /** The part of each thread's buffer limit that is set aside for a protocol's tables. */
  public static long tableBytes(ProtocolName protocol, long limit) {
    return switch (protocol) {
      case VERSION_COPY, SIGNATURE, TIMESTAMP, INVALIDATION -> limit / 4;
      case AUTO, PAGE_TABLE, ADDRESS_OWNER, ADAPTIVE -> 0;
    };
  }
}
