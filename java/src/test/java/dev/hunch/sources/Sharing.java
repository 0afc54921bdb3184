package dev.hunch.sources;

import java.util.List;

/**
 * The ways in which iterations may share memory and still run ahead, with their rules in the
 * notation of {@link Grammar}. Sound {@link Statements} leave the cells from 610 on to these.
 */
enum Sharing {
  REDUCTIONS("$reduction"),
  WORK_ARRAYS("$workArray"),
  PUBLISHED_OBJECTS("$publication"),
  ROW_SWAPS("$rowSwap"),
  BULK_CALLS("$bulkCall"),
  APPENDS("$append"),
  RARE_BARRIERS("{ $reduction } if ($rare) { $barrier }"),
  RARE_DEPENDENCES("$dependence");

  /** Where a statement of these kinds goes among others. */
  static final List<String> SURROUNDINGS =
      List.of(
          "{ SHARING }",
          "{ SHARING }",
          "{ SHARING } { $statement }",
          "{ $statement } { SHARING }",
          "{ SHARING } $fault { $reduction }",
          "if ($test) { SHARING } else { $reduction }",
          "for (int r@ = 0; r@ < 2; r@++) { SHARING }",
          "try { { SHARING } $fault } catch (Exception e@) { $reduction }",
          "try { $fault { SHARING } } finally { $reduction }");

  private static final String PARTS =
      """
      rare:
        i % 16 == 15
        i == to - 2
        i > 9 && keys[i] % 9 == 0
        i == 11
        ! $test
      Bin:
        610
        610 + i % 3
        610 + (keys[i] & 7)
      term:
        doubles2[i]
        rows2[i][1]
        (i * 0.1)
        $In[i]
        (i % 3 == 0 ? 1e16 : i % 3 == 1 ? 1 : -1e16)
        $value
      sum:
        +=
        -=
        ! *=
        ! /=
      extreme:
        Math.max
        Math.min
      Earlier:
        ($rare ? i - 1 - i % 3 : i)
      """;

