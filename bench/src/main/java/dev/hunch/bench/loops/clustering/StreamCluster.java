package dev.hunch.bench.loops.clustering;

import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.ThreadPool;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The local search of streaming k-median clustering, with the access pattern of Rodinia's
 * streamcluster, in doubles and on generated data. For each candidate, one loop over the points
 * sums what opening a centre there would save. If that exceeds the price of a centre, a second loop
 * moves the points.
 *
 * <p>Each centre has a slot in {@code savings}. An open centre's slot sums what closing it would
 * save, and the candidate's slot sums what the points that are nearer to the candidate would save.
 */
public final class StreamCluster implements Workload {
  private static final int POINTS = 65_536;
  private static final int DIMENSIONS = 32;
  private static final int POINTS_PER_CLUSTER = 64;
  private static final int CANDIDATES = 16;
  private static final double SPREAD = 0.2;
  static final double PRICE = 10;

  private final int points;
  private final int clusters;
  private final int slots;
  private final double[] coordinates;
  private final double[] weights;
  private final int[] candidates;
  private final int[] firstCentres;
  private final double[] firstCosts;

  /** The points lie in clouds, and the first point of each cloud starts as its centre. */
  public StreamCluster(Inputs inputs) {
    points = inputs.scaled(POINTS);
    clusters = Math.ceilDiv(points, POINTS_PER_CLUSTER);
    slots = clusters + CANDIDATES;
    var random = new SplittableRandom(12);
    double[] clouds = random.doubles((long) clusters * DIMENSIONS).toArray();
    firstCentres = new int[points];
    Arrays.setAll(firstCentres, p -> p < clusters ? p : random.nextInt(clusters));
    coordinates = random.doubles((long) points * DIMENSIONS, -SPREAD, SPREAD).toArray();
    for (int i = 0; i < coordinates.length; i++) {
      coordinates[i] += clouds[firstCentres[i / DIMENSIONS] * DIMENSIONS + i % DIMENSIONS];
    }
    weights = random.doubles(points, 1, 2).toArray();
    candidates = random.ints(CANDIDATES, 0, points).toArray();
    firstCosts = new double[points];
    Arrays.setAll(firstCosts, p -> cost(p, firstCentres[p]));
  }

  @Override
  public String input() {
    return "%,d points in %d dimensions, %,d centres, %d candidates"
        .formatted(points, DIMENSIONS, clusters, CANDIDATES);
  }

  @Override
  public Version plain() {
    var search = new Search();
    return Version.of(search::run, search.outputs());
  }

  @Override
  public Optional<Version> handParallel(ThreadPool pool) {
    var search = new Search();
    return Optional.of(Version.of(search.inParallel(pool), search.outputs()));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    var search = new Search();
    return Version.ofHunchLoops(reports -> search.run(hunch, reports), search.outputs());
  }

  /** Returns the point at which the centre in {@code slot} lies. */
  int site(int slot) {
    return slot < clusters ? slot : candidates[slot - clusters];
  }

  /** Returns what point {@code p} pays for a centre at point {@code site}. */
  double cost(int p, int site) {
    double squared = 0;
    for (int d = 0; d < DIMENSIONS; d++) {
      double gap = coordinates[p * DIMENSIONS + d] - coordinates[site * DIMENSIONS + d];
      squared += gap * gap;
    }
    return weights[p] * squared;
  }

  /** Returns what closing each slot gives back at first: the price, if its centre is open. */
  private double[] firstRefunds() {
    double[] refunds = new double[slots];
    Arrays.fill(refunds, 0, clusters, PRICE);
    return refunds;
  }

  /** If it pays, opens the centre in {@code slot} and closes those that save something. */
  private static boolean open(int slot, double[] savings, double[] refunds) {
    double total = 0;
    for (double saving : savings) {
      total += Math.max(0, saving);
    }
    if (total <= PRICE) {
      return false;
    }
    Arrays.setAll(refunds, centre -> savings[centre] > 0 ? 0 : refunds[centre]);
    refunds[slot] = PRICE;
    return true;
  }

  final class Search {
    final int[] centres = firstCentres.clone();
    final double[] costs = firstCosts.clone();
    final double[] refunds = firstRefunds();
    private final double[] savings = new double[slots];
    private final boolean[] nearer = new boolean[points];

    Output[] outputs() {
      return new Output[] {
        Output.of(centres), Output.of(costs), Output.of(savings), Output.of(refunds)
      };
    }

    void run() {
      for (int slot = clusters; slot < slots; slot++) {
        System.arraycopy(refunds, 0, savings, 0, slots);
        sumSavings(slot, savings, 0, points);
        if (open(slot, savings, refunds)) {
          move(slot, 0, points);
        }
      }
    }

    void run(Hunch hunch, Consumer<Report> reports) {
      for (int next = clusters; next < slots; next++) {
        int slot = next;
        int site = site(slot);
        System.arraycopy(refunds, 0, savings, 0, slots);
        reports.accept(hunch.forEach(0, points, p -> addSaving(slot, site, savings, p)));
        if (open(slot, savings, refunds)) {
          reports.accept(hunch.forEach(0, points, p -> movePoint(slot, site, p)));
        }
      }
    }

    Runnable inParallel(ThreadPool pool) {
      var rounds = IntStream.range(clusters, slots).mapToObj(slot -> round(pool, slot)).toList();
      return () -> rounds.forEach(Runnable::run);
    }

    private Runnable round(ThreadPool pool, int slot) {
      Runnable sumSavings =
          pool.scatter(points, savings, (sums, from, to) -> sumSavings(slot, sums, from, to));
      return () -> {
        System.arraycopy(refunds, 0, savings, 0, slots);
        sumSavings.run();
        if (open(slot, savings, refunds)) {
          pool.forRanges(points, (from, to) -> move(slot, from, to));
        }
      };
    }

    private void sumSavings(int slot, double[] sums, int from, int to) {
      int site = site(slot);
      for (int p = from; p < to; p++) {
        addSaving(slot, site, sums, p);
      }
    }

    private void addSaving(int slot, int site, double[] sums, int p) {
      double saving = costs[p] - cost(p, site);
      nearer[p] = saving > 0;
      sums[saving > 0 ? slot : centres[p]] += saving;
    }

    private void move(int slot, int from, int to) {
      int site = site(slot);
      for (int p = from; p < to; p++) {
        movePoint(slot, site, p);
      }
    }

    private void movePoint(int slot, int site, int p) {
      if (nearer[p] || savings[centres[p]] > 0) {
        centres[p] = slot;
        costs[p] = cost(p, site);
      }
    }
  }
}
