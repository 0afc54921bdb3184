package dev.hunch.programs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Report;
import dev.hunch.programs.Program.Form;
import dev.hunch.programs.Program.Use;
import dev.hunch.testing.Hunches;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Counts what the runs did, since equal results prove nothing if no run speculated. */
final class Coverage {
  private final Map<String, Integer> runs = new TreeMap<>();

  /** A run that threw has no report. */
  void count(Map<String, String> options, Program program, Report report) {
    add(report == null ? "threw" : "returned");
    if (report == null) {
      return;
    }
    String protocol = options.get("hunch.protocol");
    if (report.squashes() > 0) {
      add("squashed under " + protocol);
    }
    if (report.speculativeIterations() > 0) {
      add("ran ahead under " + protocol);
      add("ran ahead in " + program.form());
      add(
          report.reason().contains("not specialised")
              ? "ran ahead plain"
              : "ran ahead specialised");
      if (hasAtomicBlock(program.steps())) {
        add("ran ahead with an atomic block");
      }
      program.stores().stream().map(s -> "ran ahead on " + s.use()).distinct().forEach(this::add);
    }
    if (options.get("hunch.specialize").equals("on")) {
      assertThat(report.reason()).doesNotContain("not specialised");
    }
  }

  void assertThorough() {
    assertThat(runs).containsKeys("threw", "ran ahead plain", "ran ahead specialised");
    assertThat(runs).containsKey("ran ahead with an atomic block");
    for (String protocol : Hunches.protocols()) {
      assertThat(runs).containsKeys("ran ahead under " + protocol, "squashed under " + protocol);
    }
    for (Form form : Form.values()) {
      assertThat(runs).containsKey("ran ahead in " + form);
    }
    for (Use use : Use.values()) {
      assertThat(runs).containsKey("ran ahead on " + use);
    }
    assertThat(runs.get("ran ahead plain") + runs.get("ran ahead specialised"))
        .as("runs that kept speculative work, of %s", runs)
        .isGreaterThan(runs.get("returned") / 4);
  }

  private static boolean hasAtomicBlock(List<Step> steps) {
    return steps.stream().anyMatch(s -> s.verb() == Step.Verb.ATOMIC || hasAtomicBlock(s.inner()));
  }

  private void add(String event) {
    runs.merge(event, 1, Integer::sum);
  }

  @Override
  public String toString() {
    return "runs: " + runs;
  }
}