  private static final String UPDATES =
      """
      reduction:
        $Out[$Bin] $sum ($T) ($term);
        $Out[$Bin] $sum $term;
        $Out[$Bin]++;
        { $Out[$Bin] += $term; $Out[610 + i % 5] -= $term; }
        $Out[$Bin] = ($T) ($Out[$Bin] - $term);
        doubles#[$Bin] = $extreme(doubles#[$Bin], $term);
        longs#[$Bin] = $extreme(longs#[$Bin], $whole);
        w.total $sum $term;
        w.total = $extreme(w.total, $term);
        World.counter += $term;
        cells#[70 + (i & 1)].x $sum $term;
        cells#[70].count--;
        rows#[70 + (i & 1)][$slot] $sum $term;
        cubes#[70][i & 1][$slot] += $whole;
        { long p@ = 8L * ($Bin);
            segments#.set(JAVA_LONG, p@, segments#.get(JAVA_LONG, p@) + $whole); }
        { long p@ = $Bin;
            segments#.setAtIndex(JAVA_DOUBLE, p@, segments#.getAtIndex(JAVA_DOUBLE, p@) + i * 0.1); }
        ! ints#[$Bin] ^= (int) $whole;
        ! doubles#[i] = w.total += $term;
        ! longs#[$Bin] += longs#[610]++;
        ! longs#[$Bin] += Kit.apply(v@ -> (int) (longs#[610] = v@), i);
        ! w.total = $term - w.total;
        ! w.total = (float) w.total + $term;
        ! { $Out[$Bin] += $term; $Out[i] = $Out[611]; }
        ! { $Out[$Bin] += $term; $Out[611] = ($T) i; }
        ! { int p@ = 610; $Out[p@++] = ($T) ($Out[p@] + i); }
      workArray:
        { for (int q@ = 0; q@ < 4; q@++) $Out[620 + q@] = ($T) ($value + q@);
            $Out[i] = $Out[620 + $slot]; }
        { Arrays.fill($Out, 620, 625, ($T) i); $Out[620 + $slot] += $term; $Out[i] = $Out[620]; }
        { System.arraycopy($In, i, $Out, 620, 4); Arrays.sort($Out, 620, 624); $Out[i] = $Out[621]; }
        { Cell t@ = cells#[69]; t@.x = $term; t@.flag = $test; doubles#[i] = t@.flag ? t@.x : 1; }
        { cells#[69].next = cells2[i]; ints#[i] = cells#[69].next.count; }
        { double[] t@ = rows#[69]; t@[0] = $term; t@[1] = t@[0] * 3; doubles#[i] = t@[i & 1]; }
        { segments#.set(JAVA_LONG, 4960, $whole); longs#[i] = segments#.get(JAVA_INT, 4964); }
        { if (!($rare)) $Out[620] = ($T) i; $Out[i] = $Out[620]; }
        ! { $Out[620 + (i & 1)] = ($T) i; $Out[i] = $Out[620]; }
        ! { segments#.set(JAVA_INT, 4960 + 4 * (i & 1), i);
            longs#[i] = segments#.get(JAVA_LONG, 4960); }
      append:
        log.add(i);
        if ($test) log.add((int) $whole);
        for (int q@ = 0; q@ < i % 3; q@++) log.add(ints2[i + q@]);
        text.append(i).append(' ');
        text.append($In[i]);
        { text.append("n" + i); log.add(-i); }
        ! log.add(log.size());
        ! ints#[i] = text.append(i).length();
        ! { chars#[620] = (char) ('a' + i); text.append(chars#, 620, 1); }
        ! text.append(w.visitor);
        ! { log.add(i); if ($rare) log.clear(); }
      barrier:
        w.atomic.set(w.atomic.get() * 31 + (int) w.total);
        $Out[i] = ($T) w.random.nextInt(50);
        synchronized (w) { $shared }
        ints#[i] = Arrays.stream(ints#, 610, 618).sum();
        longs#[i] = w.recent.get(i % 8);
        things#[i] = new Exception("own " + w.total).getMessage();
        Kit.setByReflection(w, i);
        synchronized (w) { w.ints[3] = w.ints[#]; w.doubles[2] = w.doubles[#]; }
        ! w.table.put(i + 1, i);
        ! $shared
      """;

