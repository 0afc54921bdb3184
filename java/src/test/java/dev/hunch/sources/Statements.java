package dev.hunch.sources;

/**
 * The rules for statements, in the notation of {@link Grammar}. The iteration is {@code i}, or
 * {@code k} as a {@code long}. A name such as {@code ints2} is slot 2 of {@link World#ints}.
 */
final class Statements {
  private static final String CONTROL =
      """
      statement:
        $work
        $work
        $work
        $work $fault
        $fault $work
        if ($test) { $work }
        if ($test) { $work } else { $fault }
        try { $fault $work } catch (RuntimeException e@) { $mark }
        try { $work $fault } finally { $mark }
        switch (i % 4) { case 0: $mark case 1: { $work } break; case 2: break; default: $fault }
        switch (Kit.signOf(ints2[i])) { case UP -> { $work } case DOWN -> { $mark } default -> {} }
        out@: { if ($test) break out@; $work }
        ! { $work } $shared
        ! if (marks[i] == 1) { $shared } $work
        ! try { $fault $work } catch (Throwable e@) { $shared }
        ! try { $work $fault } finally { $shared }
        ! synchronized (w) { $work }
        ! if (marks[i] == 1) throw new Error("own " + i); $endless $work
      mark:
        $Cell.flag = !$Cell.flag;
        $Cell.count++;
      fault:
        if (marks[i] == 1) throw new IllegalStateException("own " + i);
        if (marks[i] == 1) throw new java.io.IOException("own " + $Cell.count);
        $Cell.count += 1000 / divisors[i];
        $Cell.count += Math.floorMod(i, divisors[i]);
        $Cell.count += ints3[keys[i]];
        $Cell.count += Math.addExact(Integer.MAX_VALUE, marks[i]);
        $Cell.count += new int[-marks[i]].length;
        $Cell.count += (Integer) things2[i];
        $Cell.count += rows3[i][3];
        Objects.checkIndex(keys[i], 100);
      endless:
        while (marks[i] == 2) {}
        for (int e@ = 0; e@ != marks[i] / 2; e@ += 2) {}
        for (byte e@ = 0; e@ < marks[i] * 100; e@++) {}
        for (int e@ = 0; e@ < 4; e@++) { if (marks[i] == 2) e@--; }
      shared:
        w.total += $real;
        w.total = Math.max(w.total, $real);
        World.counter = World.counter * 31 + i;
        ints#[630] = ints#[630] * 31 + i;
        ints#[i / 2] = i;
        cells#[0].count = i;
        w.log.add(i);
        w.log.add(w.random.nextInt(9));
        w.text.append(i);
        w.recent.get(i % 8);
        w.atomic.set(w.atomic.get() * 31 + i);
        w.stride = 4 + i % 3;
        w.ints[#] = w.ints[i % 4];
        new Kit.Stamp(w, i);
        Arrays.asList(things#).set(0, i);
        java.nio.ByteBuffer.wrap(bytes#).put(0, (byte) i);
        "abc".getChars(i % 3, i % 3 + 1, chars#, 0);
        new Random(i).nextBytes(bytes#);
        w.log.add(("" + w.visitor).length());
      """;

