package dev.hunch.testing;

import dev.hunch.Hunch;
import dev.hunch.internal.settings.ProtocolName;
import dev.hunch.internal.settings.Settings;
import java.util.Arrays;
import java.util.List;

/** Instances for tests. */
public final class Hunches {
  /** Iterations per chunk in {@link #eager}. */
  public static final int CHUNK = 16;

  private Hunches() {}

  /** Every value of {@code hunch.protocol}. */
  public static List<String> protocols() {
    return Arrays.stream(ProtocolName.values()).map(Settings::spell).toList();
  }

  /** Speculates even in a small loop. */
  public static Hunch.Builder eager() {
    return Hunch.builder()
        .threads(3)
        .option("hunch.governor", "off")
        .option("hunch.chunk", Integer.toString(CHUNK));
  }

  /** Like {@link #eager}, but tracks only Hunch arrays, through their accessors. */
  public static Hunch.Builder throughViews() {
    return eager().option("hunch.specialize", "off");
  }
}
