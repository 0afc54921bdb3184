package dev.hunch.internal.atomic;

import dev.hunch.Hunch;
import dev.hunch.internal.settings.AtomicSettings.AlgorithmName;
import dev.hunch.testing.Hunches;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** A value of {@code hunch.atomic}, with or without the specialiser. */
record AtomicSetup(AlgorithmName algorithm, boolean specialised) {
  static Stream<AtomicSetup> all() {
    return Arrays.stream(AlgorithmName.values())
        .flatMap(name -> Stream.of(new AtomicSetup(name, true), new AtomicSetup(name, false)));
  }

  static Stream<AtomicSetup> algorithms() {
    return all().filter(AtomicSetup::specialised);
  }

  /** Loops are shared, and run ahead, from their first iteration. */
  Hunch.Builder builder() {
    Hunch.Builder builder = Hunches.eager();
    options().forEach(builder::option);
    return builder;
  }

  Map<String, String> options() {
    Map<String, String> options = new HashMap<>();
    options.put("hunch.atomic", algorithm.name().replace('_', '-'));
    options.put("hunch.specialize", specialised ? "on" : "off");
    // The bodies of tests record what they see.
    options.put("hunch.side-effects", "trust");
    return options;
  }

  /** A setup whose blocks cannot run together with this one's. */
  AtomicSetup rival() {
    return new AtomicSetup(
        algorithm == AlgorithmName.TL2 ? AlgorithmName.NOREC : AlgorithmName.TL2, false);
  }

  boolean isEager() {
    return algorithm == AlgorithmName.TL2_EAGER || algorithm == AlgorithmName.SIGNATURE_EAGER;
  }
}
