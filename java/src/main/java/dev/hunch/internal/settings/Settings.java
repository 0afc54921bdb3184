package dev.hunch.internal.settings;

import java.util.Map;

/**
 * What one engine was configured with.
 *
 * @param threads how many threads may run a loop, the caller included
 * @param chunk iterations per chunk, or {@link #AUTO_CHUNK}
 * @param bufferLimit bytes of buffer per thread
 * @param signatureBits a power of two, or {@link #AUTO_SIGNATURE_BITS}
 */
public record Settings(
    int threads,
    ProtocolName protocol,
    int chunk,
    boolean governor,
    long bufferLimit,
    Choice simd,
    Choice specialize,
    SideEffects sideEffects,
    boolean check,
    Consistency consistency,
    int signatureBits,
    AtomicSettings atomic) {

  /** The values of {@code hunch.side-effects}. */
  public enum SideEffects {
    DETECT,
    TRUST
  }

  /** The values of {@code hunch.consistency}: what a chunk that will be squashed may see. */
  public enum Consistency {
    /** Anything. */
    SERIALIZABLE,

    /** Only a state that memory had between two chunks. */
    VIRTUAL_WORLD,

    /** Only such a state of which nothing that it has read has been overwritten. */
    OPAQUE
  }

  public static final int AUTO_CHUNK = 0;
  public static final int AUTO_SIGNATURE_BITS = 0;
  public static final int MIN_SIGNATURE_BITS = 512;

  private static final int MAX_SIGNATURE_BITS = 1 << 24;
  private static final int MAX_THREADS = 1024;

  /**
   * Reads settings from {@code hunch.*} keys; those that are missing take their defaults.
   *
   * @throws IllegalArgumentException for an unknown key or a bad value
   */
  public static Settings of(Map<String, String> values) {
    SettingsParser parser = new SettingsParser(values);
    int processors = Math.min(Runtime.getRuntime().availableProcessors(), MAX_THREADS);
    boolean check = parser.onOrOff("hunch.check", false);
    AtomicSettings atomic = AtomicSettings.read(parser);
    Settings settings =
        new Settings(
            parser.integer("hunch.threads", 1, MAX_THREADS, processors),
            parser.choice("hunch.protocol", ProtocolName.AUTO),
            parser.positiveOrAuto("hunch.chunk", AUTO_CHUNK),
            parser.onOrOff("hunch.governor", true)
                && !check
                && !atomic.hardware().isRequiredOfLoops(),
            parser.bytes("hunch.buffer-limit", 256L << 20),
            parser.choice("hunch.simd", Choice.AUTO),
            parser.choice("hunch.specialize", Choice.AUTO),
            parser.choice("hunch.side-effects", SideEffects.DETECT),
            check,
            parser.choice("hunch.consistency", Consistency.SERIALIZABLE),
            parser.powerOfTwoOrAuto(
                "hunch.signature-bits",
                MIN_SIGNATURE_BITS,
                MAX_SIGNATURE_BITS,
                AUTO_SIGNATURE_BITS),
            atomic);
    parser.refuseUnreadKeys();
    return settings;
  }

  /** Whether the loops with a {@code Tx} are asked to run otherwise than plain loops do. */
  public boolean tracksOnlyHunchArrays() {
    return sideEffects == SideEffects.TRUST || specialize == Choice.OFF || check;
  }

  public boolean hasForcedProtocol() {
    return protocol != ProtocolName.AUTO;
  }

  /** Whether a class file is taken to be the running class, whatever may have changed either. */
  public boolean trustsClassFiles() {
    return specialize == Choice.ON;
  }

  public boolean isolatesStrongly() {
    return atomic.isolation() == AtomicSettings.Isolation.STRONG;
  }

  /** Whether a new body is analysed and specialised before it runs, not in the background. */
  public boolean preparesAtOnce() {
    return !governor || specialize == Choice.ON || atomic.hardware().required();
  }
}