  private static final String DEPENDENCES =
      """
      publication:
        { Cell t@ = new Cell(i); t@.x = $term; cells#[i].next = t@; cells#[$Earlier].next.x *= 3; }
        { Cell t@ = new Cell(i); cells#[i].next = t@; cells#[i].next.count += i; t@.count *= 3;
            cells#[$Earlier].next.count++; }
        { int[] t@ = {i, 2, 3, 4, 5, 6}; cells#[i].data = t@; cells#[$Earlier].data[$slot] *= 3;
            ints#[i] = t@[0]; }
        { double[] t@ = new double[6]; rows#[i] = t@; t@[1] = $term; rows#[$Earlier][1] += 1;
            t@[2] = t@[1]; }
        { things#[i] = new long[] {i}; if (things#[$Earlier] instanceof long[] t@) t@[0] *= 3; }
        { if ($rare) cells#[68].next = new Cell(i); cells#[68].next.x += $term; }
        ! { Cell t@ = new Cell(i); t@.x = cells#[68].next.x + 1; cells#[68].next = t@; }
        ! { int[] t@ = {i, 2, 1, 4, 5, 6}; cells#[i / 2].data = t@; cells#[i / 2].data[1] = -i;
            Arrays.sort(t@); }
      rowSwap:
        { double[] t@ = rows#[i]; rows#[i] = rows#[$Earlier]; rows#[$Earlier] = t@;
            rows#[i][$slot] += $term; }
        { long[][] t@ = cubes#[$Earlier]; long[] u@ = t@[0]; t@[0] = t@[1]; t@[1] = u@;
            t@[0][$slot] += u@[0]; }
        { int[] t@ = cells#[i].data; cells#[i].data = cells#[$Earlier].data;
            cells#[$Earlier].data = t@; t@[0] += i; }
        { if ($rare) rows#[i + 2] = rows2[i + 3]; rows#[i][1] += rows2[i][1]; }
        { w.doubles[#][i] = w.doubles[3][i + 1] + 1;
            if ($rare) { double[] t@ = w.doubles[#]; w.doubles[#] = w.doubles[3]; w.doubles[3] = t@; } }
        ! { double[] t@ = rows#[i]; rows#[i] = rows#[70]; rows#[70] = t@; t@[0] += $term; }
      bulkCall:
        { $Out[4 * i] = ($T) ($value); System.arraycopy($Out, 4 * $Earlier, $Out, 4 * i + 1, 3); }
        { $Out[4 * i + 1] += $term; Arrays.sort($Out, 4 * $Earlier, 4 * i + 4); }
        { Arrays.fill($Out, 4 * i, 4 * i + 3, ($T) i); $Out[4 * i + 3] = $Out[4 * $Earlier + 1]; }
        { rows#[i][$slot] = $term; doubles#[i] = rows#[$Earlier].clone()[0]; }
        { rows#[i][$slot] = $term; doubles#[i] = Arrays.copyOf(rows#[$Earlier], 9)[3]; }
        { cells#[i].data[$slot]++; World.counter += Arrays.hashCode(cells#[$Earlier].data); }
        { things#[i] = i + 1; System.arraycopy(things#, $Earlier, things#, i, 1); }
        { segments#.set(JAVA_INT, 16 * k, i);
            MemorySegment.copy(segments#, 16L * $Earlier, segments#, 16 * k + 3, 9); }
        { segments#.asSlice(8 * k + 1, 5).fill((byte) i);
            MemorySegment.copy(segments#, JAVA_LONG, 8L * $Earlier, longs#, i, 1); }
        ! { $Out[$Bin] += $term; ints#[i] = Arrays.hashCode($Out); }
        ! { $Out[i] += $term; System.arraycopy($Out, 0, $Out, 1, 70); }
        ! { $Out[i] = ($T) i; ints#[i + 80] = Arrays.toString($Out).hashCode(); }
      dependence:
        $Out[i] = ($T) ($Out[$Earlier] * 3 + $value);
        $Out[keys[i]] = ($T) ($Out[keys[$Earlier]] + $term);
        $Out[$rare ? i + 2 : i] = ($T) ($Out[i] * 3 + 1);
        booleans#[keys[i]] = !booleans#[keys[$Earlier]];
        for (int q@ = 0; q@ < 8; q@++) $Out[8 * i + q@] = ($T) ($Out[8 * $Earlier + 7 - q@] + q@);
        rows#[keys[i]][$slot] = rows#[keys[$Earlier]][0] + $term;
        cells#[keys[i]].x = cells#[keys[$Earlier]].x * 0.5 + $term;
        segments#.setAtIndex(JAVA_LONG, keys[i], segments#.getAtIndex(JAVA_INT, 2L * keys[$Earlier]));
        { $Out[i] = ($T) World.counter; if ($rare) World.counter = World.counter * 31 + i; }
        { w.total += $term; if ($rare) doubles#[i] = w.total; }
        { $Out[i] = $In[ints#[631] & 63]; if ($rare) ints#[631] = i; }
        { ints#[i] = w.op.apply(i); if ($rare) w.op = new Op.Plus(i); }
        ! { $Out[i + 1] = ($T) ($Out[i] + $term); }
        ! { ints#[i + 1] = i; ints#[i + 200] = 1000 / (i == from ? 1 : ints#[i] - i + 2); }
      """;

  static final String RULES = PARTS + UPDATES + DEPENDENCES;

  final String rule;

  Sharing(String rule) {
    this.rule = rule;
  }
}
