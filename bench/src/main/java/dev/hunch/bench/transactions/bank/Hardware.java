package dev.hunch.bench.transactions.bank;

import dev.hunch.Hunch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Whether Hunch uses hardware transactions on this machine under some settings, and why. */
public record Hardware(boolean used, String reason) {
  public static Hardware of(Hunch.Builder settings) {
    try (Hunch hunch = settings.build()) {
      return new Hardware(hunch.usesHardware(), hunch.hardwareReason());
    }
  }

  /**
   * Asks the kernel, whose answer an emulator in this process cannot change. Hunch has hardware
   * transactions on Linux only.
   */
  public static boolean processorHasRtm() {
    try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
      return lines.anyMatch(
          line -> line.startsWith("flags") && List.of(line.split(" ", -1)).contains("rtm"));
    } catch (IOException _) {
      return false;
    }
  }

  /**
   * Says why a measurement would mislead: it would time an emulator, or time software in a row that
   * requires hardware.
   */
  Optional<String> whyMisleading(boolean required, boolean processorHasRtm) {
    if (used && !processorHasRtm) {
      return Optional.of("the kernel lists no RTM for this processor, so it would be emulated");
    }
    return required && !used ? Optional.of(reason) : Optional.empty();
  }
}
