package dev.hunch.bench.transactions.stamp;

import dev.hunch.bench.transactions.stamp.bayes.Bayes;
import dev.hunch.bench.transactions.stamp.genome.Genome;
import dev.hunch.bench.transactions.stamp.intruder.Intruder;
import dev.hunch.bench.transactions.stamp.kmeans.KMeans;
import dev.hunch.bench.transactions.stamp.labyrinth.Labyrinth;
import dev.hunch.bench.transactions.stamp.ssca2.Ssca2;
import dev.hunch.bench.transactions.stamp.vacation.Vacation;
import dev.hunch.bench.transactions.stamp.yada.Yada;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine.Command;

/** The list of applications. */
public final class Suite {
  public static final List<Entry> ALL =
      List.of(
          new Entry(Bayes::new, "-t", "bayes++ -v40 -r16384"),
          new Entry(Genome::new, "-t", "genome++ -n4194304"),
          new Entry(Intruder::new, "-t", "intruder+ -l32 -n65536"),
          new Entry(KMeans::new, "-p", "kmeans-low+"),
          new Entry(Labyrinth::new, "-t", "labyrinth+"),
          new Entry(Ssca2::new, "-t", "ssca2+"),
          new Entry(Vacation::new, "-c", "vacation-low+ -r262144 -t131072"),
          new Entry(Yada::new, "-t", "yada++"));

  /**
   * An application.
   *
   * @param threadsFlag STAMP's flag for its number of threads
   * @param midSized the configuration and flags that {@code stamp all} runs
   */
  public record Entry(Supplier<Application> factory, String threadsFlag, String midSized) {
    public String name() {
      return factory.get().getClass().getAnnotation(Command.class).name();
    }

    public List<String> configurations() {
      return List.copyOf(factory.get().configurations().keySet());
    }
  }

  private Suite() {}
}
