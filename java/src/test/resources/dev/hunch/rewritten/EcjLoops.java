import dev.hunch.IntAction;
import java.util.Random;

/** The bodies of {@code EcjTest}. */
public final class EcjLoops {
  enum Sign {
    UP,
    DOWN,
    FLAT
  }

  static final class Totals {
    int count;
    float narrow;
    double peak;

    void count(int i) {
      count += i;
    }
  }

  public static IntAction<?> sums(double[] x, int[] bin, double[] sums) {
    Totals totals = new Totals();
    return i -> {
      sums[bin[i]] += x[i];
      totals.count++;
      totals.narrow += x[i];
      totals.peak = Math.max(totals.peak, x[i]);
    };
  }

  /** The compiler fills a table for the switch on first use, and keeps it in a volatile field. */
  public static IntAction<?> enumSwitch(double[] x, int[] bin, double[] sums) {
    Sign[] signs = Sign.values();
    return i -> {
      switch (signs[bin[i] % 3]) {
        case UP -> sums[0] += x[i];
        case DOWN -> sums[1] -= x[i];
        default -> sums[2]++;
      }
    };
  }

  public static IntAction<?> stringSwitch(double[] x, int[] bin, double[] sums) {
    String[] words = {"up", "down", "flat"};
    return i -> {
      switch (words[bin[i] % 3]) {
        case "up" -> sums[0] += x[i];
        case "down" -> sums[1] -= x[i];
        default -> sums[2]++;
      }
    };
  }

  public static IntAction<?> loopsThatTestAtTheBottom(double[] x, int[] bin, double[] sums) {
    double[] work = new double[4];
    return i -> {
      for (int j = 0; j < work.length; j++) {
        work[j] = x[i] * j;
      }
      for (double value : work) {
        sums[bin[i]] += value;
      }
    };
  }

  public static IntAction<?> concatenation(double[] x, int[] bin, double[] sums) {
    return i -> sums[bin[i]] += (i + ":" + x[i]).length();
  }

  public static IntAction<?> finallyBlock(double[] x, int[] bin, double[] sums) {
    return i -> {
      try {
        sums[i == 500 ? -1 : bin[i]] += x[i];
      } catch (ArrayIndexOutOfBoundsException e) {
        sums[0] = 0;
      } finally {
        sums[1]++;
      }
    };
  }

  public static IntAction<?> methodReference(double[] x, int[] bin, double[] sums) {
    return new Totals()::count;
  }

  public static IntAction<?> rareDependence(double[] x, int[] bin, double[] sums) {
    return i -> x[i] = x[i % 101 == 100 ? i - 20 : i] / 3 + 1;
  }

  public static IntAction<?> recurrence(double[] x, int[] bin, double[] sums) {
    return i -> x[i] = sums[0] += x[i];
  }

  public static IntAction<?> capturedGenerator(double[] x, int[] bin, double[] sums) {
    Random random = new Random(1);
    return i -> sums[bin[i]] += random.nextDouble();
  }
}
