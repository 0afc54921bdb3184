package dev.hunch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.testing.Hunches;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ways to find out why a loop is not faster. */
class DiagnosisTest {
  private static final int N = 4000;

  @AutoClose
  private final Hunch hunch =
      Hunch.builder().threads(2).option("hunch.governor", "off").option("hunch.chunk", "8").build();

  private final LongArray weights = LongArray.wrap(new long[N]);
  private int lineOfRead;

  @Test
  void namesTheArrayAndLineBehindTheSquashes() {
    Report report = runChain(hunch);

    assertThat(report.squashes()).isPositive();
    assertThat(report.explain())
        .contains("specialised: yes")
        .contains("conflict: chain at DiagnosisTest.java:" + lineOfRead);
  }

  @Test
  void namesEachStrategyOfATrustedBody() {
    Report report;
    try (Hunch trusting = Hunches.eager().option("hunch.side-effects", "trust").build()) {
      report = runChain(trusting);
    }

    assertThat(report.squashes()).isPositive();
    assertThat(report.explain())
        .contains("specialised: yes")
        .contains("array weights: read-only, read in place")
        .contains("array totals: only written or reduced, logged")
        .containsPattern("array chain: read and written, .*; 100% of squashes")
        .contains(
            "(read at DiagnosisTest.java:%d; written at DiagnosisTest.java:%d)"
                .formatted(lineOfRead, lineOfRead + 1));
  }

  @Test
  void saysWhatToTryAndWhyABodyWasNotSpecialised() {
    try (Hunch ordinary = Hunch.builder().threads(2).option("hunch.specialize", "off").build()) {
      assertThat(ordinary.forRange(0, 1, weights::get).explain())
          .contains("try: run it for longer")
          .contains("specialised: no, as the body is new");
    }
  }

  @Test
  void recordsLoopsSquashesAndFallbacks(@TempDir Path directory) throws Exception {
    Path file = directory.resolve("loop.jfr");
    AtomicInteger counter = new AtomicInteger();
    Report report;
    try (Recording recording = new Recording()) {
      recording.start();
      report = runChain(hunch);
      hunch.forRange(0, 5, (_, _) -> counter.incrementAndGet());
      recording.dump(file);
    }

    List<RecordedEvent> events = RecordingFile.readAllEvents(file);
    assertThat(named(events, "Loop"))
        .map(e -> e.getLong("iterations"))
        .containsExactly((long) N, 5L);
    assertThat(named(events, "Squash")).hasSize((int) report.squashes()).isNotEmpty();
    assertThat(named(events, "Fallback"))
        .singleElement()
        .matches(e -> e.getString("reason").contains("AtomicInteger"));
  }

  @Test
  void eventsLastAsLongAsWhatTheyRecord(@TempDir Path directory) throws Exception {
    Path file = directory.resolve("loop.jfr");
    try (Recording recording = new Recording()) {
      for (String name : List.of("Loop", "Fallback")) {
        recording.enable("dev.hunch." + name).withThreshold(Duration.ofMillis(10));
      }
      recording.enable("dev.hunch.Squash").withThreshold(Duration.ofNanos(100));
      recording.start();
      runChain(hunch);
      hunch.forEach(0, 4, _ -> Thread.sleep(5));
      recording.dump(file);
    }

    List<RecordedEvent> events = RecordingFile.readAllEvents(file);
    assertThat(named(events, "Loop")).anyMatch(e -> e.getLong("iterations") == 4);
    assertThat(named(events, "Fallback")).anyMatch(e -> e.getString("reason").contains("sleep"));
    assertThat(named(events, "Squash")).isNotEmpty();
  }

  @Test
  void logsALineAtDebugLevelOnly() {
    Logger logger = Logger.getLogger("dev.hunch");
    List<String> lines = new ArrayList<>();
    Handler handler =
        new Handler() {
          @Override
          public void publish(LogRecord line) {
            lines.add(line.getMessage());
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        };
    logger.addHandler(handler);
    try {
      runChain(hunch);
      assertThat(lines).isEmpty();

      logger.setLevel(Level.FINE);
      Report report = runChain(hunch);
      assertThat(lines).singleElement().asString().endsWith(report.toString());
    } finally {
      logger.setLevel(null);
      logger.removeHandler(handler);
    }
  }

  @Test
  void anotherThreadCanFollowALoop() {
    Thread caller = Thread.currentThread();
    List<OptionalLong> seen = new ArrayList<>();
    hunch.forRange(
        0,
        N,
        (tx, i) -> {
          if (i % 1000 == 0) {
            tx.irrevocable();
            seen.add(CompletableFuture.supplyAsync(() -> hunch.progressOf(caller)).join());
          }
        });

    assertThat(seen).hasSize(4);
    for (int i = 0; i < seen.size(); i++) {
      assertThat(seen.get(i).orElseThrow()).isBetween(1000L * i - 8, 1000L * i);
    }
    assertThat(hunch.progressOf(caller)).isEmpty();
  }

  private Report runChain(Hunch runner) {
    LongArray chain = LongArray.wrap(new long[N + 1]);
    LongArray totals = LongArray.wrap(new long[1]);
    lineOfRead = new Throwable().getStackTrace()[0].getLineNumber() + 5;
    return runner.forRange(
        0,
        N,
        (tx, i) -> {
          long previous = chain.get(tx, i);
          chain.set(tx, i + 1, previous + weights.get(tx, i) + 1);
          totals.add(tx, 0, previous);
        });
  }

  private static List<RecordedEvent> named(List<RecordedEvent> events, String name) {
    return events.stream()
        .filter(e -> e.getEventType().getName().equals("dev.hunch." + name))
        .toList();
  }
}
