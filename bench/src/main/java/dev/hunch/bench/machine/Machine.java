package dev.hunch.bench.machine;

import static java.util.stream.Collectors.joining;

import com.sun.management.OperatingSystemMXBean;
import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.settings.Choice;
import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The hardware and the JVM that the figures come from. */
public record Machine(
    String processor,
    int processors,
    long memoryBytes,
    String system,
    String jvm,
    long heapBytes,
    String collectors,
    List<String> jvmOptions,
    String simd) {
  /**
   * The only JVM options that a report lists. Reports get published, and other options, such as a
   * proxy's, may hold a password.
   */
  private static final Pattern AFFECTS_SPEED = Pattern.compile("-X|-Dhunch\\.|--add-modules");

  public static Machine current() {
    return new Machine(
        processorModel().orElse("unknown model"),
        Runtime.getRuntime().availableProcessors(),
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize(),
        properties("os.name", "os.version", "os.arch"),
        properties("java.vendor", "java.vm.name", "java.runtime.version"),
        Runtime.getRuntime().maxMemory(),
        ManagementFactory.getGarbageCollectorMXBeans().stream()
            .map(GarbageCollectorMXBean::getName)
            .collect(joining(", ")),
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
            .filter(option -> AFFECTS_SPEED.matcher(option).lookingAt())
            .toList(),
        simdStatus());
  }

  /** Returns "on", or "off" with the reason. */
  static String simdStatus() {
    String setting = System.getProperty("hunch.simd", "auto").strip().toUpperCase(Locale.ROOT);
    return new Simd(Choice.valueOf(setting)).whyScalar().map(why -> "off: " + why).orElse("on");
  }

  private static String properties(String... keys) {
    return Stream.of(keys).map(System::getProperty).collect(joining(" "));
  }

  private static Optional<String> processorModel() {
    try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
      return lines
          .filter(line -> line.startsWith("model name"))
          .map(line -> line.substring(line.indexOf(':') + 1).strip())
          .findFirst();
    } catch (IOException _) {
      return Optional.empty();
    }
  }
}
