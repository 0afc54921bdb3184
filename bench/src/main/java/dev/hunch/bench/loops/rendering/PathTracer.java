package dev.hunch.bench.loops.rendering;

import static dev.hunch.bench.loops.rendering.LightPath.GLASS;
import static dev.hunch.bench.loops.rendering.LightPath.MATTE;
import static dev.hunch.bench.loops.rendering.LightPath.MIRROR;

import dev.hunch.Hunch;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.ThreadPool;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Optional;

/**
 * Path tracing in a room of spheres, in the manner of smallpt. An iteration is a row of the image.
 * Each pixel seeds a generator of its own, so no pixel depends on another. A pixel has four rays.
 */
public final class PathTracer implements Workload {
  private static final int PIXELS = 96 * 96;

  /** Cells for each sphere: x, y, z, radius; red, green, blue, glow, finish. */
  private static final int SPHERE = 9;

  private static final double[][] ROOM = {
    {-1001, 0, 0, 1000, 0.8, 0.3, 0.2, 0, MATTE},
    {1001, 0, 0, 1000, 0.2, 0.7, 0.3, 0, MATTE},
    {0, -1001, 0, 1000, 0.7, 0.7, 0.7, 0, MATTE},
    {0, 1001, 0, 1000, 0.7, 0.7, 0.7, 0, MATTE},
    {0, 0, 1001, 1000, 0.7, 0.7, 0.7, 0, MATTE},
    {0, 0, -1003, 1000, 0.3, 0.3, 0.3, 0, MATTE},
    {-0.45, -0.6, 0.4, 0.4, 0.95, 0.95, 0.95, 0, MIRROR},
    {0.5, -0.65, -0.2, 0.35, 1, 1, 1, 0, GLASS},
    {0, 2.95, 0, 2, 0, 0, 0, 10, MATTE}
  };

  private final double[] scene;
  private final int side;

  public PathTracer(Inputs inputs) {
    this(ROOM, (int) Math.ceil(Math.sqrt(inputs.scaled(PIXELS))));
  }

  PathTracer(double[][] spheres, int side) {
    scene = Arrays.stream(spheres).flatMapToDouble(Arrays::stream).toArray();
    this.side = side;
  }

  @Override
  public String input() {
    return "%,d x %,d pixels, %d spheres".formatted(side, side, scene.length / SPHERE);
  }

  @Override
  public Version plain() {
    double[] image = new double[3 * side * side];
    return Version.of(() -> render(image, 0, side), Output.of(image));
  }

  @Override
  public Optional<Version> handParallel(ThreadPool pool) {
    double[] image = new double[3 * side * side];
    Runnable loop = () -> pool.forRanges(side, (from, to) -> render(image, from, to));
    return Optional.of(Version.of(loop, Output.of(image)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    double[] image = new double[3 * side * side];
    return Version.ofHunch(
        () -> hunch.forEach(0, side, row -> renderRow(image, row)), Output.of(image));
  }

  void render(double[] image, int fromRow, int toRow) {
    for (int row = fromRow; row < toRow; row++) {
      renderRow(image, row);
    }
  }

  private void renderRow(double[] image, int row) {
    for (int pixel = row * side; pixel < (row + 1) * side; pixel++) {
      var path = new LightPath(pixel, side);
      while (path.hasRay()) {
        for (int s = 0; s < scene.length; s += SPHERE) {
          path.trySphere(s, scene[s], scene[s + 1], scene[s + 2], scene[s + 3]);
        }
        int s = path.nearest();
        path.bounce(scene[s + 4], scene[s + 5], scene[s + 6], scene[s + 7], (int) scene[s + 8]);
      }
      image[3 * pixel] = path.light().x();
      image[3 * pixel + 1] = path.light().y();
      image[3 * pixel + 2] = path.light().z();
    }
  }
}
