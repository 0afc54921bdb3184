package dev.hunch.rewritten;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.hunch.DoubleArray;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Like {@link Data}, but long enough to be cut into partitions, and with local references. */
final class Mesh {
  static final int N = 2048;

  /** How far above an iteration its {@link #peer} may be. */
  static final int REACH = 3;

  static final int CELLS = N + REACH + 1;

  // The first iterations of the second and the third of three partitions.
  static final int SECOND = 688;
  static final int THIRD = 1360;

  final double[] x = Data.doubles(CELLS, 1);
  final int[] peer = new int[N];

  /** Iteration {@code i} has the cells from {@code starts[i]} up to {@code starts[i + 1]}. */
  final int[] starts = new int[N + 1];

  double[] cells = Data.doubles(CELLS, 2);
  double[] others = Data.doubles(CELLS, 3);
  MemorySegment segment = Arena.ofAuto().allocateFrom(JAVA_DOUBLE, Data.doubles(CELLS, 4));
  MemorySegment otherSegment = Arena.ofAuto().allocateFrom(JAVA_DOUBLE, Data.doubles(CELLS, 5));
  DoubleArray tracked = DoubleArray.copyOf(Arena.ofAuto(), Data.doubles(CELLS, 6));
  final double[][] rows = new double[CELLS][];
  final Node[] nodes = new Node[CELLS];

  final double[] work = new double[4];
  double[] sums = Data.doubles(8, 7);
  final List<Integer> log = new ArrayList<>();
  double scratch;
  double total = 0.1;
  long count;

  /** An iteration spins for as long as its gate is not zero. */
  final int[] gates = new int[N];

  /** The iteration that throws, stops or meets a barrier, in a body that can. */
  int fault = -1;

  Mesh() {
    SplittableRandom random = new SplittableRandom(8);
    for (int i = 0; i < N; i++) {
      peer[i] = i + random.nextInt(1, REACH + 1);
      starts[i + 1] = starts[i] + (i % 2 == 0 ? random.nextInt(3) : 2 - starts[i] + starts[i - 1]);
    }
    for (int i = 0; i < CELLS; i++) {
      rows[i] = new double[] {cells[i], others[i], x[i]};
      nodes[i] = new Node(i);
      nodes[i].value = others[i];
    }
  }

  void passGate(int i) {
    while (gates[i] != 0) {}
  }

  void throwAtFault(int i) {
    if (i == fault) {
      throw new IllegalStateException("at " + i);
    }
  }

  /** A barrier, which sees every write that is made too early or too late. */
  synchronized void takeDigest() {
    count = 31 * count + Arrays.hashCode(cells) + Arrays.deepHashCode(rows);
    count = 31 * count + Arrays.hashCode(segment.toArray(JAVA_DOUBLE));
    count = 31 * count + Arrays.stream(nodes).map(node -> node.value).toList().hashCode();
  }
}
