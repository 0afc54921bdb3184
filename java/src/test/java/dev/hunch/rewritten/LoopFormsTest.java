package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.N;
import static dev.hunch.rewritten.Data.isRare;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Action;
import dev.hunch.IntCondition;
import dev.hunch.LongAction;
import dev.hunch.Report;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sums and scatters run ahead in every form of loop. */
class LoopFormsTest extends RewrittenFixture {
  private static Action<Node, ?> binning(Data d) {
    return node -> {
      d.total += node.value;
      d.sums[d.bin[node.id]] += node.value;
      node.hits++;
    };
  }

  private Outcome overNodes(Function<Data, Action<Node, ?>> shape) {
    return compare(
        shape,
        (d, body) -> {
          for (Node node : d.nodes) {
            body.run(node);
          }
        },
        (d, body) -> hunch.forEach(d.nodes, body));
  }

  private Report overCollection(Function<Data, Collection<Node>> items) {
    return reportOf(
        compare(
            LoopFormsTest::binning,
            (d, body) -> {
              for (Node node : items.apply(d)) {
                body.run(node);
              }
            },
            (d, body) -> hunch.forEach(items.apply(d), body)));
  }

  private Report whileTrue(Function<Data, IntCondition<?>> shape) {
    return reportOf(
        compare(
            shape,
            (_, body) -> {
              for (int i = 0; i < N; i++) {
                if (!body.run(i)) {
                  break;
                }
              }
            },
            (_, body) -> hunch.forEachWhile(0, N, body)));
  }

  @Test
  void theItemsOfAnArray() {
    assertRanAhead(reportOf(overNodes(LoopFormsTest::binning)));
  }

  @Test
  void anItemThatAppearsTwice() {
    change(d -> d.nodes[AHEAD] = d.nodes[3]);

    Outcome outcome =
        overNodes(
            d ->
                node -> {
                  node.value = node.value / 3 + 1;
                  d.total += node.value;
                });

    assertRanAhead(reportOf(outcome));
    assertSquashed(outcome.report());
  }

  @Test
  void anItemThatAnEarlierIterationReplaces() {
    Outcome outcome =
        overNodes(
            d ->
                node -> {
                  d.total += node.value;
                  if (isRare(node.id)) {
                    d.nodes[node.id + 20] = d.nodes[1];
                  }
                });

    assertRanAhead(reportOf(outcome));
    assertSquashed(outcome.report());
  }

  /** Some are replaced from their own chunk, and some from the one before. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anItemThatHasAlreadyRunAheadWhenItIsReplaced(boolean byNewObject) {
    Outcome outcome =
        overNodes(
            d -> {
              Node other = new Node(1);
              return node -> {
                d.total += node.value;
                node.hits++;
                if (node.id % 3 == 0 && node.id + 5 < N) {
                  d.nodes[node.id + 5] = byNewObject ? new Node(1) : other;
                }
              };
            });

    assertRanAhead(reportOf(outcome));
    assertSquashed(outcome.report());
  }

  @Test
  void itemsThatOnlyALaterCallReplaces() {
    for (boolean isSameArray : new boolean[] {false, true}) {
      Outcome outcome =
          overNodes(
              d -> {
                Node other = new Node(1);
                Object[] written = isSameArray ? d.nodes : d.objects;
                return node -> {
                  d.total += node.value;
                  if (node.id % 3 == 0 && node.id + 5 < N) {
                    written[node.id + 5] = other;
                  }
                };
              });

      assertRanAhead(reportOf(outcome));
    }
  }

  @Test
  void aNullItem() {
    change(d -> d.nodes[AHEAD] = null);

    assertThat(overNodes(LoopFormsTest::binning).thrown()).isInstanceOf(NullPointerException.class);
  }

  @Test
  void theItemsOfAList() {
    assertRanAhead(overCollection(d -> List.of(d.nodes).reversed()));
  }

  @Test
  void theItemsOfASet() {
    assertRanAhead(overCollection(d -> new LinkedHashSet<>(List.of(d.nodes))));
  }

  @ParameterizedTest
  @ValueSource(longs = {0, -500, Integer.MAX_VALUE - 500L, Long.MIN_VALUE, Long.MAX_VALUE - N})
  void longIndices(long from) {
    Function<Data, LongAction<?>> shape =
        d ->
            k -> {
              d.count += k;
              d.sums[(int) (k & 7)] += d.x[(int) (k - from)];
            };

    Outcome outcome =
        compare(
            shape,
            (_, body) -> {
              for (long k = from; k < from + N; k++) {
                body.run(k);
              }
            },
            (_, body) -> hunch.forEachLong(from, from + N, body));

    assertRanAhead(reportOf(outcome));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 15, 16, AHEAD, 500, N - 1, N})
  void aWhileLoopKeepsNothingAfterItsLastIteration(int last) {
    Report report =
        whileTrue(
            d ->
                i -> {
                  d.sums[d.bin[i]] += d.x[i];
                  d.y[d.place[i]] = i;
                  d.log.add(i);
                  return i != last;
                });

    assertThat(report.iterations()).isEqualTo(Math.min(last + 1, N));
    assertThat(report.stoppedEarly()).isEqualTo(last < N);
    assertThat(report.speculativeIterations())
        .as("run ahead: %s", report.explain())
        .isBetween(last < AHEAD ? 0L : 1L, report.iterations());
  }

  @Test
  void aWhileLoopThatStopsOnItsOwnSum() {
    Report report = whileTrue(d -> i -> (d.count += d.bin[i]) < 2000);

    assertThat(report.stoppedEarly()).isTrue();
    assertSquashed(report);
  }

  @Test
  void aStopOnStaleDataDoesNotEndTheLoop() {
    Report report =
        whileTrue(
            d ->
                i -> {
                  d.total += d.x[i];
                  if (i == 3) {
                    d.nodes[AHEAD].hits = 1;
                  }
                  return i != AHEAD || d.nodes[i].hits == 1;
                });

    assertThat(report.iterations()).isEqualTo(N);
    assertRanAhead(report);
    assertSquashed(report);
  }

  @Test
  void aStopThatStaleDataHidesEndsTheLoop() {
    Report report =
        whileTrue(
            d ->
                i -> {
                  d.total += d.x[i];
                  if (i == 3) {
                    d.nodes[AHEAD].hits = 1;
                  }
                  return d.nodes[i].hits == 0;
                });

    assertThat(report.iterations()).isEqualTo(AHEAD + 1);
    assertRanAhead(report);
    assertSquashed(report);
  }
}
