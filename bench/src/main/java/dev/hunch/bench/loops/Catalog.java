package dev.hunch.bench.loops;

import static dev.hunch.bench.loops.Source.GENERATED;
import static dev.hunch.bench.loops.Source.MATRIX;
import static dev.hunch.bench.loops.Source.POINTS;

import dev.hunch.bench.loops.clustering.KMeans;
import dev.hunch.bench.loops.clustering.StreamCluster;
import dev.hunch.bench.loops.fluid.Cfd;
import dev.hunch.bench.loops.geometry.ConvexHull;
import dev.hunch.bench.loops.geometry.Delaunay;
import dev.hunch.bench.loops.geometry.Distribution;
import dev.hunch.bench.loops.particles.Constraints;
import dev.hunch.bench.loops.particles.ConstraintsTx;
import dev.hunch.bench.loops.particles.LavaMd;
import dev.hunch.bench.loops.particles.PairForces;
import dev.hunch.bench.loops.particles.PairForces.Potential;
import dev.hunch.bench.loops.particles.PairForcesTx;
import dev.hunch.bench.loops.rendering.PathTracer;
import dev.hunch.bench.loops.signal.Fft;
import dev.hunch.bench.loops.signal.FftAll;
import dev.hunch.bench.loops.signal.Recurrence;
import dev.hunch.bench.loops.sparse.ConjugateGradient;
import dev.hunch.bench.loops.sparse.GaussSeidel;
import dev.hunch.bench.loops.sparse.MatrixTimesVector;
import dev.hunch.bench.loops.sparse.MatrixTimesVectorAll;
import dev.hunch.bench.loops.sparse.TransposeTimesVector;
import dev.hunch.bench.loops.stencil.BlockStencil;
import dev.hunch.bench.loops.stencil.Srad;
import dev.hunch.bench.loops.synthetic.EigenBench;
import dev.hunch.bench.loops.synthetic.Histogram;
import dev.hunch.bench.loops.synthetic.HistogramTx;
import dev.hunch.bench.loops.synthetic.Oscillators;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * Lists every workload, in the order of the table. The commands, JMH and the tests all read this
 * list.
 */
public final class Catalog {
  /** Ends the name of a workload that is written with a {@code Tx}. Those run only when named. */
  private static final String TX_SUFFIX = "-tx";

  private static final int HULL_POINTS = 1_000_000;
  private static final int CFD_ELEMENTS = 97_046;

  /** A workload by name. Its factory may throw {@link NotApplicableException}. */
  public record Entry(String name, Function<Inputs, Workload> factory, Set<Source> sources) {
    public Entry(String name, Function<Inputs, Workload> factory, Source... sources) {
      this(name, factory, Set.of(sources));
    }

    public boolean runsOn(Source source) {
      return sources.contains(source);
    }

    /** Whether the workload runs when none is named. The default run must take about a minute. */
    public boolean isDefaultFor(Source source) {
      return source != GENERATED
          || !(SUITE.contains(name) || ON_REQUEST.contains(name) || name.endsWith(TX_SUFFIX));
    }

    public Workload create(Inputs inputs) {
      return factory.apply(inputs);
    }
  }

  public static final List<Entry> ALL =
      List.of(
          new Entry("spmv", MatrixTimesVector::new, GENERATED, MATRIX),
          new Entry("spmv-transpose", TransposeTimesVector::new, GENERATED, MATRIX),
          new Entry("gauss-seidel", GaussSeidel::new, GENERATED, MATRIX),
          new Entry("kmeans", KMeans::new, GENERATED),
          new Entry("lavamd", LavaMd::new, GENERATED),
          new Entry("streamcluster", StreamCluster::new, GENERATED),
          new Entry("srad", Srad::new, GENERATED),
          new Entry("cfd", in -> new Cfd(in.scaled(CFD_ELEMENTS)), GENERATED),
          new Entry("forces-lj", in -> new PairForces(in, Potential.LENNARD_JONES), GENERATED),
          new Entry("forces-exp", in -> new PairForces(in, Potential.BUCKINGHAM), GENERATED),
          new Entry("forces-exp-tx", in -> new PairForcesTx(in, Potential.BUCKINGHAM), GENERATED),
          new Entry("constraints", Constraints::new, GENERATED),
          new Entry("constraints-tx", ConstraintsTx::new, GENERATED),
          new Entry("recurrence", Recurrence::new, GENERATED),
          new Entry("fft", Fft::new, GENERATED),
          new Entry("hull", in -> ConvexHull.of(in.points()), POINTS),
          new Entry("hull-disc", in -> hull(in, Distribution.DISC), GENERATED),
          new Entry("hull-square", in -> hull(in, Distribution.SQUARE), GENERATED),
          new Entry("hull-kuzmin", in -> hull(in, Distribution.KUZMIN), GENERATED),
          new Entry("delaunay", in -> new Delaunay(in.points()), GENERATED, POINTS),
          new Entry("rxasrw", Histogram::new, GENERATED),
          new Entry("rxasrw-tx", HistogramTx::new, GENERATED),
          new Entry("eigenbench", EigenBench::new, GENERATED),
          new Entry("cg", ConjugateGradient::new, GENERATED, MATRIX),
          new Entry("short-loop", Oscillators::new, GENERATED),
          new Entry("kmeans-all", KMeans::new, GENERATED),
          new Entry("spmv-all", MatrixTimesVectorAll::new, GENERATED),
          new Entry("smallpt", PathTracer::new, GENERATED),
          new Entry("bwaves", BlockStencil::new, GENERATED),
          new Entry("fft-all", FftAll::new, GENERATED));

  /**
   * Kernels with the access patterns of the MUTLS paper's nine benchmarks. As in the paper, Hunch
   * is not told which data is only read.
   */
  public static final List<String> SUITE =
      List.of(
          "lavamd",
          "streamcluster",
          "kmeans-all",
          "srad",
          "cfd",
          "spmv-all",
          "smallpt",
          "bwaves",
          "fft-all");

  private static final List<String> ON_REQUEST = List.of("cg", "short-loop", "eigenbench");

  private Catalog() {}

  /** Returns the workloads that need no file. */
  public static List<Entry> generated() {
    return ALL.stream().filter(entry -> entry.runsOn(GENERATED)).toList();
  }

  private static Workload hull(Inputs inputs, Distribution distribution) {
    return ConvexHull.of(distribution, inputs.scaled(HULL_POINTS));
  }
}
