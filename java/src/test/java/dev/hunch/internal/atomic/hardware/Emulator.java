package dev.hunch.internal.atomic.hardware;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BOOLEAN;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.hunch.testing.NativeBuild;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.SymbolLookup;
import java.nio.file.Path;

/** Drives the emulator of {@code native/test}, whose header says what each call does. */
@SuppressWarnings("restricted")
public final class Emulator {
  // Abort statuses.
  public static final int NO_REASON = 0;
  public static final int CONFLICT = 0b110;
  public static final int CAPACITY = 0b1000;
  public static final int LOCK_HELD = Outcome.LOCK.code << 24 | 1;

  // Features.
  public static final long RTM = 1L << 11;
  public static final long RTM_ALWAYS_ABORT = 1L << 43;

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

  /** Once for a JVM, before the module is loaded. Skips the test where that cannot be done. */
  public static Emulator start() {
    Emulator emulator = new Emulator(NativeBuild.require("librtm_emulator.so"));
    assumeTrue(
        (Boolean) call(emulator.symbols, "emulator_start", FunctionDescriptor.of(JAVA_BOOLEAN)),
        "RTM instructions cannot be emulated here");
    return emulator;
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
