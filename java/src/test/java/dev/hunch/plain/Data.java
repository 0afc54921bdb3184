package dev.hunch.plain;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/** Memory of every kind for a plain body to work on. Two instances start with the same bits. */
final class Data {
  static final int N = 600;
  static final int WIDTH = 7;

  static final class Particle {
    double position;
    double speed;
    int hits;
  }

  double[] x = doubles(N + 2, 1);
  double[] y = doubles(N + 2, 2);
  final double[] flat = doubles(N * WIDTH, 3);
  final int[] index = new SplittableRandom(4).ints(N, 0, N).toArray();
  final double[][] rows = new double[N][];
  final double[][] columns = new double[WIDTH][N];
  final Particle[] particles = new Particle[N];
  final Object[] objects = new Object[N];
  final MemorySegment structs = Arena.ofAuto().allocateFrom(JAVA_DOUBLE, doubles(4 * N, 5));
  final List<Object> log = new ArrayList<>();
  int width = WIDTH;
  double total;

  Data() {
    for (int i = 0; i < N; i++) {
      rows[i] = doubles(1 + i % WIDTH, i);
      particles[i] = new Particle();
      particles[i].speed = i;
    }
  }

  private static double[] doubles(int length, int seed) {
    return new SplittableRandom(seed).doubles(length, 0.5, 2).toArray();
  }

  /** All of it, in a form that {@code Arrays.deepEquals} compares by bits. */
  Object[] snapshot() {
    double[] fields =
        Arrays.stream(particles)
            .filter(Objects::nonNull)
            .flatMapToDouble(p -> DoubleStream.of(p.position, p.speed, p.hits))
            .toArray();
    return new Object[] {
      x,
      y,
      flat,
      index,
      rows,
      columns,
      fields,
      objects,
      structs.toArray(JAVA_LONG),
      log,
      width,
      total
    };
  }
}
