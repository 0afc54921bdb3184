package dev.hunch.bench.input;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Points in the plane, with finite coordinates. */
public final class Points implements InputFile {
  private final double[] coordinates;
  private final String origin;

  private Points(double[] coordinates, String origin) {
    this.coordinates = coordinates;
    this.origin = origin;
  }

  public int count() {
    return coordinates.length / 2;
  }

  public double x(int point) {
    return coordinates[2 * point];
  }

  public double y(int point) {
    return coordinates[2 * point + 1];
  }

  /** Returns the points in a random order, the same on every call. */
  public Points shuffled() {
    var random = new SplittableRandom(7);
    double[] mixed = new double[coordinates.length];
    for (int i = 0; i < count(); i++) {
      int place = 2 * random.nextInt(i + 1);
      System.arraycopy(mixed, place, mixed, 2 * i, 2);
      System.arraycopy(coordinates, 2 * i, mixed, place, 2);
    }
    return new Points(mixed, origin);
  }

  @Override
  public String toString() {
    return "%,d point%s %s".formatted(count(), count() == 1 ? "" : "s", origin);
  }

  /** Collects points in order. */
  public static final class Builder {
    private double[] coordinates;
    private int length;

    public Builder(int expected) {
      coordinates = new double[2 * expected];
    }

    Builder() {
      this(0);
    }

    public void add(double x, double y) {
      if (length == coordinates.length) {
        coordinates = Arrays.copyOf(coordinates, Math.max(2, 2 * length));
      }
      coordinates[length++] = x;
      coordinates[length++] = y;
    }

    int count() {
      return length / 2;
    }

    /** {@code origin} follows the count in the description, as in "9 points in a disc". */
    public Points build(String origin) {
      return new Points(Arrays.copyOf(coordinates, length), origin);
    }
  }
}
