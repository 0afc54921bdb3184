package dev.hunch.internal.atomic.hardware;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.testing.NativeBuild;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.SymbolLookup;
import java.nio.file.Files;
import java.nio.file.Path;

/** Drives the emulator of {@code native/test}, whose header says what each call does. */
@SuppressWarnings("restricted")
public final class Emulator {
  // Abort statuses.
  public static final int NO_REASON = 0;
  public static final int CONFLICT = 0b110;
  public static final int CONFLICT_FOR_GOOD = 0b100;
  public static final int CAPACITY = 0b1000;
  public static final int LOCK_HELD = Outcome.LOCK.code << 24 | 1;

  // Features.
  public static final long RTM = 1L << 11;
  public static final long RTM_ALWAYS_ABORT = 1L << 43;

  /** What single steps have found in a transaction. */
  public enum Finding {
    NOTHING,
    TOO_MANY_STEPS,
    SYSTEM_CALL,
    VZEROUPPER,
    JVM_CALL
  }

  private static final int RTLD_NOW_GLOBAL = 0x102;

  private final SymbolLookup symbols;

  private Emulator(Path file) {
    Arena arena = Arena.global();
    // Global, so that the module, when it is loaded, binds to the emulator's CPUID.
    var _ =
        call(
            Linker.nativeLinker().defaultLookup(),
            "dlopen",
            FunctionDescriptor.of(ADDRESS, ADDRESS, JAVA_INT),
            arena.allocateFrom(file.toString()),
            RTLD_NOW_GLOBAL);
    symbols = SymbolLookup.libraryLookup(file, arena);
  }

  /** Once for a JVM. It loads the trapping copy of the module, which later instances then use. */
  public static Emulator start() {
    Emulator emulator = new Emulator(NativeBuild.require("librtm_emulator.so"));
    var _ = call(emulator.symbols, "emulator_start", FunctionDescriptor.ofVoid());
    Path module = NativeBuild.require("trapping/libhunch_rtm.so");
    try (Hunch hunch = Hunch.builder().option("hunch.htm-library", module.toString()).build()) {
      assertThat(hunch.usesHardware()).as(hunch.hardwareReason()).isTrue();
    }
    assertThat(emulator.ask("emulator_transactions")).isPositive();
    return emulator;
  }

  /** From now on a transaction aborts at any {@link Finding}. Zero steps switches that off. */
  public void singleStep(long mostSteps) throws IOException {
    String[] jvm =
        Files.readAllLines(Path.of("/proc/self/maps")).stream()
            .filter(mapping -> mapping.contains(" r-xp ") && mapping.endsWith("/libjvm.so"))
            .findFirst()
            .orElseThrow()
            .split("[- ]", -1);
    var _ =
        call(
            symbols,
            "emulator_single_step",
            FunctionDescriptor.ofVoid(JAVA_LONG, JAVA_LONG, JAVA_LONG),
            mostSteps,
            Long.parseLong(jvm[0], 16),
            Long.parseLong(jvm[1], 16));
  }

  public Finding finding() {
    int code = (Integer) call(symbols, "emulator_finding", FunctionDescriptor.of(JAVA_INT));
    return Finding.values()[code];
  }

  public long steps() {
    return ask("emulator_steps");
  }

  private long ask(String function) {
    return (Long) call(symbols, function, FunctionDescriptor.of(JAVA_LONG));
  }

  public void offer(long features) {
    var _ = call(symbols, "emulator_offer", FunctionDescriptor.ofVoid(JAVA_LONG), features);
  }

  public void script(int status, int transactions) {
    FunctionDescriptor type = FunctionDescriptor.ofVoid(JAVA_INT, JAVA_INT);
    var _ = call(symbols, "emulator_script", type, status, transactions);
  }

  private static Object call(
      SymbolLookup symbols, String name, FunctionDescriptor type, Object... arguments) {
    try {
      return Linker.nativeLinker()
          .downcallHandle(symbols.findOrThrow(name), type)
          .invokeWithArguments(arguments);
    } catch (Throwable thrown) {
      throw new AssertionError(name, thrown);
    }
  }
}
