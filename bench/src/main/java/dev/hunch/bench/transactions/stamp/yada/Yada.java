package dev.hunch.bench.transactions.stamp.yada;

import dev.hunch.bench.cli.Bounds;
import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.input.Points;
import dev.hunch.bench.loops.geometry.Distribution;
import dev.hunch.bench.transactions.stamp.Application;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SequencedMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Refines a Delaunay mesh until no angle is too small. */
@Command(name = "yada", description = "Refines a Delaunay mesh by Ruppert's algorithm.")
public final class Yada implements Application {
  /** Beyond this angle, the order of work decides how far the mesh grows, or whether it stops. */
  private static final int MOST_DEGREES = 30;

  private static final int MOST_POINTS = 2_000_000;

  @Option(
      names = "-a",
      paramLabel = "DEGREES",
      description = "Least angle, up to 30 (default: 20).")
  private double degrees = 20;

  @Option(
      names = "-i",
      paramLabel = "PREFIX",
      description = "Reads Triangle's files PREFIX.node, PREFIX.ele and PREFIX.poly.")
  private @Nullable String prefix;

  @Option(
      names = "--points",
      paramLabel = "N",
      description = "Without -i, triangulates this many random points (default: 633).")
  private int points = 633;

  /** The counts are those of STAMP's inputs 633.2, ttimeu10000.2 and ttimeu100000.2. */
  @Override
  public SequencedMap<String, String> configurations() {
    var configurations = new LinkedHashMap<String, String>();
    configurations.put("yada", "-a20 --points 633");
    configurations.put("yada+", "-a10 --points 10000");
    configurations.put("yada++", "-a15 --points 100000");
    return configurations;
  }

  /**
   * As in STAMP, a block writes Java objects that are private to its thread (a cavity and a batch),
   * and the thread uses them after the block.
   */
  @Override
  public Map<String, String> settings() {
    return Map.of("hunch.side-effects", "trust");
  }

  @Override
  public Problem load() throws BadFileException {
    if (!(degrees >= 0 && degrees <= MOST_DEGREES)) {
      throw new IllegalArgumentException(
          "-a must be from 0 to " + MOST_DEGREES + " degrees, not " + degrees);
    }
    if (prefix != null) {
      return new MeshProblem(TriangleFiles.read(prefix), degrees, "from " + prefix);
    }
    Bounds.require("--points", points, 3, MOST_POINTS);
    Points drawn = Distribution.DISC.draw(points);
    return new MeshProblem(MeshBuilder.delaunay(drawn), degrees, "generated from " + drawn);
  }
}
