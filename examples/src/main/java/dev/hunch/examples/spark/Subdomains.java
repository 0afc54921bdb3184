package dev.hunch.examples.spark;

import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.examples.FiniteElements;
import dev.hunch.examples.FiniteElements.Solution;
import dev.hunch.examples.Mesh;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.ejml.data.DMatrixRMaj;

/**
 * Solves the finite-element problem on a row of squares. Spark gives each square to a task, and
 * Hunch runs the task's loops on the task's cores. Nothing flows between the squares in this
 * problem; coupled subdomains would exchange their borders through Spark, between loops.
 *
 * <p>The two executors take two cores each, so expect no gain with fewer than four free cores.
 */
public final class Subdomains {
  /** What a task sends back. */
  record Result(
      int subdomain, DMatrixRMaj u, int threads, LoopSummary assembly, LoopSummary product)
      implements Serializable {}

  /** Parts of a {@code Report}, which is not serializable. */
  record LoopSummary(long ranAhead, String text) implements Serializable {
    LoopSummary(Report report) {
      this(report.speculativeIterations(), report.toString());
    }
  }

  private Subdomains() {}

  public static void main(String[] args) {
    int cells = 300;
    try (var spark = new JavaSparkContext(LocalCluster.settings())) {
      for (Result result : solveAll(spark, 4, cells)) {
        double error =
            FiniteElements.largestError(Mesh.square(result.subdomain(), cells), result.u());
        System.out.printf(
            "subdomain %d: %d threads, largest error %.1e%n",
            result.subdomain(), result.threads(), error);
        System.out.println("  assembly: " + result.assembly().text());
        System.out.println("  last product: " + result.product().text());
      }
    }
  }

  static List<Result> solveAll(JavaSparkContext spark, int count, int cells) {
    List<Integer> subdomains = IntStream.range(0, count).boxed().toList();
    return spark.parallelize(subdomains, count).map(index -> solve(index, cells)).collect();
  }

  private static Result solve(int subdomain, int cells) {
    // Hunch.shared() would use the whole machine, not the cores of spark.task.cpus.
    int threads = TaskContext.get().cpus();
    try (Hunch hunch = Hunch.builder().threads(threads).build()) {
      Solution solution = FiniteElements.solve(hunch, Mesh.square(subdomain, cells));
      var assembly = new LoopSummary(solution.assembly());
      var product = new LoopSummary(solution.product());
      return new Result(subdomain, solution.u(), threads, assembly, product);
    }
  }
}
