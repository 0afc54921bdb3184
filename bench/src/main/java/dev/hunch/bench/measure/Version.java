package dev.hunch.bench.measure;

import dev.hunch.Report;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** One way to write a loop, and all the memory that the loop writes. */
public final class Version {
  private final Supplier<Optional<Report>> loop;
  private final List<Output> outputs;

  private Version(Supplier<Optional<Report>> loop, Output... outputs) {
    if (outputs.length == 0) {
      throw new IllegalArgumentException("a loop without outputs cannot be compared");
    }
    this.loop = loop;
    this.outputs = List.of(outputs);
  }

  public static Version of(Runnable loop, Output... outputs) {
    return new Version(
        () -> {
          loop.run();
          return Optional.empty();
        },
        outputs);
  }

  public static Version ofHunch(Supplier<Report> loop, Output... outputs) {
    return new Version(() -> Optional.of(loop.get()), outputs);
  }

  /** Restores the outputs, so that every run does the same work and no result is left over. */
  public void reset() {
    outputs.forEach(Output::reset);
  }

  /** Runs the loop once, and returns its report if it is Hunch's. */
  public Optional<Report> run() {
    return loop.get();
  }

  Optional<String> differenceFrom(Version expected) {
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
