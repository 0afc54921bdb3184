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
 * Solves a row of squares: Spark spreads them over tasks, and Hunch spreads each over its task's
 * cores. Nothing flows between the squares in this problem, so tasks have nothing to exchange.
 */
public final class Subdomains {
  /** What a task sends back. */
  record Result(int subdomain, DMatrixRMaj u, int threads, Loop assembly, Loop product)
      implements Serializable {}

  /** Parts of a {@code Report}, which is not serializable. */
  record Loop(long ranAhead, String summary) implements Serializable {
    Loop(Report report) {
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
        System.out.println("  assembly: " + result.assembly().summary());
        System.out.println("  last product: " + result.product().summary());
      }
    }
  }

  static List<Result> solveAll(JavaSparkContext spark, int count, int cells) {
    List<Integer> subdomains = IntStream.range(0, count).boxed().toList();
    return spark.parallelize(subdomains, count).map(index -> solve(index, cells)).collect();
  }

  private static Result solve(int subdomain, int cells) {
    int threads = TaskContext.get().cpus();
    try (Hunch hunch = Hunch.builder().threads(threads).build()) {
      Solution solution = FiniteElements.solve(hunch, Mesh.square(subdomain, cells));
      Loop assembly = new Loop(solution.assembly());
      return new Result(subdomain, solution.u(), threads, assembly, new Loop(solution.product()));
    }
  }
}
