package dev.hunch.internal.rewrite.read;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.RuntimeMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * When and how the JVM was started.
 *
 * @param millis never much later than the truth
 * @param options may also hold the program's own arguments
 */
record Launch(long millis, List<String> options) {
  static final Launch OF_JVM =
      ModuleLayer.boot().findModule("java.management").isPresent() ? Managed.read() : ofProcess();

  /** A class of its own, since a runtime without the module cannot link it. */
  private static final class Managed {
    static Launch read() {
      RuntimeMXBean jvm = ManagementFactory.getRuntimeMXBean();
      return new Launch(jvm.getStartTime(), jvm.getInputArguments());
    }
  }

  private static Launch ofProcess() {
    ProcessHandle.Info process = ProcessHandle.current().info();
    List<String> options = new ArrayList<>(List.of(process.arguments().orElse(new String[0])));
    for (String variable : List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")) {
      options.addAll(List.of(System.getenv().getOrDefault(variable, "").split("\\s+")));
    }
    long millis = process.startInstant().orElse(Instant.EPOCH).toEpochMilli();
    return new Launch(millis + millisOfBoot(), options);
  }

  /** On Linux the JDK counts from the boot time, which it has only in whole seconds. */
  private static long millisOfBoot() {
    try {
      String uptime = Files.readString(Path.of("/proc/uptime"));
      double seconds = Double.parseDouble(uptime.substring(0, uptime.indexOf(' ')));
      return (System.currentTimeMillis() - (long) (1000 * seconds)) % 1000;
    } catch (IOException notLinux) {
      return 0;
    }
  }
}
