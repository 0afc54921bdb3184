package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.N;
import static dev.hunch.rewritten.Data.WIDTH;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** Shapes of code that other translators of loops have got wrong. */
@SuppressWarnings("AssignmentExpression") // They are among the shapes.
class CodeShapesTest extends RewrittenFixture {
  private static final class Outer {
    @SuppressWarnings("UnusedVariable") // The comparison reads it.
    private long hits;

    final class Inner {
      void hit(int times) {
        hits += times;
      }
    }
  }

  private static int classify(Data d, int i) {
    if (d.x[i] < -1) {
      d.sums[0] += d.x[i];
      return 0;
    }
    for (int j = 0; j < WIDTH; j++) {
      if (d.rows[i][j] > d.x[i]) {
        return j + 1;
      }
      d.sums[1] += d.rows[i][j];
    }
    return -1;
  }

  @Test
  void cellsThatAreLoadedIntoLocalsAndStoredPermuted() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              double[] row = d.rows[d.source[i]];
              double first = row[0];
              double second = row[1];
              double third = row[2];
              row[0] = third + 1;
              row[1] = first + 1;
              row[2] = second + 1;
            });
  }

  @Test
  void aHelperWithSeveralReturns() {
    assertRunsAhead(d -> i -> d.y[i] = classify(d, i));
  }

  @Test
  void bitsOfBytesThatBecomeFloats() {
    assertRunsAheadSquashed(
        d -> {
          Primitives p = new Primitives(N);
          return i -> {
            p.bytes[d.place[i]] = (byte) (i * 7);
            p.floats[d.place[i]] = ((p.bytes[d.source[i]] & 255) >> 4) - 8;
          };
        });
  }

  @Test
  void chainsOfAssignmentsOfOneAndTwoWords() {
    assertRunsAhead(
        d -> {
          Primitives p = new Primitives(N + 1);
          return i -> {
            int k = d.source[i];
            p.ints[k++] = p.anInt = i;
            p.longs[k--] = p.aLong = Statics.count = i * 31L;
            d.total += p.doubles[k] = d.nodes[k].value = d.x[i];
          };
        });
  }

  @Test
  void rowsOfDifferentLengths() {
    assertRunsAhead(
        d -> {
          Arrays.setAll(d.rows, i -> new double[i % 7]);
          return i -> {
            double[] row = d.rows[d.bin[i]];
            for (int j = 0; j < row.length; j++) {
              row[j] += d.x[i];
            }
          };
        });
  }

  @Test
  void anInnerClassThatWritesAPrivateFieldOfItsOuterClass() {
    assertRunsAhead(
        d -> {
          Outer.Inner inner = new Outer().new Inner();
          return i -> inner.hit(d.bin[i]);
        });
  }

  @Test
  void anAccessAmongTheArgumentsOfAConstructor() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              Node from = d.nodes[d.source[i]];
              d.objects[i] = new Node(from.hits++ > 0 ? (int) (d.y[i] = d.x[i]) : from.hits);
            });
  }

  @Test
  void aSumWhoseTermBranches() {
    assertRunsAheadUnsquashed(
        d ->
            i ->
                d.sums[d.bin[i]] +=
                    switch (i % 3) {
                      case 0 -> d.x[i];
                      case 1 -> d.x[i] > 0 ? d.y[i] : 1;
                      default -> -1;
                    });
  }

  @Test
  void labelledBreaksAndEarlyReturns() {
    assertRunsAhead(
        d ->
            i -> {
              search:
              for (int r = i; r < Math.min(N, i + 3); r++) {
                for (double value : d.rows[r]) {
                  if (value > 100) {
                    break search;
                  } else if (value < -100) {
                    return;
                  }
                  d.total += value;
                }
              }
              d.count++;
            });
  }
}
