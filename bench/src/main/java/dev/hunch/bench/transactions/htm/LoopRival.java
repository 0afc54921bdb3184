package dev.hunch.bench.transactions.htm;

import dev.hunch.Hunch;
import dev.hunch.bench.transactions.bank.Hardware;
import dev.hunch.bench.transactions.bank.Rival;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link ConflictLoop} in hardware transactions, in software, or as a plain {@code for}
 * loop.
 *
 * @param htm the value of {@code hunch.htm}, or null for the plain loop
 */
record LoopRival(@Nullable String htm) implements Rival {
  static final List<LoopRival> ALL =
      List.of(new LoopRival("body"), new LoopRival("off"), new LoopRival(null));

  static LoopRival named(String name) {
    return ALL.stream()
        .filter(rival -> rival.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "there is no engine '%s'; choose from %s"
                        .formatted(
                            name, String.join(", ", ALL.stream().map(LoopRival::name).toList()))));
  }

  /** The governor is off, or it would run the plain loop wherever that is faster. */
  Optional<Hunch.Builder> settings() {
    return Optional.ofNullable(htm)
        .map(use -> Hunch.builder().option("hunch.htm", use).option("hunch.governor", "off"));
  }

  @Override
  public String name() {
    return htm == null ? "plain" : "forEach:htm=" + htm;
  }

  @Override
  public Optional<Hardware> hardware() {
    return settings().map(Hardware::of);
  }

  @Override
  public boolean requiresHardware() {
    return "body".equals(htm);
  }

  @Override
  public boolean warmsSlowly() {
    return htm != null;
  }
}
