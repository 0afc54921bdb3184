package dev.hunch.bench.loops.geometry;

import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.bench.input.Points;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.ThreadPool;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.util.Optional;

/**
 * The randomised incremental convex hull. Each iteration tests its point against the hull so far,
 * and seldom changes it. The hull is a lower and an upper {@link Chain}, and a test is a binary
 * search in each. The upper chain is the lower chain of the points turned by 180 degrees. The
 * hand-parallel version merges the hulls of ranges of points.
 *
 * <p>A generated set has 1,000,000 points, and {@code --scale 10} gives the paper's size.
 */
public final class ConvexHull implements Workload {
  /** Several times what a chain needs for the largest generated set. */
  private static final int ROOM_FOR_RANDOM_POINTS = 4096;

  private final Points points;
  private final int room;

  private ConvexHull(Points points, int room) {
    this.points = points;
    this.room = room;
  }

  /** Takes the points in the order given. Every one of them may be a corner. */
  public static ConvexHull of(Points points) {
    return new ConvexHull(points, points.count());
  }

  public static ConvexHull of(Distribution distribution, int count) {
    return new ConvexHull(distribution.draw(count), ROOM_FOR_RANDOM_POINTS);
  }

  @Override
  public String input() {
    return points.toString();
  }

  @Override
  public Version plain() {
    var lower = new Chain(room);
    var upper = new Chain(room);
    return Version.of(() -> grow(lower, upper, 0, points.count()), outputs(lower, upper));
  }

  @Override
  public Optional<Version> handParallel(ThreadPool pool) {
    var lower = new Chain(room);
    var upper = new Chain(room);
    return Optional.of(Version.of(() -> grow(pool, lower, upper), outputs(lower, upper)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    var lower = new Chain(room);
    var upper = new Chain(room);
    return Version.ofHunch(
        () -> {
          Report report = hunch.forEach(0, points.count(), p -> addPoint(lower, upper, p));
          lower.pack();
          upper.pack();
          return report;
        },
        outputs(lower, upper));
  }

  void grow(Chain lower, Chain upper, int from, int to) {
    for (int p = from; p < to; p++) {
      addPoint(lower, upper, p);
    }
    lower.pack();
    upper.pack();
  }

  private void grow(ThreadPool pool, Chain lower, Chain upper) {
    pool.forRanges(
        points.count(),
        (from, to) -> {
          var ownLower = new Chain(Math.min(room, to - from));
          var ownUpper = new Chain(Math.min(room, to - from));
          grow(ownLower, ownUpper, from, to);
          synchronized (this) {
            lower.addAll(ownLower);
            upper.addAll(ownUpper);
          }
        });
  }

  private void addPoint(Chain lower, Chain upper, int p) {
    lower.add(points.x(p), points.y(p));
    upper.add(-points.x(p), -points.y(p));
  }

  private static Output[] outputs(Chain lower, Chain upper) {
    return new Output[] {
      lower.sizeOutput(), lower.cornersOutput(), upper.sizeOutput(), upper.cornersOutput()
    };
  }
}
