package dev.hunch.internal.attempt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.IntAction;
import dev.hunch.IntCondition;
import dev.hunch.LongAction;
import java.io.InputStream;
import java.lang.classfile.ClassFile;
import java.lang.classfile.attribute.CodeAttribute;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PlainBodyTest {
  private static final int[][] RANGES = {
    {5, 9},
    {6, 8},
    {5, 12},
    {2, 7},
    {-3, 4},
    {Integer.MAX_VALUE - 2, Integer.MAX_VALUE},
    {Integer.MIN_VALUE, Integer.MIN_VALUE + 2}
  };

  private final List<Long> seen = new ArrayList<>();

  private Object bodyOf(BodyKind kind) {
    return switch (kind) {
      case EACH_INT -> (IntAction<RuntimeException>) i -> seen.add((long) i);
      case EACH_LONG -> (LongAction<RuntimeException>) seen::add;
      default -> (IntCondition<RuntimeException>) i -> seen.add((long) i);
    };
  }

  private void assertRuns(PlainDriver driver, BodyKind kind, long from, long to) throws Exception {
    seen.clear();
    assertThat(driver.run(kind, bodyOf(kind), null, from, to)).isEqualTo(to - from);
    assertThat(seen).isEqualTo(LongStream.range(from, to).boxed().toList());
  }

  @ParameterizedTest
  @EnumSource(names = {"EACH_INT", "EACH_LONG", "WHILE"})
  void eachOfFourDriversRunsEveryRange(BodyKind kind) throws Exception {
    PlainBody plain = PlainBody.of(bodyOf(kind).getClass());
    Set<PlainDriver> drivers = new HashSet<>();
    for (int[] range : RANGES) {
      drivers.add(plain.driverFor(kind, range[0], range[1]));
    }
    assertThat(drivers).hasSize(4);
    for (PlainDriver driver : drivers) {
      for (int[] range : RANGES) {
        assertRuns(driver, kind, range[0], range[1]);
      }
    }
  }

  @Test
  void aLoopEndsEarlyInsideItsBoundsAndOutside() throws Exception {
    IntCondition<RuntimeException> body = i -> i != 3;
    PlainDriver driver = PlainBody.of(body.getClass()).driverFor(BodyKind.WHILE, 1, 10);

    assertThat(driver.run(BodyKind.WHILE, body, null, 1, 10)).isEqualTo(-3);
    assertThat(driver.run(BodyKind.WHILE, body, null, -1, 10)).isEqualTo(-5);
  }

  @Test
  void theDriverIsLongerThanTheJitInlines() throws Exception {
    int freqInlineSize = 325;
    try (InputStream file = ForLoops.class.getResourceAsStream("ForLoops.class")) {
      assertThat(ClassFile.of().parse(file.readAllBytes()).methods())
          .filteredOn(method -> method.methodName().equalsString("run"))
          .map(method -> ((CodeAttribute) method.code().orElseThrow()).codeLength())
          .singleElement()
          .satisfies(length -> assertThat(length).isGreaterThan(freqInlineSize));
    }
  }
}