  private static final String WORK =
      """
      work:
        $flatWork
        $flatWork
        { $loop }
        { $loop }
        { $loop }
        $segmentWork
        $cellWork
        $rowWork
        $bulkWork
        $spanWork
        $mapWork
        $mapWork
      mapWork:
        $Out[$Index] = ($T) ($In[$Index] + 1);
        $Out[i] = ($T) ($In[i + 1] + $In[i + 2]);
        $Out[$index] += $In[$index];
        segments#.setAtIndex(JAVA_LONG, k, segments2.getAtIndex(JAVA_LONG, k) + 1);
        segments#.set(JAVA_INT, 4L * ($Index), segments2.get(JAVA_INT, 4L * ($Index)) + 1);
        longs#[i] = segments2.getAtIndex(JAVA_LONG, k) + 1;
        segments#.setAtIndex(JAVA_LONG, k, longs2[i] + 1);
        rows#[i][$slot] = rows2[i][0] + rows2[i + 1][3];
        $Cell.x = cells2[i + 2].x + cells2[i].data[0];
      flatWork:
        $Out[$index] $assign ($T) ($value);
        $Out[$Index] = ($T) ($Out[$Index] * 3 + $value);
        $Out[$index]++;
        booleans#[$index] ^= $test;
        { int p@ = $Block; $Out[p@++] = ($T) ($value); $Out[p@++] += 2; $Out[p@] -= 1; }
        { $T t@ = $Out[$Block]; $Out[$Block] = $Out[$Block + $slot]; $Out[$Block + $slot] = t@; }
        { double s@ = 0; for (int q@ = 0; q@ < i; q@++) s@ += $In[q@]; $Out[$index] = ($T) s@; }
        { int[] t@ = {i, 2, 1}; t@[i % 3] += (int) $whole; Arrays.sort(t@); ints#[$index] = t@[1]; }
        { var t@ = new ArrayList<Integer>(); t@.add(i); t@.add(7); ints#[$index] = t@.get(i & 1); }
        { Cell t@ = new Cell(i); t@.data = ints#; t@.data[$index] += 5; }
        { $T[] t@ = $test ? $Out : new $T[640]; t@[$index] += 3; }
        things#[i] = $thing;
        ! for (int q@ = 0; q@ < 3; q@++) ints#[q@ * 80 + i] = ints#[q@ * 80 + i] * 3 + i;
        ! for (int q@ = 0; q@ < 3; q@++) ints#[q@ * 24 + i] = ints#[q@ * 24 + i] * 3 + i;
        ! for (int q@ = 1; q@ < 3; q@++) longs#[q@ * 160 + 2 * i] += longs#[q@ * 160 + 2 * i $near] + 1;
        ! $Out[$Index] = ($T) ($Out[$Index $near] + $value);
        ! { $Out[$Index] += 1; $Out[$Index $near] *= 3; }
        ! $Out[$index] = ($T) ($Out[$index] + 1);
        ! { $T[] t@ = $test ? $Out : $In; t@[i + 1] += $In[i]; }
        ! { $T[][] t@ = {$In}; t@[0] = $Out; t@[0][i + 1] += $Out[i]; }
        ! { $T[] t@ = new $T[640]; for (int q@ = 0; q@ < 2; q@++) { t@[i / 2] = ($T) i;
            t@ = $Out; } }
        ! { $T[] t@ = $In; try { t@ = $Out; $fault t@ = new $T[9]; } finally { t@[0] = ($T) i; } }
        ! { var t@ = new ArrayList<$T[]>(); t@.add($Out); t@.get(0)[i / 2] = ($T) i; }
        ! { $T[][] t@ = {$Out}; t@.clone()[0][i / 2] = ($T) i; }
        ! { $T[][] t@ = {$Out}, u@ = {$In}; System.arraycopy(t@, 0, u@, 0, 1);
            u@[0][i / 2] = ($T) i; }
        ! { int[] p@ = {i}; p@[0] /= 2; $Out[p@[0]] = ($T) i; }
        ! { ints#[i] = i / 2; longs#[ints#[i]] = i; }
        ! things#[i] = things#[i + 1];
      segmentWork:
        segments#.setAtIndex(JAVA_$T, $longIndex, ($T) Kit.canonical($value));
        segments#.set(JAVA_LONG, 8L * ($Index), segments#.get(JAVA_LONG, 8L * ($Index)) + $whole);
        segments#.asSlice(k * 16, 16).set(JAVA_INT, 4 * $slot, (int) $whole);
        Kit.X.set(segments#, k * Kit.POINT.byteSize(), Kit.canonical($real));
        Kit.IDS.set(segments#, 0L, k, (int) Kit.IDS.get(segments#, 0L, k) + (int) $whole);
        Kit.id(Kit.point(segments#, k), Kit.id(Kit.point(segments2, k)) + 1);
        ! MemorySegment.ofArray(longs#).setAtIndex(JAVA_INT, $longIndex, (int) $whole);
        segments#.set(JAVA_INT_UNALIGNED, k * stride + off, (int) $whole);
        ! segments#.set(JAVA_LONG_UNALIGNED, k * 7, $whole);
        ! segments#.setAtIndex(JAVA_INT, k, (int) segments#.getAtIndex(JAVA_LONG, k) + 1);
        ! segments#.asSlice(8).setAtIndex(JAVA_LONG, k, segments#.getAtIndex(JAVA_LONG, k) + 1);
        ! Kit.IDS.set(segments#, 16L, k, (int) Kit.IDS.get(segments#, 0L, k) + 1);
        ! { var _ = (int) Kit.IDS.getAndSet(segments#, 0L, k / 2, i); }
        ! MemorySegment.ofArray(longs#).setAtIndex(JAVA_LONG, k + 1, longs#[i] + 1);
      cellWork:
        ! for (int q@ = 0; q@ < 3; q@++) cells#[q@].data[q@] = cells#[q@].data[q@] * 3 + i;
        $Cell.x $assign $real;
        $Cell.move($real);
        $Cell.next.x += $Cell.x + 1;
        $Cell.tag = $thing;
        $Cell.data[$slot] += (int) $whole;
        { Cell t@ = $Cell; t@.count = t@.data[0] = (int) $whole; }
        if ($Cell.tag instanceof Integer t@) $Cell.count += t@;
        ! $Cell.x += cells#[i + 1].x;
        ! $Cell.x += cells#[5].x;
        ! { $Cell.next = cells#[0]; $Cell.next.count = i; }
        ! { $Cell.data = ints#; $Cell.data[0] = i; }
        ! { Cell t@ = new Cell(i); t@.next = cells#[0]; t@.next.count = i; }
        ! { Cell t@ = $Cell; for (int q@ = 0; q@ < 3 && t@ != null; q@++, t@ = t@.next) t@.x = i; }
      rowWork:
        rows#[$row][$slot] += $real;
        rows#[i] = new double[] {i, $real, 2, 3, 4, 5};
        rows#[i] = rows2[i].clone();
        cubes#[i][i & 1][$slot] ^= $whole;
        Arrays.sort(rows#[$row]);
        for (long[] t@ : cubes#[i]) t@[0] += t@[1];
        ! { double[] t@ = rows#[i]; rows#[i] = rows#[i + 1]; rows#[i + 1] = t@; }
        ! { rows#[i] = rows#[0]; rows#[i][0] = i; }
        ! rows#[i][0] += rows#[i + 1][0];
        ! cubes#[i / 2][0][1] = i;
      bulkWork:
        Arrays.fill($Out, $Block, $Block + $count, ($T) ($value));
        System.arraycopy($In, i, $Out, $block, $count);
        Arrays.sort($Out, $Block, $Block + $count);
        ints#[$index] = Arrays.hashCode(Arrays.copyOfRange($In, i, i + 3));
        MemorySegment.copy(segments2, k, segments#, $block, $count);
        MemorySegment.copy($In, i, segments#, JAVA_$T, 8L * ($block), $count);
        MemorySegment.copy(segments2, JAVA_INT, 4 * k, ints#, $block, $count);
        segments#.asSlice($block, $count).fill((byte) i);
        ! System.arraycopy($Out, $Block + 1, $Out, $Block, 4);
        ! ints#[i] = Arrays.hashCode(ints#);
        ! $Out[i] = $Out.clone()[i / 2];
        ! segments#.asSlice(k * 4).fill((byte) i);
      """;

