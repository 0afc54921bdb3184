package dev.hunch.internal.settings;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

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
    boolean reportsAtExit,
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

    /** Only such a state, and only while nothing that the chunk has read has been overwritten. */
    OPAQUE
  }

  /** The values of {@code hunch.report}. */
  private enum Reporting {
    OFF,
    EXIT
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
            parser.choice("hunch.report", Reporting.OFF) == Reporting.EXIT,
            atomic);
    parser.refuseUnreadKeys();
    return settings;
  }

  /** Every key, with its value as a property would spell it. */
  public Map<String, String> inForce() {
    HardwareSettings hardware = atomic.hardware();
    Map<String, String> values = new LinkedHashMap<>();
    values.put("hunch.threads", Integer.toString(threads));
    values.put("hunch.protocol", spell(protocol));
    values.put("hunch.consistency", spell(consistency));
    values.put("hunch.signature-bits", autoOr(signatureBits, AUTO_SIGNATURE_BITS));
    values.put("hunch.chunk", autoOr(chunk, AUTO_CHUNK));
    values.put("hunch.governor", onOrOff(governor));
    values.put("hunch.buffer-limit", Long.toString(bufferLimit));
    values.put("hunch.simd", spell(simd));
    values.put("hunch.specialize", spell(specialize));
    values.put("hunch.side-effects", spell(sideEffects));
    values.put("hunch.check", onOrOff(check));
    values.put("hunch.report", spell(reportsAtExit ? Reporting.EXIT : Reporting.OFF));
    values.put("hunch.atomic", spell(atomic.algorithm()));
    values.put("hunch.isolation", spell(atomic.isolation()));
    values.put("hunch.read-signature-bits", Integer.toString(atomic.readSignatureBits()));
    values.put("hunch.write-signature-bits", Integer.toString(atomic.writeSignatureBits()));
    values.put("hunch.htm", spell(hardware.use()));
    values.put("hunch.htm-binding", spell(hardware.binding()));
    values.put("hunch.htm-library", Objects.toString(hardware.library(), "(the jar's copy)"));
    values.put("hunch.htm-required", onOrOff(hardware.required()));
    return values;
  }

  /** The name of a choice, as its setting spells it. */
  public static String spell(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static String autoOr(int value, int auto) {
    return value == auto ? "auto" : Integer.toString(value);
  }

  private static String onOrOff(boolean isOn) {
    return isOn ? "on" : "off";
  }

  /** Whether loops with a {@code Tx} must run through views, which track only Hunch arrays. */
  public boolean tracksOnlyHunchArrays() {
    return sideEffects == SideEffects.TRUST || specialize == Choice.OFF || check;
  }

  public boolean hasForcedProtocol() {
    return protocol != ProtocolName.AUTO;
  }

  /**
   * Whether a class file is taken to be the running class, even if an agent or a rebuild may have
   * changed one of them.
   */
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

  /**
   * Equal for two instances whose blocks may use each other's entries; negative if blocks are to
   * have none.
   */
  public int blockEntryKey() {
    HardwareSettings hardware = atomic.hardware();
    if (specialize == Choice.OFF
        || hardware.required()
        || hardware.use() == HardwareSettings.Use.BODY) {
      return -1;
    }
    return (trustsClassFiles() ? 2 : 0) + (sideEffects == SideEffects.TRUST ? 1 : 0);
  }
}
