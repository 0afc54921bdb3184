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
 * @param millis the start time, which may be too early but is never much too late
 * @param options the JVM's options, which may include the program's own arguments
 */
record Launch(long millis, List<String> options) {
  static final Launch OF_JVM =
      ModuleLayer.boot().findModule("java.management").isPresent() ? Managed.read() : ofProcess();

  /** A separate class, since a runtime without {@code java.management} cannot link it. */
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

  /**
   * The milliseconds of the boot time. On Linux the JDK derives a process's start from the boot
   * time in whole seconds, and so drops them.
   */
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
