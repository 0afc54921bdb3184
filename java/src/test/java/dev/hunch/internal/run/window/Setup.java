package dev.hunch.internal.run.window;

import dev.hunch.Hunch;
import dev.hunch.internal.settings.ProtocolName;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** A protocol, with or without the specialiser, set up to speculate from the first iteration. */
public record Setup(ProtocolName protocol, boolean specialised) {
  static Stream<Setup> all() {
    return Arrays.stream(ProtocolName.values())
        .filter(protocol -> protocol == ProtocolName.AUTO || protocol.needsViews())
        .flatMap(protocol -> Stream.of(new Setup(protocol, true), new Setup(protocol, false)));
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
    options.put("hunch.protocol", protocol.name().toLowerCase(Locale.ROOT).replace('_', '-'));
    options.put("hunch.specialize", specialised ? "on" : "off");
    // Staged bodies signal each other through latches.
    options.put("hunch.side-effects", "trust");
    return options;
  }

  /** Whether the protocol validates by value, and so squashes only for a real difference. */
  boolean comparesValues() {
    return protocol == ProtocolName.AUTO || protocol == ProtocolName.PAGE_TABLE;
  }
}
