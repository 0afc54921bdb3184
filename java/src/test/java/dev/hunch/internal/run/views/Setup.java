package dev.hunch.internal.run.views;

import dev.hunch.Hunch;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Views, with or without the specialiser, set up to speculate from the first iteration. */
public record Setup(boolean specialised) {
  static Stream<Setup> all() {
    return Stream.of(new Setup(true), new Setup(false));
  }

  /** An instance behind the public API. */
  public Hunch hunch(int threads, int chunk) {
    Hunch.Builder builder = Hunch.builder();
    options(threads, chunk).forEach(builder::option);
    return builder.build();
  }

  Map<String, String> options(int threads, int chunk) {
    Map<String, String> options = new HashMap<>();
    options.put("hunch.threads", Integer.toString(threads));
    options.put("hunch.chunk", Integer.toString(chunk));
    options.put("hunch.governor", "off");
    options.put("hunch.specialize", specialised ? "on" : "off");
    // The bodies of tests signal each other through latches.
    options.put("hunch.side-effects", "trust");
    return options;
  }
}
