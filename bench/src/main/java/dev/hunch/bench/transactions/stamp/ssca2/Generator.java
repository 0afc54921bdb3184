package dev.hunch.bench.transactions.stamp.ssca2;

import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.random.MersenneTwister;

/**
 * Makes cliques of random sizes, links them, and numbers the vertices at random. It draws the same
 * random numbers as STAMP, for the same choices, and so makes STAMP's graph. Adding, dropping or
 * moving a draw gives another graph.
 */
final class Generator {
  private static final int SEED = 0;
  private static final int CHANCES = 1000;
  private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

  private final MersenneTwister random = new MersenneTwister(SEED);
  private final LongStream.Builder edges = LongStream.builder();
  private final int[] names;
  private final int mostParallel;
  private int count;

  private Generator(int vertices, int mostParallel) {
    this.mostParallel = mostParallel;
    names = IntStream.range(0, vertices).toArray();
  }

  static EdgeList generate(int scale, double betweenCliques, double oneWay, int mostParallel) {
    int vertices = 1 << scale;
    var generator = new Generator(vertices, mostParallel);
    generator.shuffleNames();
    int[] bounds = generator.cliqueBounds(1 << (scale / 3));
    for (int i = 1; i < bounds.length; i++) {
      generator.fillClique(bounds[i - 1], bounds[i] - bounds[i - 1], (float) oneWay);
    }
    for (int i = 1; i < bounds.length; i++) {
      generator.linkClique(bounds[i - 1], bounds[i], (float) betweenCliques);
    }
    return new EdgeList(vertices, generator.edges.build().toArray());
  }

  private void shuffleNames() {
    for (int v = 0; v < names.length; v++) {
      int other = v + below(names.length - v);
      int name = names[other];
      names[other] = names[v];
      names[v] = name;
    }
  }

  /** The first vertex of each clique, and then the number of vertices. */
  private int[] cliqueBounds(int largest) {
    // STAMP draws half as many sizes again as it expects to need.
    int draws = Math.ceilDiv(3 * names.length / 2, (largest + 1) / 2);
    IntStream.Builder bounds = IntStream.builder();
    for (int i = 0, first = 0; i < draws; i++) {
      if (first < names.length) {
        bounds.add(first);
      }
      first += 1 + below(largest);
    }
    return bounds.add(names.length).build().toArray();
  }

  /** Joins each pair once, in one direction or both, and then tries some more edges. */
  private void fillClique(int first, int size, float oneWay) {
    int[][] parallel = new int[size][size];
    for (int later = 1; later < size; later++) {
      for (int earlier = 0; earlier < later; earlier++) {
        float chance = chance();
        boolean both = chance >= oneWay;
        parallel[later][earlier] = both || chance >= 0.5f ? 1 : 0;
        parallel[earlier][later] = both || chance < 0.5f ? 1 : 0;
      }
    }
    for (int tries = size == 1 ? 0 : below(2 * size * mostParallel); tries > 0; tries--) {
      int source = below(size);
      int target = below(size);
      // If all pairs are one-way, as in the published configurations, no try succeeds.
      if (source != target && parallel[source][target] < mostParallel && chance() >= oneWay) {
        parallel[source][target]++;
      }
    }
    for (int source = 0; source < size; source++) {
      for (int target = 0; target < size; target++) {
        add(first + source, first + target, parallel[source][target]);
      }
    }
  }

  /** Links vertices to those of other cliques. A link twice as long is half as likely. */
  private void linkClique(int first, int end, float betweenCliques) {
    for (int v = first; v < end; v++) {
      for (int distance = 1; distance < names.length; distance *= 2) {
        for (int sign = 1; sign >= -1; sign -= 2) {
          int other = Math.floorMod(v + sign * distance, names.length);
          if (chance() <= betweenCliques / distance && (other < first || other >= end)) {
            add(v, other, 1 + below(mostParallel));
          }
        }
      }
    }
  }

  private void add(int source, int target, int copies) {
    if (copies > LONGEST_ARRAY - count) {
      throw new IllegalArgumentException("-s and -p give too many edges");
    }
    count += copies;
    for (int i = 0; i < copies; i++) {
      edges.add(EdgeList.edge(names[source], names[target]));
    }
  }

  /** From 0 to 0.999, in steps of 0.001. */
  private float chance() {
    return below(CHANCES) / (float) CHANCES;
  }

  private int below(int bound) {
    return Integer.remainderUnsigned(random.nextInt(), bound);
  }
}
