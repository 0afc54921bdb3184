package dev.hunch.bench.transactions.stamp.ssca2;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.util.MathArrays;

/**
 * The input: edges sorted by source and then by target, so that parallel ones are neighbours. An
 * edge's index stands for its weight, at which kernel 1 never looks. Immutable.
 */
final class EdgeList {
  private static final int SEED = 1;
  private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

  final int vertices;

  /** The number of edges when parallel ones count as one. */
  final int arcs;

  final int[] sources;
  final int[] targets;

  private EdgeList(int vertices, int arcs, int[] sources, int[] targets) {
    this.vertices = vertices;
    this.arcs = arcs;
    this.sources = sources;
    this.targets = targets;
  }

  /** Makes cliques of random sizes, links them, and numbers the vertices at random. */
  static EdgeList generate(int scale, double betweenCliques, double oneWay, int parallelEdges) {
    var random = new SplittableRandom(SEED);
    int vertices = 1 << scale;
    int[] names = IntStream.range(0, vertices).toArray();
    MathArrays.shuffle(names, new MersenneTwister(SEED));
    LongStream.Builder arcs = LongStream.builder();
    for (int first = 0, end; first < vertices; first = end) {
      end = Math.min(vertices, first + 1 + random.nextInt(1 << (scale / 3)));
      for (int v = first; v < end; v++) {
        for (int fellow = first; fellow < v; fellow++) {
          boolean both = random.nextDouble() >= oneWay;
          boolean forwards = random.nextBoolean();
          if (both || forwards) {
            arcs.add(arc(names[v], names[fellow]));
          }
          if (both || !forwards) {
            arcs.add(arc(names[fellow], names[v]));
          }
        }
        // A link twice as long is half as likely.
        for (int distance = 1; distance < vertices; distance *= 2) {
          for (int sign = -1; sign <= 1; sign += 2) {
            int other = Math.floorMod(v + sign * distance, vertices);
            if ((other < first || other >= end)
                && random.nextDouble() < betweenCliques / distance) {
              arcs.add(arc(names[v], names[other]));
            }
          }
        }
      }
    }
    return multiply(vertices, arcs.build().toArray(), parallelEdges);
  }

  int size() {
    return sources.length;
  }

  /** The first edge whose source is {@code vertex} or a later one. */
  int firstFrom(int vertex) {
    int low = 0;
    for (int high = size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (sources[middle] < vertex) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Whether {@code edge} is the first of its parallel edges. */
  boolean startsArc(int edge) {
    return edge == 0 || targets[edge] != targets[edge - 1] || sources[edge] != sources[edge - 1];
  }

  private static long arc(int source, int target) {
    return (long) source << Integer.SIZE | target;
  }

  /** Gives each distinct arc from one to {@code most} edges. */
  private static EdgeList multiply(int vertices, long[] arcs, int most) {
    Arrays.parallelSort(arcs);
    var random = new SplittableRandom(SEED + 1);
    byte[] copies = new byte[arcs.length];
    int distinct = 0;
    long total = 0;
    for (int i = 0; i < arcs.length; i++) {
      if (i == 0 || arcs[i] != arcs[i - 1]) {
        copies[i] = (byte) (1 + random.nextInt(most));
        distinct++;
        total += copies[i];
      }
    }
    if (total > LONGEST_ARRAY) {
      throw new IllegalArgumentException("-s and -p give %,d edges: too many".formatted(total));
    }
    int[] sources = new int[(int) total];
    int[] targets = new int[(int) total];
    for (int i = 0, edge = 0; i < arcs.length; edge += copies[i++]) {
      Arrays.fill(sources, edge, edge + copies[i], (int) (arcs[i] >>> Integer.SIZE));
      Arrays.fill(targets, edge, edge + copies[i], (int) arcs[i]);
    }
    return new EdgeList(vertices, distinct, sources, targets);
  }
}