  /** Each sound {@code loop} keeps {@code j} from 0 to 3. In a span, it is the index itself. */
  private static final String LOOPS =
      """
      loop:
        for (int j = 0; j < $count; j++) { $step }
        for (int j = $count - 1; j >= 0; j--) { $step }
        for (int j = width; j-- > 0; ) { $step }
        for (int j = 0; j < $count; j += 2) { $step }
        for (int j = 0; j != width; j++) { $step }
        ! for (int j = 1; j <= 3; j <<= 1) { $step }
        int j = 0; do { $step } while (++j < $count);
        int j = 0; while (true) { if (j >= width) break; $step j++; }
        for (long q@ = 0; q@ < $count; q@++) { int j = (int) q@; $step }
        for (int q@ = 10, j = 0; q@ < 10 + $count; q@++, j++) { $step }
        int j = 0; for (int q@ = 0; q@ < 4; q@++) { if (ints2[i + q@] > 0) { $step j++; } }
        for (int j = 0; j < $count; j++) { if (ints2[i + j] < 0) continue; $step if ($test) break; }
        for (int j = Math.max(0, 9 - i); j < Math.min(4, to - i); j++) { $step }
        for (int p@ = 0; p@ < 2; p@++) for (int q@ = 0; q@ < 2; q@++) { int j = 2 * p@ + q@; $step }
        for (int p@ = 0; p@ < 4; p@++) for (int j = 0; j <= p@; j++) { $step }
        for (int j = 0; j < 4; j++) { $step $fault }
        for (int j : new int[] {0, 2}) { $step }
        ! for (int j = 0; j <= 4; j++) { $step }
        ! for (int j = 3; j >= -1; j--) { $step }
        ! for (int j = 0; j < 4; ) { j++; $step }
        ! for (int j = 0; j < 4; j++) { $step if (j == 3) { j++; $step } }
        ! int j = 0; for (; j < 4; j++) { $step } $step
        ! int j = 4; do { $step } while (++j < 4); j = 0; $step
        ! int j = 0; do { $step } while (j++ < 4);
        ! for (int q@ = 0, j = 0; q@ < 3; q@++, j += 2) { $step }
        ! for (int q@ = 0, j = 0; q@ < 4; q@++, j++) { if (ints2[i + q@] > 0) j++; $step }
        ! for (int j = 0, n@ = 4; j < n@; j++) { $step if (j == 3) n@ = 5; }
        ! for (int j = 0; j < 4 || (j < 6 && $test); j++) { $step }
        ! for (int j = 0; j < i % 7; j++) { $step }
        ! for (int j = 0; j < 4;
            j++) { try { $step $fault } catch (Exception e@) { j += 4; $step } }
      spanWork:
        for (int j = $Block; j < $Block + $count; j++) $spanStep
        for (int j = $Block + $count - 1; j >= $Block; j--) $spanStep
        for (int j = $Block, e@ = Math.min(j + $count, 3 * to); j < e@; j++) $spanStep
        for (int j = Math.max($Block, 30); j <= $Block + 3; j += 3) $spanStep
        for (int j = i * stride; j < (i + 1) * stride; j++) $spanStep
        for (int q@ = 0, j = $Block; q@ < $count; q@++, j++) $spanStep
        ! for (int j = $Block; j < Math.max($Block + 4, 30); j++) $spanStep
        ! for (int j = Math.min($Block, 30); j < $Block + 4; j++) $spanStep
        ! for (int j = $Block + 3; j >= $Block - 1; j--) $spanStep
        ! for (int j = i; j < 2 * i; j++) $spanStep
        ! for (int j = i; j < 200; j += 9 * width + 1) $spanStep
        ! for (int j = keys[i]; j < keys[i + 1]; j++) $spanStep
      spanStep:
        $Out[j] = ($T) ($Out[j] * 3 + i);
        segments#.setAtIndex(JAVA_INT, j, segments#.getAtIndex(JAVA_INT, j) * 3 + i);
        { $Out[j] += ($T) ($value); $fault }
      step:
        $Out[$Block + j] $assign ($T) ($value + j);
        $Out[$Block + j] = ($T) ($Out[$Block + j] * 3 + i);
        $Out[$Block + 3 - j] = ($T) (i + j);
        $Out[$Index] += $In[i + j];
        $Out[j * 80 + i] += ($T) (i + 1);
        rows#[$Row][j] = rows#[$Row][j] * 0.5 + rows2[j][i & 3];
        cubes#[i][j & 1][j] += $whole;
        segments#.setAtIndex(JAVA_$T, $Block + j, ($T) (i + j));
        $cellStep
      cellStep:
        $Cell.data[j] = $Cell.data[j] * 3 + i;
        $Cell.x += $In[i + j];
      """;

  static final String RULES = CONTROL + WORK + LOOPS;

  private Statements() {}
}
