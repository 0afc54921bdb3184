package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.N;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.text.NumberFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Calls of the JDK that read or write more than they seem to. Each has the plain result. */
class HiddenAccessesTest extends RewrittenFixture {
  private static final class Key implements Comparable<Key> {
    int value;

    @Override
    public int hashCode() {
      return value;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Key key && key.value == value;
    }

    @Override
    public int compareTo(Key other) {
      return Integer.compare(value, other.value);
    }

    @Override
    public String toString() {
      return "key " + value;
    }
  }

  private record Wrapper(Key key) {}

  @Test
  void aListOverAnArrayThatTheLoopWrites() {
    assertSameResult(
        d -> {
          List<Object> view = Arrays.asList(d.objects);
          return i -> {
            d.objects[d.place[i]] = i;
            d.count += (Integer) view.get(d.source[i]);
          };
        });
  }

  @Test
  void aListMadeInTheBodyOverAnArrayThatTheLoopWrites() {
    assertSameResult(
        d ->
            i -> {
              d.objects[d.place[i]] = i;
              d.count += (Integer) Arrays.asList(d.objects).set(d.source[i], -i);
            });
  }

  @Test
  void aBufferOverAnArrayThatTheLoopWrites() {
    assertSameResult(
        d -> {
          byte[] bytes = new byte[8];
          ByteBuffer view = ByteBuffer.wrap(bytes);
          return i -> {
            bytes[d.bin[i]] = (byte) i;
            d.count += view.getLong(0) + ByteBuffer.wrap(bytes).getInt(4);
          };
        });
  }

  @Test
  void aSegmentMadeInTheBodyOverAnArrayThatTheLoopWrites() {
    assertSameResult(
        d ->
            i -> {
              d.y[d.place[i]] = i;
              d.total += MemorySegment.ofArray(d.y).getAtIndex(JAVA_DOUBLE, d.source[i]);
            });
  }

  @Test
  void stringsMadeFromAnArrayThatTheLoopWrites() {
    assertSameResult(
        d -> {
          char[] letters = new char[2];
          return i -> {
            letters[0] = (char) ('a' + d.bin[i]);
            d.objects[i] = new String(letters) + String.valueOf(letters) + Arrays.toString(letters);
          };
        });
  }

  @Test
  void aStringThatWritesIntoAnArray() {
    assertSameResult(
        d -> {
          char[] letters = new char[2];
          return i -> {
            letters[0] = 'z';
            "abcdefghi".getChars(d.bin[i], d.bin[i] + 2, letters, 0);
            d.count += letters[0];
          };
        });
  }

  @Test
  void aGeneratorOfItsOwnThatFillsASharedArray() {
    assertSameResult(
        d -> {
          byte[] bytes = new byte[4];
          return i -> {
            bytes[0] = 0;
            new Random(i).nextBytes(bytes);
            d.count += bytes[0];
          };
        });
  }

  @Test
  void comparisonsAndSearchesOfAnArrayThatTheLoopWrites() {
    assertSameResult(
        d -> {
          int[] pair = new int[2];
          return i -> {
            pair[1] = d.bin[i];
            d.count += Arrays.binarySearch(pair, 3) + (Arrays.equals(pair, new int[2]) ? 9 : 0);
          };
        });
  }

  @Test
  void theTextOfAnObjectThatTheLoopWrites() {
    assertSameResult(
        d -> {
          Key key = new Key();
          return i -> {
            key.value = i;
            d.objects[i] = "at " + key + new Wrapper(key);
          };
        });
  }

  @Test
  void anAppendOfAnObjectThatTheLoopWrites() {
    assertSameResult(
        d -> {
          Key key = new Key();
          return i -> {
            key.value = i;
            d.text.append(key);
          };
        });
  }

  @Test
  void theHashOfAKeyThatTheLoopWrites() {
    assertSameResult(
        d -> {
          Map<Key, Integer> table = new HashMap<>(Map.of(new Key(), 5));
          Key key = new Key();
          return i -> {
            key.value = d.bin[i];
            d.count += table.getOrDefault(key, 1);
          };
        });
  }

  @Test
  void theHashOfARecordOverAnObjectThatTheLoopWrites() {
    assertSameResult(
        d -> {
          Wrapper wrapper = new Wrapper(new Key());
          return i -> {
            wrapper.key().value = i;
            d.count += wrapper.hashCode();
          };
        });
  }

  @Test
  void aSortOfItsOwnArrayByFieldsThatTheLoopWrites() {
    assertSameResult(
        d -> {
          Key one = new Key();
          Key two = new Key();
          return i -> {
            one.value = d.bin[i];
            two.value = 4;
            Key[] keys = {one, two};
            Arrays.sort(keys);
            d.count += keys[0].value;
          };
        });
  }

  @Test
  void callbacksOfItsOwnCollectionsThatWrite() {
    assertSameResult(
        d ->
            i -> {
              List<Integer> own = new ArrayList<>(List.of(d.bin[i], 0));
              own.forEach(k -> d.sums[k] = d.sums[k] / 2 + i);
              d.y[i] = new HashMap<Integer, Double>().computeIfAbsent(i, k -> d.total += d.x[k]);
            });
  }

  @Test
  void aMapInAccessOrder() {
    assertSameResult(
        d -> {
          Map<Integer, Integer> recent = new LinkedHashMap<>(4, 1, /* accessOrder= */ true);
          IntStream.range(0, N).forEach(i -> recent.put(i, i));
          return i -> d.count += recent.get(d.place[i]);
        });
  }

  @Test
  void aMatcher() {
    assertSameResult(
        d -> {
          Matcher digits = Pattern.compile("\\d+").matcher("1 22 333 ".repeat(N));
          return _ -> d.count += digits.find() ? digits.end() : 0;
        });
  }

  @Test
  void aNumberFormatAndACalendar() {
    NumberFormat format = NumberFormat.getInstance(Locale.ROOT);
    assertSameResult(
        d -> {
          Calendar calendar = new GregorianCalendar(2000, Calendar.JANUARY, 1);
          return i -> {
            calendar.add(Calendar.DATE, d.bin[i]);
            d.count += calendar.get(Calendar.MONTH) + format.format(d.x[i]).hashCode();
          };
        });
  }

  @Test
  void thePositionOfABuffer() {
    assertSameResult(
        d -> {
          DoubleBuffer values = DoubleBuffer.wrap(d.x);
          return i -> d.sums[d.bin[i]] += values.get();
        });
  }
}
