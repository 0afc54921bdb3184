package dev.hunch.bench.machine;

import dev.hunch.Hunch;
import dev.hunch.bench.cli.BenchCommand;
import dev.hunch.bench.cli.HelpOption;
import dev.hunch.bench.cli.Page;
import dev.hunch.bench.transactions.bank.Hardware;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Prints what Hunch can use on this machine, why it cannot use the rest, and its settings. */
@Command(
    name = "info",
    description =
        "Show the JVM, the processors, whether SIMD and hardware transactions work, and the"
            + " settings in force.")
public final class InfoCommand extends BenchCommand {
  @Mixin HelpOption help = new HelpOption();

  @Override
  public Integer call() {
    refuseMainOptions("info takes no options before its name; use -Dhunch.NAME=VALUE");
    try {
      print(page());
      return 0;
    } catch (IllegalArgumentException | IllegalStateException e) {
      throw refusal(e);
    }
  }

  private static Page page() {
    // This builds a Hunch before SIMD is checked, because Hunch has the better message for a bad
    // hunch.simd.
    Map<String, String> modes = modes();
    var page = new Page();
    page.line(
        "JVM: %s %s, %s"
            .formatted(
                System.getProperty("java.vm.name"),
                Runtime.version(),
                System.getProperty("java.vendor")));
    page.line(
        "Processors: %d, %s %s, %s"
            .formatted(
                Runtime.getRuntime().availableProcessors(),
                System.getProperty("os.name"),
                System.getProperty("os.arch"),
                Hardware.processorHasRtm() ? "with RTM" : "no RTM listed by the kernel"));
    page.line("SIMD: " + Machine.simdStatus());
    page.notes("Hardware transactions", modes);
    page.paragraph(settings());
    return page;
  }

  /** Parses {@code Hunch[hunch.threads=2, hunch.protocol=auto, ...]}. */
  private static List<String> settings() {
    try (Hunch hunch = Hunch.builder().build()) {
      String all = hunch.toString();
      List<String> lines = new ArrayList<>(List.of("Settings:"));
      for (String setting :
          all.substring(all.indexOf('[') + 1, all.length() - 1).split(", (?=hunch\\.)", -1)) {
        lines.add("  " + setting);
      }
      return lines;
    }
  }

  private static Map<String, String> modes() {
    Map<String, String> reasons = new LinkedHashMap<>();
    reasons.put("as configured", Hardware.of(Hunch.builder()).reason());
    for (String mode : List.of("auto", "commit", "body")) {
      for (String binding : List.of("jni", "ffi")) {
        reasons.put("htm=%s, htm-binding=%s".formatted(mode, binding), reason(mode, binding));
      }
    }
    return reasons;
  }

  /** If Hunch refuses the pair of settings, its message is the reason. */
  private static String reason(String mode, String binding) {
    try {
      return Hardware.of(
              Hunch.builder().option("hunch.htm", mode).option("hunch.htm-binding", binding))
          .reason();
    } catch (IllegalArgumentException refused) {
      return String.valueOf(refused.getMessage());
    }
  }
}
