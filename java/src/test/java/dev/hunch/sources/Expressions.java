package dev.hunch.sources;

/** The rules for indices and values, in the notation of {@link Grammar}. */
final class Expressions {
  /** A sound index gives each iteration a cell of its own, and a sound block gives it four. */
  private static final String INDICES =
      """
      index:
        i
        i
        i + off
        i - from
        to - 1 - i
        2 * i + 1
        (i << 1) + off
        -i + 99
        ! ~i + 100
        $block
        ! i / 2
        ! i >> 1
        ! (i + 1) >>> 1
        ! i % 7
        ! (i & 15)
        ! (i | 1)
        ! (i ^ 1)
        ! i * i % 64
        ! Math.abs(i - 9)
        ! Math.min(i, to - 3)
        ! Math.max(i, 9)
        ! Math.floorMod(i - 9, 16)
        ! (i < 9 ? i : i - 1)
        ! (byte) (i * 16) + 128
        ! (char) (i << 13) / 8192
        ! (i << 30) * 4 + off
        ! i * 65536 * 65536
        ! (i << 32) - i
        ! (i << 28 >>> 28)
        ! (int) (k << 32)
        ! (int) (i * 0.75)
        ! i * (i & 1)
        ! keys[i]
        ! i * (stride - 4)
      Index:
        $index
      longIndex:
        $index
        k
        k * 2 + off
        ! k / 2
        ! (k << 62) * 4
      block:
        i * 4
        (i << 2) + off
        i * stride
        i * stride + off
        (i + 1) * stride
        (to - i) * stride
        600 - i * stride
        i * 5 + 1
        ! i * 3
        ! i * (stride - 1)
        ! i * width
        ! 300 - 3 * i
        ! i * 4 + (i & 1)
        ! i / 2 * 8
        ! Math.min(i * 4, 50)
      Block:
        $block
      slot:
        0
        3
        (i & 3)
        i % 4
        (width - 1)
        ! 4
        ! (i & 4)
        ! ints2[i] % 4
      count:
        4
        width
        Math.min(width, 3)
        ! 5
        ! (stride + 1)
      near:
        + 1
        - 1
        + stride
        + 4
        + to - from - 1
        + to - from
      row:
        i
        i + 1
        to - i
        ! i / 2
        ! keys[i]
      Row:
        $row
      Cell:
        cells#[i]
        cells#[i]
        cells#[i + 1]
        ! lists#.get(i)
        ! cells#[i / 2]
        ! cells#[keys[i]]
      """;

  private static final String VALUES =
      """
      T:
        byte
        short
        char
        int
        long
        float
        double
      Out:
        ${T}s#
      In:
        ${T}s2
        ${T}s3
      assign:
        =
        +=
        -=
        *=
      value:
        $whole
        $real
      whole:
        (i * 7 + 1)
        (long) $In[i]
        (long) $In[i + 1]
        (long) $In[keys[i]]
        (ints2[i] ^ longs3[to - i] >>> 3)
        (1000 / divisors[i])
        segments2.getAtIndex(JAVA_INT, i)
        segments3.get(JAVA_LONG, 8L * i + 8)
        (int) Kit.IDS.get(segments2, 0L, k)
        cells2[i].count
        cubes2[i][1][2]
        op.apply(i)
        op.twice(i)
        ops2[i].apply(i)
        Kit.gcd(i, 24)
        Kit.sum(ints2, i, i + 3)
        Kit.apply(v@ -> v@ + ints2[v@], i)
        Long.bitCount(longs2[i])
        Integer.toString(i).hashCode()
        ("n" + i).length()
        new Random(i).nextInt(50)
        java.math.BigInteger.valueOf(i).pow(3).intValue()
        (int) w.table.getOrDefault(i, 5)
        (switch (i & 3) { case 0 -> 5; case 1 -> ints3[i]; default -> -i; })
        ($test ? i : $whole)
        ! (long) $Out[i + 1]
        ! (long) $Out[keys[i]]
        ! Kit.sum(ints#, i, i + 2)
        ! Kit.apply(v@ -> ints#[v@ + 1]++, i)
        ! segments#.get(JAVA_BYTE, 40)
        ! cells#[i + 2].count
        ! World.counter++
        ! w.random.nextInt(50)
        ! (int) w.recent.getOrDefault(i % 8, 0)
        ! (int) w.table.merge(i % 8, i, (p@, q@) -> p@ * 3 + q@)
        ! Arrays.stream(ints#, i, i + 2).sum()
        ! String.valueOf(chars#, i, 2).hashCode()
        ! String.valueOf(w.visitor).hashCode()
        ! Objects.hashCode(w.visitor)
        ! new StringBuilder().append(w.visitor).toString().hashCode()
        ! (w.table.containsKey(w.visitor) ? 1 : 0)
      real:
        (i * 0.1)
        ($In[i] * 1.5)
        (doubles2[i] / doubles3[i + 1])
        Math.sqrt(floats2[i])
        StrictMath.sin(i)
        Math.fma(doubles2[i], 0.3, i)
        rows2[i][1]
        rows2[i + 1][i % 4]
        cells2[i].next.x
        cells3[i].x
        (double) $whole
        ! rows#[i + 1][0]
        ! cells#[i + 1].x
        ! (w.total += 0.1)
      test:
        i % 3 != 0
        booleans2[i]
        doubles2[i] > 0
        (i > 5 && ints2[i] < 20)
        ! booleans#[i + 1]
      thing:
        i
        "n" + i
        new Cell(i)
        new int[] {i}
        things2[i]
        null
      """;

  static final String RULES = INDICES + VALUES;

  private Expressions() {}
}
