package dev.hunch.bench.transactions.bank;

import dev.hunch.bench.cli.JmhParameters;
import java.util.Collection;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.ThreadParams;
import org.openjdk.jmh.runner.options.Options;

/** Measures one rival's throughput under JMH, on as many threads as {@code -t} asks for. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and then calls the setup.
public class BankBenchmark {
  /** JMH needs a default here; {@code bench/run jmh} passes all rivals. */
  @Param("hunch")
  public String rival;

  @Param("1000000")
  public int accounts;

  @Param({"2", "32"})
  public int reads;

  private Bank bank;

  /** Holds the client of one JMH thread. */
  @State(Scope.Thread)
  public static class ThreadState {
    private Client client;

    @Setup(Level.Trial)
    public void open(BankBenchmark shared, ThreadParams thread) {
      client = new Client(shared.bank, shared.reads, thread.getThreadIndex());
    }
  }

  /**
   * Checks the parameters before a fork can fail on them, and returns the rivals to run.
   *
   * @throws IllegalArgumentException for a bad parameter
   */
  public static Collection<String> checkedRivals(Options given) {
    JmhParameters.integers(given, "accounts").forEach(Load::requireAccounts);
    JmhParameters.integers(given, "reads").forEach(Load::requireReads);
    Collection<String> names = given.getParameter("rival").orElse(BankRival.NAMES);
    names.forEach(name -> BankRival.named(name).checkAvailable());
    return names;
  }

  @Setup(Level.Trial)
  public void open() {
    bank = BankRival.named(rival).open(accounts);
  }

  @Benchmark
  public void transact(ThreadState state) {
    state.client.choose();
    state.client.transact();
  }

  @TearDown(Level.Trial)
  public void auditAndClose() {
    try (Bank closing = bank) {
      closing.audit(rival);
    }
  }
}
