package dev.hunch.bench.loops.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import org.junit.jupiter.api.Test;

class ExactTest {
  private static final double[] VALUES = {
    0.0, -0.0, 1, -3, 0.1, 1e-160, Double.MIN_VALUE, -Double.MIN_NORMAL, Double.MAX_VALUE
  };

  @Test
  void agreesWithBigDecimal() {
    for (double a : VALUES) {
      for (double b : VALUES) {
        var x = new BigDecimal(a);
        var y = new BigDecimal(b);
        assertThat(decimal(Exact.of(a).plus(Exact.of(b)))).isEqualByComparingTo(x.add(y));
        assertThat(decimal(Exact.of(a).minus(Exact.of(b)))).isEqualByComparingTo(x.subtract(y));
        assertThat(decimal(Exact.of(a).times(Exact.of(b)))).isEqualByComparingTo(x.multiply(y));
      }
    }
  }

  private static BigDecimal decimal(Exact value) {
    BigDecimal base = value.exponent() < 0 ? new BigDecimal("0.5") : BigDecimal.TWO;
    return new BigDecimal(value.significand()).multiply(base.pow(Math.abs(value.exponent())));
  }
}
