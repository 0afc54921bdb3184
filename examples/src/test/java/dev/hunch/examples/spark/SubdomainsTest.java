package dev.hunch.examples.spark;

import static dev.hunch.examples.Plain.bits;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.examples.Mesh;
import dev.hunch.examples.Plain;
import dev.hunch.examples.spark.Subdomains.Result;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class SubdomainsTest {
  private static final int CELLS = 48;

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "elsewhere a fetched jar is not trusted")
  void eachTaskRunsAheadFromFetchedJarsToThePlainSolution() {
    SparkConf settings =
        LocalCluster.settings().set("spark.executor.extraJavaOptions", "-Dhunch.governor=off");
    List<Result> results;
    try (var spark = new JavaSparkContext(settings)) {
      results = Subdomains.solveAll(spark, 3, CELLS);
    }

    // The executors' class path is this directory.
    assertThat(Path.of(System.getenv("SPARK_HOME"), "jars"))
        .isDirectoryContaining("glob:**/spark-core*")
        .isDirectoryNotContaining("glob:**/*{hunch,ejml}*.jar");
    assertThat(results).extracting(Result::subdomain).containsExactly(0, 1, 2);
    for (Result result : results) {
      Mesh mesh = Mesh.square(result.subdomain(), CELLS);
      assertThat(bits(result.u().data)).isEqualTo(bits(Plain.solve(mesh).data));
      assertThat(result.threads()).isEqualTo(2);
      assertThat(result.assembly().ranAhead()).as(result.assembly().text()).isPositive();
      assertThat(result.product().ranAhead()).as(result.product().text()).isPositive();
    }
  }
}
