package dev.hunch.internal.atomic.hardware;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.hunch.internal.atomic.hardware.jextract.hunch_rtm_h;
import dev.hunch.internal.attempt.Driver;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Loads the native module, once for the JVM, and asks it about the processor. */
final class NativeModule {
  private static final String FILE = "libhunch_rtm.so";
  private static final String RESOURCE = "linux-x86_64/" + FILE;
  private static final String FROM_JAR = "the jar";
  private static final byte[] ELF_MAGIC = {0x7F, 'E', 'L', 'F'};

  /** Where the loaded copy came from, or null. Guarded by the class's lock. */
  private static @Nullable String origin;

  private NativeModule() {}

  /** Returns once transactions can run. Loads the jar's copy unless one is {@code installed}. */
  static synchronized void requireUsable(@Nullable Path installed) throws Unavailable {
    requirePlatform();
    requireNativeAccess();
    String wanted = installed == null ? FROM_JAR : installed.toString();
    if (origin == null) {
      if (installed == null) {
        loadFromJar();
      } else {
        loadInstalled(installed);
      }
      origin = wanted;
    } else if (installed != null && !origin.equals(wanted)) {
      throw new Unavailable(
          "hunch.htm-library is %s, but this JVM has already loaded the module from %s"
              .formatted(wanted, origin));
    }
    requireSupport();
  }

  private static void requirePlatform() throws Unavailable {
    String platform = System.getProperty("os.name") + " on " + System.getProperty("os.arch");
    if (!platform.equals("Linux on amd64")) {
      throw new Unavailable("the native module is for Linux on x86-64, and this is " + platform);
    }
  }

  /** Without native access the JVM would print a warning, or refuse. */
  private static void requireNativeAccess() throws Unavailable {
    Module module = NativeModule.class.getModule();
    if (!module.isNativeAccessEnabled()) {
      throw new Unavailable(
          "native access is not enabled; start the JVM with --enable-native-access="
              + (module.isNamed() ? module.getName() : "ALL-UNNAMED"));
    }
  }

  private static void requireSupport() throws Unavailable {
    int support = hunch_rtm_h.hunch_rtm_support();
    if (support == hunch_rtm_h.HUNCH_RTM_ABSENT()) {
      throw new Unavailable("this processor has no RTM");
    }
    if (support == hunch_rtm_h.HUNCH_RTM_DISABLED()) {
      throw new Unavailable("this processor's microcode aborts every RTM transaction");
    }
    if (support != hunch_rtm_h.HUNCH_RTM_USABLE()) {
      throw new Unavailable("this processor offers RTM, but even empty transactions abort");
    }
  }

  /**
   * Extracts the module to a new directory that only this user can enter, so that nobody can swap
   * the file.
   */
  private static void loadFromJar() throws Unavailable {
    try (InputStream bytes = NativeModule.class.getResourceAsStream(RESOURCE)) {
      if (bytes == null) {
        throw new Unavailable(
            "this jar has no native module; build it where CMake and a C compiler are installed,"
                + " or set hunch.htm-library");
      }
      Path directory = Files.createTempDirectory("hunch-").toAbsolutePath();
      Path file = directory.resolve(FILE);
      try {
        Files.copy(bytes, file);
        System.load(file.toString());
      } finally {
        // A library stays mapped without its file, and one that is left behind does no harm.
        var _ = file.toFile().delete();
        var _ = directory.toFile().delete();
      }
    } catch (IOException | UnsatisfiedLinkError e) {
      throw new Unavailable(
          ("the native module cannot be run from %s (%s); set java.io.tmpdir to a directory that"
                  + " is writable and not noexec, or set hunch.htm-library")
              .formatted(System.getProperty("java.io.tmpdir"), e));
    }
  }

  private static void loadInstalled(Path file) throws Unavailable {
    String problem;
    try {
      problem = whyNotOurs(file);
      if (problem == null) {
        System.load(file.toString());
        return;
      }
    } catch (IOException | IllegalArgumentException | UnsatisfiedLinkError e) {
      problem = "cannot be loaded (" + e + ")";
    }
    throw new Unavailable("hunch.htm-library is " + file + ", which " + problem);
  }

  /**
   * Why a file is not this version's module, or null. Checked before {@link System#load}, which
   * cannot be undone.
   */
  private static @Nullable String whyNotOurs(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return "is not a file";
    }
    // The JVM prints a warning about any other kind of file.
    try (InputStream bytes = Files.newInputStream(file)) {
      if (!Arrays.equals(bytes.readNBytes(ELF_MAGIC.length), ELF_MAGIC)) {
        return "is not a shared library";
      }
    }
    try (Arena arena = Arena.ofConfined()) {
      var version = SymbolLookup.libraryLookup(file, arena).find("hunch_rtm_version");
      return version.isPresent() && call(version.get()) == hunch_rtm_h.HUNCH_RTM_VERSION()
          ? null
          : "is not the " + FILE + " of this version of Hunch";
    }
  }

  private static int call(MemorySegment function) {
    try {
      return (int)
          Linker.nativeLinker()
              .downcallHandle(function, FunctionDescriptor.of(JAVA_INT))
              .invokeExact();
    } catch (Throwable thrown) {
      throw Driver.unwrapped(thrown);
    }
  }
}
