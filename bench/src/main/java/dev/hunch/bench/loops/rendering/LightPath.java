package dev.hunch.bench.loops.rendering;

import java.util.SplittableRandom;

/** The rays of one pixel, followed from the camera until Russian roulette ends them. */
final class LightPath {
  static final int MATTE = 0;
  static final int MIRROR = 1;
  static final int GLASS = 2;

  private static final Vector CAMERA = new Vector(0, 0, -2.5);
  private static final Vector WHITE = new Vector(1, 1, 1);
  private static final int RAYS = 4;
  private static final int CERTAIN_BOUNCES = 4;
  private static final double BEST_CHANCE = 0.9;
  private static final double GLASS_INDEX = 1.5;
  private static final double HEAD_ON_REFLECTANCE = 0.04;

  /** Keeps a ray from meeting the surface that it leaves. */
  private static final double LEAST_DISTANCE = 1e-6;

  /** A point, a direction or a colour. */
  record Vector(double x, double y, double z) {
    Vector plus(double factor, Vector other) {
      return new Vector(x + factor * other.x, y + factor * other.y, z + factor * other.z);
    }

    Vector times(double factor) {
      return new Vector(factor * x, factor * y, factor * z);
    }

    double dot(Vector other) {
      return x * other.x + y * other.y + z * other.z;
    }

    Vector unit() {
      return times(1 / Math.sqrt(dot(this)));
    }
  }

  private final SplittableRandom random;
  private final int pixel;
  private final int side;
  private int raysLeft = RAYS;
  private int bounces;
  private Vector origin = CAMERA;
  private Vector direction = WHITE;
  private Vector filter = WHITE;
  private Vector light = new Vector(0, 0, 0);
  private double distance = Double.POSITIVE_INFINITY;
  private Vector centre = CAMERA;
  private int nearest;

  LightPath(int pixel, int side) {
    this.pixel = pixel;
    this.side = side;
    random = new SplittableRandom(pixel);
    leaveCamera();
  }

  boolean hasRay() {
    return raysLeft > 0;
  }

  /** Notes the sphere if the ray meets it before all that were tried since the last bounce. */
  void trySphere(int sphere, double x, double y, double z, double radius) {
    var gap = new Vector(x - origin.x, y - origin.y, z - origin.z);
    double along = gap.dot(direction);
    double halfChordSquared = along * along - gap.dot(gap) + radius * radius;
    if (halfChordSquared < 0) {
      return;
    }
    double halfChord = Math.sqrt(halfChordSquared);
    double hit = along - halfChord > LEAST_DISTANCE ? along - halfChord : along + halfChord;
    if (hit > LEAST_DISTANCE && hit < distance) {
      distance = hit;
      centre = new Vector(x, y, z);
      nearest = sphere;
    }
  }

  int nearest() {
    return nearest;
  }

  /** Goes on from the nearest sphere, which has this surface, or starts the next ray. */
  void bounce(double red, double green, double blue, double glow, int finish) {
    boolean escaped = distance == Double.POSITIVE_INFINITY;
    if (!escaped) {
      light = light.plus(glow / RAYS, filter);
    }
    double brightest = Math.max(red, Math.max(green, blue));
    double chance = ++bounces <= CERTAIN_BOUNCES ? 1 : Math.min(BEST_CHANCE, brightest);
    if (escaped || brightest == 0 || random.nextDouble() >= chance) {
      raysLeft--;
      leaveCamera();
    } else {
      filter = new Vector(filter.x * red, filter.y * green, filter.z * blue).times(1 / chance);
      origin = origin.plus(distance, direction);
      direction = scatter(origin.plus(-1, centre).unit(), finish);
    }
    distance = Double.POSITIVE_INFINITY;
  }

  /** Returns the pixel's colour, once it has no ray left. */
  Vector light() {
    return light;
  }

  private void leaveCamera() {
    double x = (pixel % side + random.nextDouble()) / side - 0.5;
    int row = pixel / side;
    double y = 0.5 - (row + random.nextDouble()) / side;
    origin = CAMERA;
    direction = new Vector(x, y, 1).unit();
    filter = WHITE;
    bounces = 0;
  }

  private Vector scatter(Vector outward, int finish) {
    boolean entering = outward.dot(direction) < 0;
    Vector normal = entering ? outward : outward.times(-1);
    if (finish == MATTE) {
      // A uniform direction added to the normal follows Lambert's cosine law.
      return normal.plus(1, anyDirection()).unit();
    }
    double cosIn = -normal.dot(direction);
    double ratio = entering ? 1 / GLASS_INDEX : GLASS_INDEX;
    double cosOutSquared = 1 - ratio * ratio * (1 - cosIn * cosIn);
    if (finish == GLASS && cosOutSquared > 0) {
      double cosOut = Math.sqrt(cosOutSquared);
      if (random.nextDouble() >= reflectance(entering ? cosIn : cosOut)) {
        return direction.times(ratio).plus(ratio * cosIn - cosOut, normal).unit();
      }
    }
    return direction.plus(2 * cosIn, normal).unit();
  }

  private Vector anyDirection() {
    double z = random.nextDouble(-1, 1);
    double angle = random.nextDouble(Math.TAU);
    double radius = Math.sqrt(1 - z * z);
    return new Vector(radius * Math.cos(angle), radius * Math.sin(angle), z);
  }

  /** Schlick's approximation. */
  private static double reflectance(double cosInAir) {
    double slant = 1 - cosInAir;
    return HEAD_ON_REFLECTANCE + (1 - HEAD_ON_REFLECTANCE) * slant * slant * slant * slant * slant;
  }
}
