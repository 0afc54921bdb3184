package dev.hunch.examples;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.nio.channels.FileChannel.MapMode.READ_WRITE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.SPARSE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.hunch.Hunch;
import dev.hunch.Report;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;

/**
 * Grows a cluster in a mapped file of 2³³ voxels, four times as many as a Java array can index.
 * Each grain walks at random from the centre and settles in the first empty voxel. If an earlier
 * grain takes that voxel first, Hunch runs the later walk again. Grains reach the file in the
 * loop's order, and a walk that is thrown away writes nothing to it.
 *
 * <p>The file is 32 GiB long, but only the pages that hold grains take up disk. It goes in {@code
 * java.io.tmpdir}, whose file system must support sparse files, and is deleted afterwards.
 */
public final class MappedFile {
  static final long SIDE = 2048;
  static final long VOXELS = SIDE * SIDE * SIDE;
  static final long CENTRE = SIDE / 2 * (1 + SIDE + SIDE * SIDE);
  private static final long[] STEPS = {1, -1, SIDE, -SIDE, SIDE * SIDE, -SIDE * SIDE};

  private MappedFile() {}

  public static void main(String[] args) throws IOException {
    Path directory = Files.createTempDirectory("hunch-example");
    Path file = directory.resolve("voxels");
    try {
      System.out.println(grow(Hunch.shared(), file, 200_000).explain());
    } finally {
      Files.deleteIfExists(file);
      Files.delete(directory);
    }
  }

  /** Creates {@code file}, in which each voxel holds the number of its grain, or 0. */
  static Report grow(Hunch hunch, Path file, int grains) throws IOException {
    try (Arena arena = Arena.ofShared();
        FileChannel channel = FileChannel.open(file, CREATE_NEW, SPARSE, READ, WRITE)) {
      MemorySegment voxels = channel.map(READ_WRITE, 0, VOXELS * Integer.BYTES, arena);
      return hunch.forEach(
          1,
          grains + 1,
          grain -> {
            var random = new SplittableRandom(grain);
            long voxel = CENTRE + step(random);
            while (voxels.getAtIndex(JAVA_INT, voxel) != 0) {
              voxel += step(random);
            }
            voxels.setAtIndex(JAVA_INT, voxel, grain);
          });
    }
  }

  static long step(SplittableRandom random) {
    return STEPS[random.nextInt(STEPS.length)];
  }
}
