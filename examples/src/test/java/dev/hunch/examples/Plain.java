package dev.hunch.examples;

import dev.hunch.examples.Mesh.Triangle;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;

/** The examples' loops without Hunch. */
public final class Plain {
  private Plain() {}

  public static long[] bits(double[] values) {
    return Arrays.stream(values).mapToLong(Double::doubleToRawLongBits).toArray();
  }

  public static DMatrixRMaj solve(Mesh mesh) {
    DMatrixSparseCSC matrix = mesh.emptyMatrix();
    var load = new DMatrixRMaj(matrix.numRows, 1);
    for (Triangle triangle : mesh.triangles()) {
      for (int i = 0; i < 3; i++) {
        int row = triangle.corner(i).id();
        load.data[row] += FiniteElements.source(triangle.corner(i)) * triangle.area() / 3;
        for (int j = 0; j < 3; j++) {
          int column = triangle.corner(j).id();
          matrix.set(row, column, matrix.get(row, column) + triangle.coupling(i, j));
        }
      }
    }
    var solver = new ConjugateGradients(load);
    do {
      CommonOps_DSCC.mult(matrix, solver.direction, solver.product);
    } while (solver.advance());
    return solver.solution;
  }

  /** The grain in each voxel that has one. */
  static Map<Long, Integer> grow(int grains) {
    Map<Long, Integer> voxels = new HashMap<>();
    for (int grain = 1; grain <= grains; grain++) {
      var random = new SplittableRandom(grain);
      long voxel = MappedFile.CENTRE + MappedFile.step(random);
      while (voxels.containsKey(voxel)) {
        voxel += MappedFile.step(random);
      }
      voxels.put(voxel, grain);
    }
    return voxels;
  }

  static double[] transport(long seed, int histories, int layers) {
    double[] absorbed = new double[layers];
    for (int history = 0; history < histories; history++) {
      var random = new SplittableRandom(seed << 32 ^ history);
      double weight = 1;
      double depth = random.nextExponential();
      while (depth >= 0 && depth < layers) {
        absorbed[(int) depth] += weight * MonteCarlo.ABSORPTION;
        weight *= 1 - MonteCarlo.ABSORPTION;
        depth += random.nextDouble(-1, 1) * random.nextExponential();
      }
    }
    return absorbed;
  }
}
