package dev.hunch.rewritten;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Memory of every kind for a body to work on. Two instances start with the same bits. */
final class Data {
  static final int N = 1000;
  static final int BINS = 8;
  static final int WIDTH = 4;

  /** Of many magnitudes, so that a sum in another order has other bits. */
  double[] x = doubles(N, 1);

  double[] y = doubles(N, 2);
  double[] sums = doubles(BINS, 3);

  /** For each iteration one of a few places, which it shares with many others. */
  final int[] bin = new SplittableRandom(4).ints(N, 0, BINS).toArray();

  /** For each iteration a place of its own, in random order. */
  final int[] place = shuffledIndices();

  /** The same, but that a rare iteration has the place of one shortly before it. */
  final int[] source = place.clone();

  final double[][] rows = new double[N][];
  final Node[] nodes = new Node[N];
  final Object[] objects = new Object[N];
  final MemorySegment segment = Arena.ofAuto().allocateFrom(JAVA_DOUBLE, doubles(N, 5));
  final List<Object> log = new ArrayList<>();
  final StringBuilder text = new StringBuilder();
  double total = 0.1;
  long count;

  /** The iteration that throws, in a body that can. */
  int fault = -1;

  Data() {
    for (int i = 0; i < N; i++) {
      rows[i] = doubles(WIDTH, 100 + i);
      nodes[i] = new Node(i);
      nodes[i].value = y[i];
      if (isRare(i)) {
        source[i] = place[shortlyBefore(i)];
      }
    }
  }

  /**
   * Only the first chunks are sure to run ahead. One of them has a rare iteration, and the one
   * before it has none.
   */
  static boolean isRare(int i) {
    return i == RewrittenFixture.AHEAD || i % 101 == 100;
  }

  /** The iteration that a rare one depends on. For the first, it is in an earlier chunk. */
  static int shortlyBefore(int i) {
    return i == RewrittenFixture.AHEAD ? 3 : i - 1 - i % 40;
  }

  static double[] doubles(int length, int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] values = new double[length];
    Arrays.setAll(values, _ -> Math.scalb(random.nextDouble(-1, 1), random.nextInt(-8, 12)));
    return values;
  }

  private static int[] shuffledIndices() {
    List<Integer> indices = new ArrayList<>(IntStream.range(0, N).boxed().toList());
    Collections.shuffle(indices, new Random(6));
    return indices.stream().mapToInt(Integer::intValue).toArray();
  }
}
