package dev.hunch.internal.atomic;

import dev.hunch.Hunch;
import java.util.Map;
import java.util.stream.Stream;

/** Values of {@code hunch.htm} and {@code hunch.htm-binding}. The FFI ones are also specialised. */
record HybridSetup(String use, String binding) {
  static final String ALL = "dev.hunch.internal.atomic.HybridSetup#all";
  static final String COMMITS = "dev.hunch.internal.atomic.HybridSetup#commits";
  static final HybridSetup SOFTWARE = new HybridSetup("off", "auto");

  static Stream<HybridSetup> all() {
    return Stream.of("commit", "body")
        .flatMap(use -> Stream.of(new HybridSetup(use, "ffi"), new HybridSetup(use, "jni")));
  }

  static Stream<HybridSetup> commits() {
    return all().filter(setup -> !setup.runsBodies());
  }

  boolean runsBodies() {
    return use.equals("body");
  }

  Map<String, String> options() {
    return Map.of(
        "hunch.htm",
        use,
        "hunch.htm-binding",
        binding,
        "hunch.specialize",
        binding.equals("ffi") ? "on" : "off",
        "hunch.side-effects",
        "trust");
  }

  Hunch open(int threads) {
    Hunch.Builder builder = Hunch.builder().threads(threads).option("hunch.governor", "off");
    options().forEach(builder::option);
    return builder.build();
  }
}
