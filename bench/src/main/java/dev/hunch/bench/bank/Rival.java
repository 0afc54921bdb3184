package dev.hunch.bench.bank;

import dev.hunch.Hunch;
import java.util.List;
import java.util.function.IntFunction;

/** A way to keep a bank, known by its name. */
public final class Rival {
  /** What a rival's speed is compared with. */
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

  private Rival(String name, Kind kind, IntFunction<Bank> opener) {
    this.name = name;
    this.kind = kind;
    this.opener = opener;
  }

  /**
   * Takes one of {@link #NAMES}, or {@code hunch} with settings, each after a colon: a value of
   * {@code hunch.atomic}, or a pair as in {@code hunch:norec:isolation=strong}.
   *
   * @throws IllegalArgumentException for an unknown name or a bad setting
   */
  public static Rival named(String name) {
    return switch (name) {
      case "scala-ref" -> new Rival(name, Kind.OTHER_STM, ScalaRefBank::new);
      case "scala-array" -> new Rival(name, Kind.OTHER_STM, ScalaArrayBank::new);
      case "multiverse" -> new Rival(name, Kind.OTHER_STM, MultiverseBank::new);
      case "clojure" -> new Rival(name, Kind.OTHER_STM, ClojureBank::new);
      case "lock" -> new Rival(name, Kind.LOCK, LockBank::new);
      default -> hunch(name);
    };
  }

  public String name() {
    return name;
  }

  public Kind kind() {
    return kind;
  }

  Bank open(int accounts) {
    return opener.apply(accounts);
  }

  private static Rival hunch(String name) {
    String[] parts = name.split(":", -1);
    if (!parts[0].equals("hunch")) {
      throw new IllegalArgumentException(
          "there is no rival '" + name + "'; choose from " + String.join(", ", NAMES));
    }
    Hunch.Builder settings = Hunch.builder();
    for (int i = 1; i < parts.length; i++) {
      String[] pair = (parts[i].contains("=") ? parts[i] : "atomic=" + parts[i]).split("=", 2);
      settings.option("hunch." + pair[0], pair[1]);
    }
    // Only a build checks the system properties.
    settings.build().close();
    return new Rival(name, Kind.HUNCH, accounts -> new HunchBank(settings, accounts));
  }
}
