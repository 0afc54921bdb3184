package dev.hunch.bench.transactions.stamp.kmeans;

import dev.hunch.Hunch;
import dev.hunch.bench.cli.Bounds;
import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.input.Features;
import dev.hunch.bench.transactions.stamp.Application;
import dev.hunch.bench.transactions.stamp.Flags;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Clusters points, once for each number of clusters in a range. */
@Command(
    name = "kmeans",
    description = "Groups points into clusters around their nearest centres.",
    footer =
        "%nA text file has a line for each point: its number, then its features, between blanks or"
            + " commas. A binary file has the counts of points and features, then the features as"
            + " floats, all of 32 bits and little-endian. In a generated name, n, d and c are the"
            + " numbers of points, features and centres.")
public final class KMeans implements Application {
  @Option(
      names = "-i",
      paramLabel = "FILE",
      description = "The points, or a name such as random-n2048-d16-c16 to generate them.")
  private @Nullable Path file;

  @Option(names = "-b", description = "The file is binary.")
  private boolean binary;

  @Option(names = "-m", paramLabel = "N", description = "The most clusters (default: 13).")
  private int mostClusters = 13;

  @Option(names = "-n", paramLabel = "N", description = "The fewest clusters (default: 4).")
  private int fewestClusters = 4;

  @Option(
      names = "-t",
      paramLabel = "SHARE",
      description = "Stop when at most this share of the points moves (default: 0.001).")
  private double threshold = 0.001;

  @Option(names = "-z", description = "Do not turn the features into z-scores.")
  private boolean raw;

  @Option(
      names = "--reductions",
      description = "Add to the sums with reductions, as ReduxSTM does, not by a read and a write.")
  private boolean reduces;

  @Override
  public SequencedMap<String, String> configurations() {
    SequencedMap<String, String> flags = new LinkedHashMap<>();
    flags.put("kmeans-high", "-m15 -n15 -t0.05 -i random-n2048-d16-c16");
    flags.put("kmeans-high+", "-m15 -n15 -t0.05 -i random-n16384-d24-c16");
    flags.put("kmeans-high++", "-m15 -n15 -t0.00001 -i random-n65536-d32-c16");
    flags.put("kmeans-low", "-m40 -n40 -t0.05 -i random-n2048-d16-c16");
    flags.put("kmeans-low+", "-m40 -n40 -t0.05 -i random-n16384-d24-c16");
    flags.put("kmeans-low++", "-m40 -n40 -t0.00001 -i random-n65536-d32-c16");
    return flags;
  }

  @Override
  public Problem load() throws BadFileException {
    Flags.requireShare("-t", threshold);
    if (file == null) {
      throw new IllegalArgumentException("kmeans needs -i FILE, or a configuration: kmeans-low");
    }
    Optional<int[]> sizes = binary ? Optional.empty() : Flags.sizesToGenerate(file, "ndc");
    float[][] points;
    if (sizes.isPresent()) {
      points = Samples.generate(sizes.get()[0], sizes.get()[1], sizes.get()[2]);
    } else {
      points = binary ? Features.readBinary(file) : Features.readText(file);
    }
    Bounds.require("-m", mostClusters, 1, points.length);
    Bounds.require("-n", fewestClusters, 1, mostClusters);
    if (!raw) {
      Samples.standardise(points);
    }
    String input =
        "%,d points of %d features, %s%s"
            .formatted(
                points.length,
                points[0].length,
                sizes.isPresent() ? "generated" : file,
                reduces ? "; with reductions" : "");
    return new KMeansProblem(input, points, fewestClusters, mostClusters, threshold, reduces);
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record KMeansProblem(
      String input, float[][] points, int fewest, int most, double threshold, boolean reduces)
      implements Problem {
    @Override
    public Run sequential() {
      return run(PlainPasses::converge);
    }

    @Override
    public Run transactional(Hunch hunch, int threads, Arena arena) {
      return run(new TxPasses(hunch, threads, arena, most, points[0].length, reduces)::converge);
    }

    private Run run(Consumer<Clustering> converge) {
      List<Clustering> clusterings =
          IntStream.rangeClosed(fewest, most)
              .mapToObj(clusters -> new Clustering(points, clusters, threshold))
              .toList();
      return Run.of(
          () -> clusterings.forEach(converge),
          () -> clusterings.stream().map(ClusteringCheck::check).toList().getLast());
    }
  }
}
