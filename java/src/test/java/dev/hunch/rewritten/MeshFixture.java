package dev.hunch.rewritten;

import static dev.hunch.rewritten.Mesh.N;
import static dev.hunch.testing.Shortcuts.wroteInPlace;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.IntAction;
import dev.hunch.IntBody;
import dev.hunch.IntCondition;
import dev.hunch.Report;
import dev.hunch.testing.Hunches;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** Compares loops over a {@link Mesh}, for the variants that a body gets only on later calls. */
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class MeshFixture {
  /**
   * A few calls suffice for a body to get its variant. More are needed only if workers are late.
   */
  private static final int MOST_CALLS = 60;

  final DataPair<Mesh> meshes = new DataPair<>(Mesh::new);
  Hunch hunch = Hunches.eager().build();

  /** One call by Hunch and one by the plain loop, with the comparison. */
  interface Call extends Supplier<RewrittenFixture.Outcome> {
    default Report report() {
      return RewrittenFixture.reportOf(get());
    }
  }

  /** Closing waits for a loop that hangs. */
  @AfterEach
  @Timeout(value = 5, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  final void closeHunch() {
    hunch.close();
  }

  final void use(Hunch.Builder builder) {
    hunch.close();
    hunch = builder.build();
  }

  final Call forEach(Function<Mesh, IntAction<?>> shape) {
    return () ->
        meshes.compare(
            shape,
            (_, body) -> {
              for (int i = 0; i < N; i++) {
                body.run(i);
              }
            },
            (_, body) -> hunch.forEach(0, N, body));
  }

  final Call forEachWhile(Function<Mesh, IntCondition<?>> shape) {
    return () ->
        meshes.compare(
            shape,
            (_, body) -> {
              for (int i = 0; i < N && body.run(i); i++) {}
            },
            (_, body) -> hunch.forEachWhile(0, N, body));
  }

  /** A single thread stands in for the plain loop, which has no {@code Tx}. */
  final Call forRange(Function<Mesh, IntBody<?>> shape) {
    return () ->
        meshes.compare(
            shape,
            (_, body) -> {
              try (Hunch alone = Hunch.builder().threads(1).build()) {
                alone.forRange(0, N, body);
              }
            },
            (_, body) -> hunch.forRange(0, N, body));
  }

  static Report callUntil(Call call, Predicate<Report> wanted) {
    Report report = call.report();
    for (int calls = 1; calls < MOST_CALLS && !wanted.test(report); calls++) {
      report = call.report();
    }
    assertThat(wanted.test(report)).as(report.explain()).isTrue();
    return report;
  }

  /** Calls until a whole call runs in place. The next one will trust the same prediction. */
  static Report learnRanges(Call call) {
    return callUntil(call, report -> wroteInPlace(report) && report.squashes() == 0);
  }

  static void assertRunsInPlace(Call call) {
    learnRanges(call);
    Report report = call.report();
    assertThat(wroteInPlace(report)).as(report.explain()).isTrue();
    assertThat(report.squashes()).as(report.explain()).isZero();
  }

  static void assertNeverInPlace(Call call) {
    for (int calls = 0; calls < 4; calls++) {
      Report report = call.report();
      assertThat(wroteInPlace(report)).as(report.explain()).isFalse();
    }
  }
}
