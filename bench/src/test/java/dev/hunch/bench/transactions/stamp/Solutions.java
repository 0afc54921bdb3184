package dev.hunch.bench.transactions.stamp;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.hunch.AtomicStats;
import dev.hunch.Hunch;
import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.transactions.WrongAnswerException;
import dev.hunch.bench.transactions.stamp.Application.Problem;
import dev.hunch.bench.transactions.stamp.Application.Run;
import java.lang.foreign.Arena;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.function.BiFunction;
import picocli.CommandLine;

/** Runs applications as the command does. */
public final class Solutions {
  /** For {@code @MethodSource}. */
  public static final String ALGORITHMS = "dev.hunch.bench.transactions.stamp.Solutions#algorithms";

  /** What {@link Run#check} said, and the blocks of {@link Run#solve}. */
  public record Solution(String answer, AtomicStats blocks) {
    /** The count that the answer starts with, as in "edges: 31" or "2,678 elements". */
    public long firstNumber() {
      return Long.parseLong(answer.replaceFirst("\\D*([\\d,]+).*", "$1").replace(",", ""));
    }
  }

  private Solutions() {}

  public static List<String> algorithms() {
    return List.of("auto", "tl2", "tl2-eager", "norec", "signature", "signature-eager");
  }

  public static Hunch hunch(String algorithm, int threads) {
    return hunch(algorithm, threads, Map.of());
  }

  public static Hunch hunch(String algorithm, int threads, Map<String, String> settings) {
    Hunch.Builder builder =
        Hunch.builder()
            .threads(threads)
            .option("hunch.atomic", algorithm)
            .option("hunch.governor", "off");
    settings.forEach(builder::option);
    return builder.build();
  }

  /** Takes flags, or the name of a configuration. */
  public static Problem load(Application application, String flags) throws BadFileException {
    String[] words = application.configurations().getOrDefault(flags, flags).split(" ", -1);
    return CommandLine.populateCommand(application, words).load();
  }

  public static String sequential(Problem problem) {
    Run run = problem.sequential();
    run.solve();
    return run.check();
  }

  public static Solution transactional(Problem problem, String algorithm, int threads) {
    return transactional(
        algorithm,
        threads,
        Map.of(),
        (hunch, arena) -> problem.transactional(hunch, threads, arena));
  }

  /** Solves and checks the run that {@code setUp} makes. */
  public static Solution transactional(
      String algorithm,
      int threads,
      Map<String, String> settings,
      BiFunction<Hunch, Arena, Run> setUp) {
    try (Hunch hunch = hunch(algorithm, threads, settings);
        Arena arena = Arena.ofShared()) {
      Run run = setUp.apply(hunch, arena);
      AtomicStats before = AtomicStats.total();
      run.solve();
      AtomicStats blocks = AtomicStats.total().minus(before);
      assertTrue(blocks.serialRuns() < blocks.commits() && blocks.writes() > 0, blocks::toString);
      return new Solution(run.check(), blocks);
    }
  }

  /**
   * Wraps {@code shared} so that threads must overlap. Each is held after its first call of the
   * method named {@code take}, by which it takes work, until {@code missing} has counted them all.
   */
  public static <T> T meetingAt(String take, Class<T> type, T shared, CountDownLatch missing) {
    Set<Thread> arrived = ConcurrentHashMap.newKeySet();
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (_, method, arguments) -> {
              method.setAccessible(true);
              Object result = method.invoke(shared, arguments);
              if (method.getName().equals(take) && arrived.add(Thread.currentThread())) {
                missing.countDown();
                missing.await();
              }
              return result;
            }));
  }

  public static void assertRefused(Application application, String flags, String start) {
    String message =
        assertThrows(IllegalArgumentException.class, () -> load(application, flags)).getMessage();
    assertTrue(message.startsWith(start) && message.lines().count() == 1, message);
  }

  public static void assertWrong(Runnable check, String flaw) {
    String message = assertThrows(WrongAnswerException.class, check::run).getMessage();
    assertTrue(message.contains(flaw), message);
  }
}
