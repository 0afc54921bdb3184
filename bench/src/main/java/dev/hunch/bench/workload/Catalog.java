package dev.hunch.bench.workload;

import dev.hunch.bench.measure.Workload;
import dev.hunch.bench.workload.PairForces.Potential;
import java.util.List;
import java.util.function.Function;

/** Every workload, in the order of the table. The main job, JMH and the tests all read this. */
public final class Catalog {
  /** What a workload can take from a user's file. */
  public enum Reads {
    NOTHING,
    MATRIX
  }

  /** A workload by name. Its factory may throw {@link NotApplicableException}. */
  public record Entry(String name, Reads reads, Function<Inputs, Workload> factory) {
    public Workload create(Inputs inputs) {
      return factory.apply(inputs);
    }
  }

  public static final List<Entry> ALL =
      List.of(
          new Entry("spmv", Reads.MATRIX, MatrixTimesVector::new),
          new Entry("spmv-transpose", Reads.MATRIX, TransposeTimesVector::new),
          new Entry("gauss-seidel", Reads.MATRIX, GaussSeidel::new),
          new Entry("kmeans", Reads.NOTHING, KMeans::new),
          new Entry("forces-lj", Reads.NOTHING, in -> new PairForces(in, Potential.LENNARD_JONES)),
          new Entry("forces-exp", Reads.NOTHING, in -> new PairForces(in, Potential.BUCKINGHAM)),
          new Entry("constraints", Reads.NOTHING, Constraints::new),
          new Entry("recurrence", Reads.NOTHING, Recurrence::new),
          new Entry("fft", Reads.NOTHING, Fft::new));

  private Catalog() {}
}
