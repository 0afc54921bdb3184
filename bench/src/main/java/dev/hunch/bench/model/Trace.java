package dev.hunch.bench.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** One run of a workload at one chunk size: the chunks of each loop that it calls, and the rest. */
public final class Trace {
  final List<List<Chunk>> calls = new ArrayList<>();

  /** The time outside those loops. */
  double sequential = Double.POSITIVE_INFINITY;

  Trace() {}

  List<Chunk> call(int index) {
    if (index == calls.size()) {
      calls.add(new ArrayList<>());
    }
    return calls.get(index);
  }

  double sum(ToDoubleFunction<Chunk> cost) {
    return calls.stream().flatMap(List::stream).mapToDouble(cost).sum();
  }

  double mean(ToDoubleFunction<Chunk> cost) {
    return sum(cost) / sum(_ -> 1);
  }

  public double iterationsPerChunk() {
    return mean(chunk -> chunk.iterations);
  }

  public double inPlacePerIteration() {
    return mean(chunk -> chunk.inPlace) / iterationsPerChunk();
  }

  public double aheadPerIteration() {
    return perIterationAhead(chunk -> chunk.ahead);
  }

  public double validationPerIteration() {
    return perIterationAhead(chunk -> chunk.validation.total());
  }

  public double commitPerIteration() {
    return perIterationAhead(chunk -> chunk.commit.total());
  }

  /** NaN if no chunk would prepare its commit, even with many threads idle. */
  public double preparationPerIteration() {
    return perIteration(Trace::prepares, chunk -> chunk.preparation);
  }

  /** The work of all parts together, or NaN. */
  public double preparedCommitPerIteration() {
    return perIteration(Trace::prepares, chunk -> chunk.preparedCommit.total());
  }

  /** The share of chunks that depend on one of the {@code reach} before them. */
  public double shareDependent(int reach) {
    return mean(chunk -> chunk.distance <= reach ? 1 : 0);
  }

  /** NaN if no chunk can run ahead. */
  private double perIterationAhead(ToDoubleFunction<Chunk> cost) {
    return perIteration(chunk -> !chunk.needsHead(), cost);
  }

  private double perIteration(Predicate<Chunk> counts, ToDoubleFunction<Chunk> cost) {
    return sum(chunk -> counts.test(chunk) ? cost.applyAsDouble(chunk) : 0)
        / sum(chunk -> counts.test(chunk) ? chunk.iterations : 0);
  }

  static boolean prepares(Chunk chunk) {
    return chunk.prepares(Tracer.MOST_CORES);
  }
}
