package dev.hunch.internal.buffer.simd;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.internal.settings.Choice;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignatureOpsTest {
  @ParameterizedTest
  @CsvSource({"ON, Vector, 64", "ON, Vector, 1024", "OFF, Scalar, 64", "OFF, Scalar, 1024"})
  void oneCommonBitIsFoundWhereverItIs(Choice simd, String implementation, int bytes) {
    SignatureOps ops = new Simd(simd).forSignatures();
    assertThat(ops.getClass().getSimpleName()).startsWith(implementation);
    MemorySegment one = Arena.ofAuto().allocate(bytes);
    MemorySegment others = Arena.ofAuto().allocate(bytes);
    for (int bit = 0; bit < bytes * Byte.SIZE; bit++) {
      byte mask = (byte) (1 << (bit % Byte.SIZE));
      one.fill((byte) 0).set(JAVA_BYTE, bit / Byte.SIZE, mask);
      assertThat(ops.intersect(one, others.fill((byte) -1))).as("with bit %d", bit).isTrue();
      others.set(JAVA_BYTE, bit / Byte.SIZE, (byte) ~mask);
      assertThat(ops.intersect(one, others)).as("without bit %d", bit).isFalse();
    }
  }
}
