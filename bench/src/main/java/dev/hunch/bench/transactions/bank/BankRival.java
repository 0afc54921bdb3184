package dev.hunch.bench.transactions.bank;

import dev.hunch.Hunch;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Names an implementation of {@link Bank}, and opens it. */
public final class BankRival implements Rival {
  /** The summary compares Hunch's rows with the best of the other STMs. */
  public enum Kind {
    HUNCH,
    OTHER_STM,
    LOCK
  }

  /** The rivals that run unless some are picked. */
  public static final List<String> NAMES =
      List.of(
          "hunch",
          "hunch:tl2",
          "hunch:tl2-eager",
          "hunch:norec",
          "hunch:signature",
          "hunch:signature-eager",
          "scala-ref",
          "scala-array",
          "multiverse",
          "clojure",
          "lock");

  private final String name;
  private final Kind kind;
  private final IntFunction<Bank> opener;
  private final @Nullable Hardware hardware;
  private final boolean requiresHardware;

  private BankRival(String name, Kind kind, IntFunction<Bank> opener) {
    this(name, kind, opener, null, false);
  }

  private BankRival(
      String name,
      Kind kind,
      IntFunction<Bank> opener,
      @Nullable Hardware hardware,
      boolean requiresHardware) {
    this.name = name;
    this.kind = kind;
    this.opener = opener;
    this.hardware = hardware;
    this.requiresHardware = requiresHardware;
  }

  /**
   * Takes one of {@link #NAMES}, or {@code hunch} with settings, each after a colon: a value of
   * {@code hunch.atomic}, or a pair as in {@code hunch:norec:isolation=strong}.
   *
   * @throws IllegalArgumentException for an unknown name or a bad setting
   */
  public static BankRival named(String name) {
    return switch (name) {
      case "scala-ref" -> new BankRival(name, Kind.OTHER_STM, ScalaRefBank::new);
      case "scala-array" -> new BankRival(name, Kind.OTHER_STM, ScalaArrayBank::new);
      case "multiverse" -> new BankRival(name, Kind.OTHER_STM, MultiverseBank::new);
      case "clojure" -> new BankRival(name, Kind.OTHER_STM, ClojureBank::new);
      case "lock" -> new BankRival(name, Kind.LOCK, LockBank::new);
      default -> hunch(name);
    };
  }

  @Override
  public String name() {
    return name;
  }

  public Kind kind() {
    return kind;
  }

  @Override
  public Optional<Hardware> hardware() {
    return Optional.ofNullable(hardware);
  }

  @Override
  public boolean requiresHardware() {
    return requiresHardware;
  }

  /** Under {@code htm=body}, a block commits in hardware only once the JIT has compiled it. */
  @Override
  public boolean warmsSlowly() {
    return requiresHardware && name.matches("(?i).*:htm=\\s*body.*");
  }

  Bank open(int accounts) {
    checkAvailable();
    return opener.apply(accounts);
  }

  private static BankRival hunch(String name) {
    String[] parts = name.split(":", -1);
    if (!parts[0].equals("hunch")) {
      throw new IllegalArgumentException(
          "there is no rival '" + name + "'; choose from " + String.join(", ", NAMES));
    }
    Hunch.Builder settings = Hunch.builder();
    boolean requiresHardware = false;
    for (int i = 1; i < parts.length; i++) {
      String[] pair = (parts[i].contains("=") ? parts[i] : "atomic=" + parts[i]).split("=", 2);
      settings.option("hunch." + pair[0], pair[1]);
      if (pair[0].equals("htm")) {
        requiresHardware = pair[1].strip().matches("(?i)commit|body");
      }
    }
    // This builds a Hunch, which also checks the system properties.
    Hardware hardware = Hardware.of(settings);
    return new BankRival(
        name,
        Kind.HUNCH,
        accounts -> new HunchBank(settings, accounts),
        hardware,
        requiresHardware);
  }
}
