package dev.hunch.plain;

import static dev.hunch.plain.Data.N;
import static dev.hunch.plain.Data.WIDTH;
import static java.lang.foreign.MemoryLayout.PathElement.groupElement;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.DoubleArray;
import dev.hunch.Report;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.StructLayout;
import java.lang.invoke.VarHandle;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Loops whose iterations are independent run on several threads, as they were written. */
class IndependentTest extends PlainFixture {
  private static final StructLayout BODY =
      MemoryLayout.structLayout(
          JAVA_DOUBLE.withName("x"), JAVA_DOUBLE.withName("y"),
          JAVA_DOUBLE.withName("vx"), JAVA_DOUBLE.withName("vy"));
  private static final VarHandle X = BODY.varHandle(groupElement("x"));
  private static final VarHandle VX = BODY.arrayElementVarHandle(groupElement("vx"));

  private interface Curve {
    double at(double t);

    default double twice(double t) {
      return 2 * at(t);
    }
  }

  private record Line(double slope) implements Curve {
    @Override
    public double at(double t) {
      return slope * t;
    }
  }

  @Test
  void indicesThatWrapOnlyOutsideTheLoop() {
    Report report = compare(d -> i -> d.y[(i & 1023) % N] += d.x[(i + 1) % N]);

    assertThat(report.speculativeIterations()).isPositive();
    assertThat(report.reason()).isEqualTo("the number of threads");
    assertThat(compare(d -> i -> d.y[i & 255] = d.y[i & 255] * 0.5 + d.x[i]).iterations())
        .isEqualTo(N);
    assertThat(compare(d -> i -> d.y[i % (N - 1)] = d.y[i % (N - 1)] * 0.5 + i).iterations())
        .isEqualTo(N);
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Wave(double[] phases) implements Curve {
    @Override
    public double at(double t) {
      return Math.sin(t + phases[0]);
    }
  }

  @Test
  void anArrayAtTheIndexWithNothingSaved() {
    Report report = compare(d -> i -> d.y[i] = 0.5 * d.y[i] + d.x[i + 1]);

    assertThat(report.speculativeIterations()).isPositive();
    assertThat(report.bufferBytes()).isZero();
  }

  @Test
  void aGatherWhoseWritesAreSavedSinceItCouldThrow() {
    Report report = compare(d -> i -> d.y[i] += d.x[d.index[i]]);

    assertThat(report.speculativeIterations()).isPositive();
    assertThat(report.bufferBytes()).isPositive();
  }

  @Test
  void anArrayBackwards() {
    assertRunsAhead(d -> i -> d.y[N - 1 - i] *= i);
  }

  @Test
  void evenCellsFromOddOnes() {
    assertRunsAhead(d -> i -> d.flat[2 * i + 2] = d.flat[2 * i + 1] + d.flat[2 * i + 3]);
  }

  @Test
  void twoPartsOfOneArray() {
    assertRunsAhead(d -> i -> d.flat[N + i] += d.flat[i]);
  }

  @Test
  void theRowsOfAFlatMatrixWithEveryFormOfInnerLoop() {
    assertRunsAhead(
        d ->
            i -> {
              for (int j = 0; j < d.width; j++) {
                d.flat[i * d.width + j] += j;
              }
              for (int k = (i + 1) * d.width - 1; k >= i * d.width; k -= 2) {
                d.flat[k] *= d.x[d.index[i]];
              }
              for (int j = 0, at = i * d.width; j < d.width; j++) {
                d.flat[at++] -= 1;
              }
              Arrays.sort(d.flat, i * d.width, (i + 1) * d.width);
            });
  }

  @Test
  void recordsThatAnInnerLoopStridesThrough() {
    assertRunsAhead(
        d ->
            i -> {
              for (int k = 6 * i; k < 6 * i + 6; k += 3) {
                d.flat[k] += d.flat[k + 2];
                d.flat[k + 2] = d.flat[k + 1];
              }
            });
  }

  @Test
  void theColumnsOfAFlatMatrix() {
    assertRunsAhead(
        d ->
            i -> {
              for (int j = 1; j < d.width; j++) {
                d.flat[j * N + i] += d.flat[(j - 1) * N + i] * d.x[j];
              }
            });
  }

  @Test
  void blocksWhoseLastIsShort() {
    assertRunsAhead(
        d ->
            i -> {
              for (int k = 4 * i; k < Math.min(4 * i + 4, 4 * N - 3); k++) {
                d.flat[k] = Math.sqrt(d.flat[k]);
              }
            });
  }

  @Test
  void rowsOfDifferentLengths() {
    assertRunsAhead(
        d ->
            i -> {
              double[] row = d.rows[i];
              for (int j = 0; j < row.length; j++) {
                row[j] += d.columns[j][i] + d.x[j];
              }
            });
  }

  @Test
  void aColumnOfEveryRow() {
    assertRunsAhead(
        d ->
            i -> {
              for (double[] column : d.columns) {
                column[i] += d.x[d.index[i]];
              }
            });
  }

  @Test
  void theFieldsOfObjectsInAnArray() {
    assertRunsAhead(d -> i -> d.particles[i].position += d.particles[d.index[i]].speed);
  }

  @Test
  void theFieldsOfObjectsInAList() {
    assertRunsAhead(
        d -> {
          List<Data.Particle> list = new ArrayList<>(List.of(d.particles));
          return i -> list.get(i).hits++;
        });
  }

  @Test
  void newObjectsStoredAtTheIndex() {
    assertRunsAhead(d -> i -> d.objects[i] = i % 2 == 0 ? "#" + i : new double[] {d.x[i]});
  }

  @Test
  void structsOfASegment() {
    assertRunsAhead(
        d ->
            i -> {
              long at = BODY.byteSize() * i;
              d.structs.set(JAVA_DOUBLE, at, d.structs.get(JAVA_DOUBLE, at + 24) + 1);
            });
  }

  @Test
  void anyCellOfASlice() {
    assertRunsAhead(
        d -> i -> d.structs.asSlice(32L * i, BODY).setAtIndex(JAVA_DOUBLE, d.index[i] & 3, i));
  }

  @Test
  void constantHandlesOfALayout() {
    assertRunsAhead(d -> i -> X.set(d.structs, 32L * i, (double) VX.get(d.structs, 0L, (long) i)));
  }

  @Test
  void twoSlicesOfOneSegment() {
    assertRunsAhead(
        d -> {
          MemorySegment out = d.structs.asSlice(0, 8L * N);
          MemorySegment in = d.structs.asSlice(8L * N).asReadOnly();
          return i -> out.setAtIndex(JAVA_DOUBLE, i, in.getAtIndex(JAVA_DOUBLE, d.index[i]));
        });
  }

  @Test
  void aHunchArrayWithoutATx() {
    assertRunsAhead(
        d -> {
          DoubleArray y = DoubleArray.wrap(d.y);
          return i -> y.set(i, y.get(i) + d.x[i]);
        });
  }

  @Test
  void virtualCallsOnAListOfSeveralClasses() {
    assertRunsAhead(
        d -> {
          List<Curve> curves = List.of(new Line(2), new Wave(d.x), new Line(3));
          return i -> {
            for (Curve curve : curves) {
              d.y[i] += curve.twice(i);
            }
          };
        });
  }

  @Test
  void aCapturedLambdaThatIsNotSerializable() {
    assertRunsAhead(
        d -> {
          double[] scale = d.x;
          IntToDoubleFunction f = k -> scale[k] * k;
          return i -> d.y[i] = f.applyAsDouble(i);
        });
  }

  @Test
  void generatorsCollectionsAndBuildersOfItsOwn() {
    assertRunsAhead(
        d ->
            i -> {
              SplittableRandom random = new SplittableRandom(i);
              List<Double> drawn = new ArrayList<>();
              Map<Integer, String> names = new HashMap<>();
              for (int k = 0; k < 3; k++) {
                drawn.add(random.nextDouble());
                names.put(
                    k, new StringBuilder().append(k).append('.').append(i).reverse().toString());
              }
              d.y[i] = drawn.get(1) + new BigDecimal(names.get(2)).doubleValue();
            });
  }

  @Test
  void aLoopThatIsNotShownToEndIfNothingCanThrow() {
    assertRunsAhead(
        d ->
            i -> {
              double root = 1;
              while (Math.abs(root * root - d.x[i]) > 1e-9) {
                root = (root + d.x[i] / root) / 2;
              }
              d.y[i] = root;
            });
  }

  private record Link(Link next, int id) {
    @Override
    public boolean equals(Object other) {
      throw new AssertionError("Hunch must compare the user's objects by identity");
    }

    @Override
    public int hashCode() {
      throw new AssertionError("Hunch must hash the user's objects by identity");
    }
  }

  private static final Link CHAIN = new Link(new Link(new Link(null, 3), 2), 1);

  @Test
  void aReadAlongLinkedObjects() {
    assertRunsAhead(d -> i -> d.y[i] = CHAIN.next().next().id());
  }

  @Test
  @Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void anInvariantThatIsTooLargeToFollow() {
    assertRunsAhead(d -> i -> d.y[i] = mix16(d, mix16(d, mix16(d, d.width))));
  }

  private static int mix16(Data d, int seed) {
    return mix4(d, mix4(d, mix4(d, mix4(d, seed))));
  }

  private static int mix4(Data d, int seed) {
    return mix(d, mix(d, mix(d, mix(d, seed))));
  }

  private static int mix(Data d, int seed) {
    return d.index[(seed * 31 + (seed >> 3)) & 255];
  }

  @Test
  void aThrowAndAnAssertThatAreNeverReached() {
    assertRunsAhead(
        d ->
            i -> {
              if (d.x[i] < 0) {
                throw new IllegalArgumentException("x[%d] is negative".formatted(i));
              }
              d.flat[i * WIDTH] = d.x[i];
            });
  }
}
