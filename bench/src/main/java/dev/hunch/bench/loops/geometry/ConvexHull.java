package dev.hunch.bench.loops.geometry;

import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.bench.input.Points;
import dev.hunch.bench.loops.Team;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.util.Optional;
import java.util.function.BiConsumer;

/**
 * The randomised incremental convex hull. Each iteration tests its point against the hull so far,
 * and seldom changes it. The upper chain is the lower chain of the points turned by 180 degrees.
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
    return onHeap((lower, upper) -> grow(lower, upper, 0, points.count()));
  }

  @Override
  public Optional<Version> handParallel(Team team) {
    return Optional.of(onHeap((lower, upper) -> grow(team, lower, upper)));
  }

  @Override
  public Optional<Version> plainOnSegment(Arena arena) {
    var lower = new SegmentChain(arena, room);
    var upper = new SegmentChain(arena, room);
    return Optional.of(
        Version.of(
            () -> grow(lower, upper),
            lower.sizeOutput(),
            lower.cornersOutput(),
            upper.sizeOutput(),
            upper.cornersOutput()));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    var lower = new HunchChain(arena, room);
    var upper = new HunchChain(arena, room);
    return Version.ofHunch(
        () -> grow(hunch, lower, upper),
        lower.sizeOutput(),
        lower.cornersOutput(),
        upper.sizeOutput(),
        upper.cornersOutput());
  }

  private Version onHeap(BiConsumer<PlainChain, PlainChain> loop) {
    var lower = new PlainChain(room);
    var upper = new PlainChain(room);
    return Version.of(
        () -> loop.accept(lower, upper),
        lower.sizeOutput(),
        lower.cornersOutput(),
        upper.sizeOutput(),
        upper.cornersOutput());
  }

  void grow(PlainChain lower, PlainChain upper, int from, int to) {
    for (int p = from; p < to; p++) {
      lower.add(points.x(p), points.y(p));
      upper.add(-points.x(p), -points.y(p));
    }
  }

  private void grow(SegmentChain lower, SegmentChain upper) {
    for (int p = 0; p < points.count(); p++) {
      lower.add(points.x(p), points.y(p));
      upper.add(-points.x(p), -points.y(p));
    }
  }

  private void grow(Team team, PlainChain lower, PlainChain upper) {
    team.forBlocks(
        points.count(),
        (from, to) -> {
          var ownLower = new PlainChain(Math.min(room, to - from));
          var ownUpper = new PlainChain(Math.min(room, to - from));
          grow(ownLower, ownUpper, from, to);
          synchronized (this) {
            lower.addAll(ownLower);
            upper.addAll(ownUpper);
          }
        });
  }

  private Report grow(Hunch hunch, HunchChain lower, HunchChain upper) {
    return hunch.forRange(
        0,
        points.count(),
        (tx, p) -> {
          lower.add(tx, points.x(p), points.y(p));
          upper.add(tx, -points.x(p), -points.y(p));
        });
  }
}
