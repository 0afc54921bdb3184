package dev.hunch.examples.spark;

import dev.hunch.Hunch;
import dev.hunch.examples.FiniteElements;
import dev.hunch.examples.FiniteElements.Solution;
import dev.hunch.examples.Mesh;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.ejml.data.DMatrixRMaj;

/**
 * Solves a row of squares: Spark spreads them over tasks, and Hunch spreads each over its task's
 * cores. Nothing flows between the squares in this problem, so tasks have nothing to exchange.
 */
public final class Subdomains {
  /** What a task sends back. A {@code Report} is not serializable, so it sends a figure from it. */
  record Result(int subdomain, DMatrixRMaj u, int threads, long ranAhead) implements Serializable {}

  private Subdomains() {}

  public static void main(String[] args) {
    int cells = 300;
    for (Result result : solveAll(4, cells)) {
      double error =
          FiniteElements.largestError(Mesh.square(result.subdomain(), cells), result.u());
      System.out.printf(
          "subdomain %d: %d threads, %d elements assembled ahead, largest error %.1e%n",
          result.subdomain(), result.threads(), result.ranAhead(), error);
    }
  }

  static List<Result> solveAll(int count, int cells) {
    SparkConf settings =
        new SparkConf()
            .setAppName("Hunch subdomains")
            .setMaster("local[4]")
            .set("spark.task.cpus", "2")
            .set("spark.driver.host", "127.0.0.1")
            .set("spark.driver.bindAddress", "127.0.0.1")
            .set("spark.ui.enabled", "false")
            .set("spark.log.level", "WARN");
    List<Integer> subdomains = IntStream.range(0, count).boxed().toList();
    try (var spark = new JavaSparkContext(settings)) {
      return spark.parallelize(subdomains, count).map(index -> solve(index, cells)).collect();
    }
  }

  private static Result solve(int subdomain, int cells) {
    int threads = TaskContext.get().cpus();
    try (Hunch hunch = Hunch.builder().threads(threads).build()) {
      Solution solution = FiniteElements.solve(hunch, Mesh.square(subdomain, cells));
      long ranAhead = solution.assembly().speculativeIterations();
      return new Result(subdomain, solution.u(), threads, ranAhead);
    }
  }
}
