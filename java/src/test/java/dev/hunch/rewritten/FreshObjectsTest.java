package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.BINS;
import static dev.hunch.rewritten.Data.N;
import static dev.hunch.rewritten.Data.WIDTH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What an iteration makes is its own, until other iterations can reach it. */
class FreshObjectsTest extends RewrittenFixture {
  private record Vector(double x, double y) {
    Vector plus(Vector other) {
      return new Vector(x + other.x, y + other.y);
    }
  }

  private static final class Account {
    double balance;

    Account(double balance) {
      this.balance = balance;
    }
  }

  private static void addTo(double[] cells, int at, double value) {
    cells[at] += value;
  }

  @Test
  void objectsThatNeverLeaveTheIteration() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              Node node = new Node(i);
              node.cells = new double[] {d.x[i], 2};
              node.cells[1] *= node.cells[0];
              Vector sum = new Vector(node.cells[1], i).plus(new Vector(1, d.y[i]));
              d.total += sum.x() * sum.y();
            });
  }

  @Test
  void aLocalArrayOfArrays() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              double[][] table = new double[2][BINS];
              table[i & 1][d.bin[i]] = d.x[i];
              d.total += table[0][d.bin[i]];
            });
  }

  @Test
  void aHelperThatSeesALocalArrayAndASharedOne() {
    assertRunsAhead(
        d ->
            i -> {
              double[] own = {3, 1, 2};
              addTo(own, i % 3, d.x[i]);
              Arrays.sort(own);
              addTo(d.sums, d.bin[i], own[0]);
            });
  }

  @Test
  void aSiteThatSeesAFreshArrayAndThenASharedOne() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              double[] own = new double[N];
              double[] cells = own;
              for (int round = 0; round < 2; round++) {
                cells[d.source[i]] = cells[d.source[i]] / 2 + d.x[i];
                cells = d.y;
              }
              d.total += own[d.source[i]];
            });
  }

  @Test
  void aSortOfAnArrayThatIsFreshOrShared() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              double[] cells = i % 4 == 3 ? d.rows[d.source[i]] : new double[WIDTH];
              cells[0] = d.x[i];
              Arrays.sort(cells);
              d.total += cells[0] - cells[WIDTH - 1];
            });
  }

  @Test
  void aSharedArrayBehindAFreshObject() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              Node holder = new Node(i);
              holder.cells = d.y;
              double[][] box = {holder.cells};
              box[0][d.place[i]] = holder.cells[d.source[i]] + 1;
            });
  }

  @Test
  void aSharedObjectInAListOfTheIterationsOwn() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              List<Node> own = new ArrayList<>();
              own.add(new Node(i));
              own.add(d.nodes[d.source[i]]);
              for (Node node : own) {
                node.value = node.value / 2 + i;
                d.total += node.value;
              }
            });
  }

  @Test
  void aFreshArrayThatIsStoredAsARow() {
    assertRunsAhead(
        d ->
            i -> {
              double[] row = {d.x[i], i};
              d.rows[d.place[i]] = row;
              d.total += row[0];
            });
  }

  @Test
  void anArrayThatIsWrittenUnderBothNamesAfterItIsPublished() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              double[] row = new double[WIDTH];
              d.rows[d.place[i]] = row;
              row[0] = d.x[i];
              d.rows[d.place[i]][1] = d.rows[d.place[i]][0] + 1;
              row[2] = row[1] * 2;
              d.total += d.rows[d.source[i]][2];
            });
  }

  @Test
  void aPublishedObjectThatLaterIterationsChange() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              Node node = new Node(i);
              node.value = d.x[i];
              d.nodes[d.place[i]] = node;
              Node earlier = d.nodes[d.source[i]];
              earlier.value = earlier.value / 2 + node.value;
              earlier.hits++;
            });
  }

  @Test
  void aFieldThatAConstructorSetsAndLaterIterationsChange() {
    assertRunsAheadSquashed(
        d -> {
          Account[] accounts = new Account[N];
          return i -> {
            accounts[d.place[i]] = new Account(d.x[i]);
            accounts[d.source[i]].balance *= 1.5;
          };
        });
  }

  @Test
  void anArrayThatIsPublishedOnlyThroughItsHolder() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              Node node = new Node(i);
              double[] cells = {d.x[i]};
              node.cells = cells;
              d.nodes[d.place[i]] = node;
              d.nodes[d.source[i]].cells[0] *= 3;
              d.total += cells[0];
            });
  }

  @Test
  void aPublishedObjectThatItsOwnChunkChangesAgain() {
    assertRunsAhead(
        d ->
            i -> {
              if (i % 8 == 0) {
                Statics.latest = new Node(i);
                d.objects[i] = Statics.latest;
              }
              Statics.latest.value += d.x[i];
              d.y[i] = Statics.latest.value;
            });
  }

  @Test
  void objectsThatAreMadeOnFirstUse() {
    assertSameResultSquashed(
        d ->
            i -> {
              Node owner = d.nodes[d.bin[i]];
              if (owner.next == null) {
                owner.next = new Node(i);
              }
              owner.next.value += d.x[i];
            });
  }

  @Test
  void chainsThatGrowAtTheirHeads() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              Node node = new Node(i);
              Node bucket = d.nodes[d.source[i]];
              node.next = bucket.next;
              bucket.next = node;
            });
  }

  @Test
  void theNextIterationSeesEveryFieldOfANewObject() {
    assertSameResultSquashed(
        d ->
            i -> {
              Node node = new Node(i);
              node.value = Statics.latest.value + Statics.latest.id + d.x[i];
              Statics.latest = node;
            });
  }

  @Test
  void anExceptionLeavesAPublishedObjectAsItWas() {
    assertThrowsAtEachFault(
        ArithmeticException.class,
        d ->
            i -> {
              Node node = new Node(i);
              d.nodes[d.place[i]] = node;
              d.nodes[d.place[i - i % 8]].value += d.x[i];
              node.hits = 5000 / (i - d.fault);
            });
  }
}
