package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.BINS;
import static dev.hunch.rewritten.Data.N;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Methods of the JDK that touch nothing which the loop writes are called as they are. */
class KnownMethodsTest extends RewrittenFixture {
  private enum Sign {
    UP,
    DOWN
  }

  @SuppressWarnings("ImmutableEnumChecker") // The change is what is tested.
  private enum Counted {
    ONE;
    int times;

    @Override
    public String toString() {
      return Integer.toString(times++);
    }
  }

  /** The maps of the two loops are compared by their text. */
  private record Key(Node node) {
    @Override
    public String toString() {
      return "node " + node.id;
    }
  }

  private static final class Asked {
    int times;

    @Override
    public boolean equals(Object other) {
      times++;
      return this == other;
    }

    @Override
    public int hashCode() {
      return 1;
    }
  }

  @Test
  void aSetOfTwoThatAsksItsElement() {
    assertSameResult(
        d -> {
          Asked asked = new Asked();
          Set<Object> pair = Set.of("a", asked);
          return i -> d.count += pair.contains("b") ? 0 : (long) i * asked.times;
        });
  }

  @Test
  void math() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              d.total += Math.sqrt(Math.abs(d.x[i])) + StrictMath.sin(i) + Math.fma(d.x[i], 0.3, i);
              d.count += Math.floorMod(-i, 7) + Long.bitCount(Double.doubleToLongBits(d.x[i]));
            });
  }

  @Test
  void strings() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              String name = "node " + i + ':' + d.x[i];
              d.count += name.substring(2).hashCode() + name.indexOf(':') + name.charAt(5);
              d.objects[d.bin[i]] = name;
            });
  }

  @Test
  void boxes() {
    assertRunsAheadUnsquashed(
        d -> {
          Arrays.setAll(d.objects, i -> i * 1000);
          return i -> {
            Double boxed = d.x[i];
            d.total += boxed + (Integer) d.objects[i] + Integer.parseInt(Integer.toString(i));
          };
        });
  }

  @Test
  void bigNumbers() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              BigDecimal price = BigDecimal.valueOf(d.x[i]).setScale(2, RoundingMode.HALF_EVEN);
              d.total += price.multiply(BigDecimal.valueOf(i)).doubleValue();
              d.count += BigInteger.valueOf(i).pow(9).bitLength();
            });
  }

  @Test
  void generatorsOfItsOwn() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              SplittableRandom random = new SplittableRandom(i);
              d.sums[random.nextInt(BINS)] += random.nextDouble() + new Random(i).nextGaussian();
            });
  }

  @Test
  void collectionsOfItsOwn() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              Map<Integer, Double> latest = new HashMap<>();
              Deque<Integer> pending = new ArrayDeque<>();
              for (int j = i; j < Math.min(N, i + 5); j++) {
                latest.put(d.bin[j], d.x[j]);
                pending.push(d.bin[j]);
              }
              while (!pending.isEmpty()) {
                d.total += latest.get(pending.pop());
              }
            });
  }

  @Test
  void aBuilderOfItsOwn() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              StringBuilder own = new StringBuilder().append(i).append('-').append(d.bin[i]);
              d.count += own.reverse().toString().hashCode();
            });
  }

  @Test
  void readsOfCollectionsThatTheLoopLeavesAlone() {
    assertRunsAheadUnsquashed(
        d -> {
          Map<String, Integer> bins = new HashMap<>(Map.of("a", 1, "b", 5));
          Set<Integer> skipped = new HashSet<>(List.of(3, 4));
          List<String> words = new ArrayList<>(List.of("a", "b", "c"));
          return i -> {
            if (!skipped.contains(d.bin[i])) {
              d.sums[bins.getOrDefault(words.get(i % words.size()), 0)] += d.x[i];
            }
          };
        });
  }

  @Test
  void writesToTheElementsOfACollectionThatIsOnlyRead() {
    assertRunsAheadUnsquashed(
        d -> {
          List<Node> nodes = new ArrayList<>(List.of(d.nodes).subList(0, 3));
          return i -> {
            for (Node node : nodes) {
              node.value += d.x[i];
            }
          };
        });
  }

  @Test
  void switchesOnAnEnumAndAString() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              switch (d.x[i] > 0 ? Sign.UP : Sign.DOWN) {
                case UP -> d.sums[0] += d.x[i];
                case DOWN -> d.sums[1] -= d.x[i];
              }
              switch (Integer.toString(d.bin[i])) {
                case "1", "2" -> d.count++;
                default -> d.total += 1;
              }
            });
  }

  @Test
  void aKnownMethodThatThrows() {
    assertThrowsAtEachFault(
        NumberFormatException.class, d -> i -> d.count += Long.parseLong(i == d.fault ? "" : "7"));
  }

  @Test
  void aSwitchOnAnEnumThatMayBeNull() {
    assertRunsAheadUnsquashed(
        d -> {
          Sign[] signs = {Sign.UP, Sign.DOWN, null};
          return i -> {
            switch (signs[i % signs.length]) {
              case UP -> d.sums[0] += d.x[i];
              case DOWN -> d.sums[1] -= d.x[i];
              case null -> d.count++;
            }
          };
        });
  }

  @Test
  void enumsAsKeysAndInStrings() {
    assertRunsAheadUnsquashed(
        d -> {
          Map<Sign, Double> weights = Map.of(Sign.UP, 0.3, Sign.DOWN, -0.7);
          return i -> {
            Sign sign = d.x[i] > 0 ? Sign.UP : Sign.DOWN;
            d.total += weights.get(sign) * (sign.compareTo(Sign.DOWN) < 0 ? i : 1);
            d.count += ("is " + sign).length() + (Objects.equals(sign, Sign.UP) ? i : 0);
            d.text.append(sign);
          };
        });
  }

  @Test
  void anEnumWhoseTextChanges() {
    assertSameResult(
        d ->
            i -> {
              if (i == 0) {
                Counted.ONE.times = 0;
              }
              d.objects[i] = "is " + Counted.ONE;
            });
  }

  @Test
  void walksOfAMapThatTheLoopLeavesAlone() {
    assertRunsAheadUnsquashed(
        d -> {
          Map<Key, Double> weights = new HashMap<>(Map.of(new Key(d.nodes[0]), 0.3));
          Map<Integer, Double> shares = Map.of(1, 0.1, 5, 0.9);
          return i -> {
            for (Map.Entry<Key, Double> entry : weights.entrySet()) {
              entry.getKey().node().value += entry.getValue() * d.x[i];
            }
            for (int bin : shares.keySet()) {
              d.sums[bin] += d.x[i];
            }
            for (double share : shares.values()) {
              d.total += share * i;
            }
          };
        });
  }

  @Test
  void changesThroughTheViewsOfAMap() {
    assertSameResult(
        d -> {
          Map<Integer, Integer> map = new HashMap<>(Map.of(1, 2, 3, 4));
          return i -> {
            for (Map.Entry<Integer, Integer> entry : map.entrySet()) {
              d.count += Data.isRare(i) ? entry.setValue(i) : entry.getValue();
            }
            if (i == N / 2) {
              map.keySet().clear();
            }
          };
        });
  }

  @Test
  void searchesOfAListAndEditsOfABuilder() {
    assertRunsAheadUnsquashed(
        d -> {
          List<String> words = List.of("x1", "x2", "x3");
          return i -> {
            StringBuilder own = new StringBuilder("ab").append(d.bin[i]).deleteCharAt(0);
            own.setCharAt(0, 'x');
            d.count += words.indexOf(own.substring(0));
          };
        });
  }
}
