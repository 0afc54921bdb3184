package dev.hunch.internal.settings;

/** How one engine runs atomic blocks. */
public record AtomicSettings(
    AlgorithmName algorithm,
    Isolation isolation,
    int readSignatureBits,
    int writeSignatureBits,
    HardwareSettings hardware) {
  /** The values of {@code hunch.atomic}. */
  public enum AlgorithmName {
    AUTO,
    TL2,
    TL2_EAGER,
    NOREC,
    SIGNATURE,
    SIGNATURE_EAGER
  }

  /** The values of {@code hunch.isolation}. */
  public enum Isolation {
    WEAK,
    STRONG
  }

  private static final int MIN_BITS = 64;
  static final int DEFAULT_BITS = 4096;
  private static final int MAX_BITS = 1 << 20;

  static AtomicSettings read(SettingsParser parser) {
    return new AtomicSettings(
        parser.choice("hunch.atomic", AlgorithmName.AUTO),
        parser.choice("hunch.isolation", Isolation.WEAK),
        parser.powerOfTwoOrAuto("hunch.read-signature-bits", MIN_BITS, MAX_BITS, DEFAULT_BITS),
        parser.powerOfTwoOrAuto("hunch.write-signature-bits", MIN_BITS, MAX_BITS, DEFAULT_BITS),
        HardwareSettings.read(parser));
  }
}
