package dev.hunch.examples.spark;

import dev.hunch.Hunch;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.sparse.csc.CommonOps_DSCC;

/**
 * Configures Spark's {@code local-cluster} mode in place of a real cluster and spark-submit. Its
 * two executor JVMs have only Spark on their class path, and fetch the program, Hunch and EJML from
 * {@code spark.jars} after they have started.
 *
 * <p>On Linux, Hunch can tell that such a jar has not changed since it was opened, and loops run
 * ahead with no setting. On other systems they run in order and their {@code Report} says why,
 * unless {@code spark.executor.extraJavaOptions} has {@code -Dhunch.specialize=on}.
 *
 * <p>Every port is bound to loopback. The application's UI is off; Spark has no such switch for the
 * status pages of its master and workers. Maven copies Spark's jars to {@code
 * examples/target/spark/home}, which serves as {@code SPARK_HOME}, and the executors' logs are
 * under {@code work} there.
 */
final class LocalCluster {
  private LocalCluster() {}

  static SparkConf settings() {
    String home = System.getenv("SPARK_HOME");
    // Spark's master and workers take their address only from the environment.
    if (home == null || !"127.0.0.1".equals(System.getenv("SPARK_LOCAL_IP"))) {
      throw new IllegalStateException(
          "run this through Maven, which sets SPARK_HOME and SPARK_LOCAL_IP=127.0.0.1");
    }
    String[] jars =
        Stream.of(
                Subdomains.class,
                Hunch.class,
                DMatrixRMaj.class,
                CommonOps_DDRM.class,
                CommonOps_DSCC.class)
            .map(type -> jarOf(type, Path.of(home)).toUri().toString())
            .toArray(String[]::new);
    return new SparkConf()
        .setAppName("Hunch subdomains")
        .setMaster("local-cluster[2,2,1024]")
        .setJars(jars)
        // Maven's own JAVA_HOME may be an older JDK.
        .setExecutorEnv("JAVA_HOME", System.getProperty("java.home"))
        .setExecutorEnv("SPARK_SCALA_VERSION", "2.13")
        .set("spark.task.cpus", "2")
        .set("spark.driver.host", "127.0.0.1")
        .set("spark.driver.bindAddress", "127.0.0.1")
        .set("spark.master.rest.enabled", "false")
        .set("spark.ui.enabled", "false")
        .set("spark.log.level", "WARN");
  }

  /** Until Maven has packaged a module, its classes are a directory, which Spark cannot ship. */
  private static Path jarOf(Class<?> type, Path directory) {
    Path source =
        Path.of(URI.create(type.getProtectionDomain().getCodeSource().getLocation().toString()));
    if (!Files.isDirectory(source)) {
      return source;
    }
    Path jar = directory.resolve(type.getPackageName() + ".jar");
    ToolProvider tool = ToolProvider.findFirst("jar").orElseThrow();
    if (tool.run(System.out, System.err, "cf", jar.toString(), "-C", source.toString(), ".") != 0) {
      throw new IllegalStateException("cannot pack " + source);
    }
    return jar;
  }
}
