package dev.hunch.bench.loops;

import dev.hunch.Report;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** One way to run a workload's loop, together with all the memory that it writes. */
public final class Version {
  private final Consumer<Consumer<Report>> loop;
  private final List<Output> outputs;

  private Version(Consumer<Consumer<Report>> loop, Output... outputs) {
    if (outputs.length == 0) {
      throw new IllegalArgumentException("a loop without outputs cannot be compared");
    }
    this.loop = loop;
    this.outputs = List.of(outputs);
  }

  public static Version of(Runnable loop, Output... outputs) {
    return new Version(_ -> loop.run(), outputs);
  }

  public static Version ofHunch(Supplier<Report> loop, Output... outputs) {
    return new Version(reports -> reports.accept(loop.get()), outputs);
  }

  /** Returns a version that runs several Hunch loops. It must pass on the report of each. */
  public static Version ofHunchLoops(Consumer<Consumer<Report>> loops, Output... outputs) {
    return new Version(loops, outputs);
  }

  /** Restores the outputs, so that every run does the same work and no result is left over. */
  public void reset() {
    outputs.forEach(Output::reset);
  }

  public void run() {
    run(_ -> {});
  }

  /** Runs once, and passes on the report of each loop that went through Hunch. */
  public void run(Consumer<Report> reports) {
    loop.accept(reports);
  }

  /** Describes the first element of any output that differs. */
  public Optional<String> differenceFrom(Version expected) {
    if (outputs.size() != expected.outputs.size()) {
      return Optional.of(
          "it has %d outputs, not %d".formatted(outputs.size(), expected.outputs.size()));
    }
    for (int i = 0; i < outputs.size(); i++) {
      Optional<String> difference = outputs.get(i).differenceFrom(expected.outputs.get(i));
      if (difference.isPresent()) {
        return Optional.of("in output " + (i + 1) + ", " + difference.get());
      }
    }
    return Optional.empty();
  }
}
