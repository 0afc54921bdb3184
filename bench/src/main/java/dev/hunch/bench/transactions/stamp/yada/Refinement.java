package dev.hunch.bench.transactions.stamp.yada;

import dev.hunch.bench.transactions.Threads;
import dev.hunch.bench.transactions.stamp.Application;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;

/** One run of Ruppert's algorithm, the same over either store. */
final class Refinement implements Application.Run {
  /** A thread claims this many vertex numbers at a time. */
  static final int CLAIM = 256;

  private final MeshProblem problem;
  private final Vertices vertices;
  private final Store store;
  private final int threads;

  /** How many vertex numbers have been claimed. Any thread adds to it, atomically. */
  private final AtomicInteger claimed = new AtomicInteger();

  Refinement(MeshProblem problem, Vertices vertices, Store store, int threads) {
    this.problem = problem;
    this.vertices = vertices;
    this.store = store;
    this.threads = threads;
  }

  @Override
  public void solve() {
    Threads.run(threads, _ -> new Refiner().run());
  }

  @Override
  public String check() {
    Mesh refined = mesh();
    MeshCheck.verify(problem.mesh, refined, problem.degrees);
    return String.format(Locale.ROOT, "%,d elements", refined.elements());
  }

  /** The same run, through a wrapper around its store. */
  Refinement through(UnaryOperator<Store> wrapper) {
    return new Refinement(problem, vertices, wrapper.apply(store), threads);
  }

  Mesh mesh() {
    return new Mesh(vertices, store.cells());
  }

  int claimedVertices() {
    return claimed.get();
  }

  private final class Refiner {
    private final Cavity cavity = new Cavity(vertices);
    private final Elements batch = new Elements();
    private final Elements skinny = new Elements();

    /** Counts from the end of the input's vertices to the next one that this thread adds. */
    private int added = claim();

    void run() {
      while (store.take(batch)) {
        while (!batch.isEmpty()) {
          refineTop();
        }
        if (!skinny.isEmpty()) {
          store.put(skinny);
          skinny.length = 0;
        }
      }
    }

    /** Segments go on top of the batch, and so are split before any more of its triangles. */
    private void refineTop() {
      Mesh input = problem.mesh;
      int spareTriangle = input.cells.length + 2 * Mesh.STRIDE * added;
      cavity.placeVertex(batch, input.vertices.count() + added, spareTriangle);
      store.insert(cavity);
      switch (cavity.outcome()) {
        case GONE -> batch.pop();
        case BLOCKED -> cavity.reportBlockingSegment(batch);
        case INSERTED -> {
          batch.pop();
          cavity.reportBad(problem.leastSquaredSine, skinny, batch);
          if (++added % CLAIM == 0) {
            added = claim();
          }
        }
      }
    }

    private int claim() {
      int first = claimed.getAndAdd(CLAIM);
      if (problem.mesh.vertices.count() + first + CLAIM > vertices.count()) {
        throw EndlessRefinementException.outOfRoom();
      }
      return first;
    }
  }
}
