package dev.hunch.bench.input;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Reads the points that STAMP's kmeans clusters. There is at least one, and all have the same
 * number of finite features.
 */
public final class Features {
  /** The largest feature. It keeps distances between points from overflowing a float. */
  static final double LARGEST = 1e15;

  private static final int HEADER_BYTES = 2 * Integer.BYTES;

  private Features() {}

  /** Reads lines of a point's number and then its features, between blanks or commas. */
  public static float[][] readText(Path path) throws BadFileException {
    List<float[]> points;
    try (TextFile file = TextFile.open(path)) {
      points = FeatureRows.read(file);
    }
    if (points.isEmpty()) {
      throw new BadFileException(path, "the file holds no points");
    }
    return points.toArray(float[][]::new);
  }

  /** Reads the counts of points and features, and then floats, all of 32 bits and little-endian. */
  public static float[][] readBinary(Path path) throws BadFileException {
    if (Files.isDirectory(path)) {
      throw new BadFileException(path, "this is a directory, not a file");
    }
    try (FileChannel file = FileChannel.open(path)) {
      if (file.size() < HEADER_BYTES || file.size() > Integer.MAX_VALUE) {
        throw new BadFileException(path, "a binary file of points has from 8 bytes to 2 GiB");
      }
      return decode(path, file.map(FileChannel.MapMode.READ_ONLY, 0, file.size()));
    } catch (IOException e) {
      throw new BadFileException(path, TextFile.describe(e));
    }
  }

  private static float[][] decode(Path path, ByteBuffer bytes) throws BadFileException {
    int count = bytes.order(ByteOrder.LITTLE_ENDIAN).getInt();
    int features = bytes.getInt();
    if (count < 1 || features < 1 || (double) count * features * Float.BYTES != bytes.remaining()) {
      throw new BadFileException(
          path,
          "the header's %d points of %d features do not fit the file's size; is it text?"
              .formatted(count, features));
    }
    float[][] points = new float[count][features];
    for (float[] point : points) {
      for (int i = 0; i < features; i++) {
        point[i] = bytes.getFloat();
        if (!(Math.abs(point[i]) <= LARGEST)) {
          throw new BadFileException(path, outOfRange(point[i]));
        }
      }
    }
    return points;
  }

  static String outOfRange(double feature) {
    return "the feature " + feature + " is not between -1e15 and 1e15";
  }
}
