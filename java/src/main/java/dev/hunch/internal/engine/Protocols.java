package dev.hunch.internal.engine;

import dev.hunch.internal.protocol.CannotSpeculate;
import dev.hunch.internal.protocol.Protocol;
import dev.hunch.internal.protocol.keyed.InvalidationProtocol;
import dev.hunch.internal.protocol.keyed.RunContext;
import dev.hunch.internal.protocol.keyed.SignatureProtocol;
import dev.hunch.internal.protocol.keyed.TimestampProtocol;
import dev.hunch.internal.protocol.keyed.VersionCopyProtocol;
import dev.hunch.internal.protocol.owner.AdaptiveProtocol;
import dev.hunch.internal.protocol.owner.OwnerProtocol;
import dev.hunch.internal.protocol.value.ValueProtocol;
import dev.hunch.internal.settings.ProtocolName;

/** Maps each value of {@code hunch.protocol} to its code. */
public final class Protocols {
  private Protocols() {}

  /** The protocol for one run of a loop. */
  public static Protocol forRun(RunContext run) throws CannotSpeculate {
    return switch (run.settings().protocol()) {
      case AUTO, PAGE_TABLE -> byValue(run);
      case ADDRESS_OWNER -> new OwnerProtocol(byValue(run), run.tables());
      case ADAPTIVE -> new AdaptiveProtocol(byValue(run), run.tables());
      case VERSION_COPY -> new VersionCopyProtocol(run);
      case SIGNATURE -> SignatureProtocol.managed(run);
      case TIMESTAMP -> new TimestampProtocol(run);
      case INVALIDATION -> new InvalidationProtocol(run);
    };
  }

  private static ValueProtocol byValue(RunContext run) {
    return new ValueProtocol(run.habits(), run.expected(), run.simd());
  }

  /** The part of each thread's buffer limit that is set aside for {@link RunContext#tables}. */
  public static long tableBytes(ProtocolName protocol, long limit) {
    return switch (protocol) {
      case SIGNATURE, TIMESTAMP, INVALIDATION -> limit / 4;
      case ADDRESS_OWNER, ADAPTIVE -> limit / 2;
      case AUTO, PAGE_TABLE, VERSION_COPY -> 0;
    };
  }
}
