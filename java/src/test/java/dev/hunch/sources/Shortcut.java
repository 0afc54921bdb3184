package dev.hunch.sources;

import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.testing.Shortcuts;
import java.util.List;

/**
 * The ways in which a copy skips its logs, with rules in the notation of {@link Grammar} that lead
 * to them.
 */
enum Shortcut {
  OWNED_ELEMENTS("$elementScatter", "$besideOwned"),
  OWNED_SEGMENT("$segmentScatter", "$besideOwned"),
  OWNED_ROWS("$rowScatter", "$besideOwned"),
  OWNED_FIELDS("$fieldScatter", "$besideOwned"),
  OWNED_EXACTLY("$stretch", "$stretch"),
  READ_ONLY("$rareWrite", "$besideOwned"),
  PENDING_RANGE("$sweep", "$besideOwned"),
  COMBINED("$fold", "$besideFold"),
  HALVES("$half", "$half");

  /** Where the first statement goes among others. */
  static final List<String> SURROUNDINGS =
      List.of("{ SHORTCUT } $slip", "$slip { SHORTCUT }", "try { $slip } finally { SHORTCUT }");

  private static final String PARTS =
      """
      slip:
        if (Kit.dawdle(marks[i]) != 0) throw new IllegalStateException("own " + i);
        if (Kit.dawdle(marks[i]) != 0) throw new java.io.IOException("own " + i);
        Objects.checkIndex(keys[i] + Kit.dawdle(marks[i]) / Integer.MAX_VALUE, 640);
        { int d@ = Kit.dawdle(marks[i]) / divisors[i]; }
        { if (Kit.dawdle(marks[i] & 1) != 0) throw new Error("own " + i); $endless }
        ! if (marks[i] == 1) { $barrier }
        ! $fault
      amount:
        doubles2[i]
        (i * 0.1)
        $In[i + 1]
        rows2[i][1]
        (i % 3 == 0 ? 1e16 : i % 3 == 1 ? 1 : -1e16)
        ! $value
      Peer:
        peers[i]
        peers[i]
        (205 - peers[i])
        ((peers[i] + 2) % to)
        ((peers[i] + to - 7) % to)
        ! keys[i]
        ! (peers[i] / 2)
      update:
        =
        +=
        -=
        *=
      besideOwned:
        $elementScatter
        $segmentScatter
        w.total $sum $amount;
        { World.counter += i; longs#[610 + (i & 3)] ^= k * k; }
        if (i % 5 == 0) log.add(i);
        { Cell t@ = cells#[69]; t@.x = $amount; doubles#[i] = t@.x * t@.x; }
        { for (int q@ = 0; q@ < 4; q@++) ints#[620 + q@] = i * q@; longs#[i] = ints#[620 + $slot]; }
        ! $reduction
        ! $workArray
        ! $dependence
        ! $statement
      """;

  private static final String OWNED =
      """
      elementScatter:
        $Out[$Peer] $update ($T) ($amount);
        { $Out[$Peer] += $amount; $Out[$Peer + 1] $update ($T) ($amount); }
        { $Out[i] += $amount; $Out[peers[i]] $update ($T) ($amount); }
        for (int q@ = 0; q@ < $count; q@++) $Out[2 * $Peer + q@] $update ($T) ($amount + q@);
        { booleans#[$Peer] = $test; doubles#[$Peer] = $extreme(doubles#[$Peer], $amount) + 1; }
        ! { $Out[$Peer] += $amount; $Out[$Bin] -= $amount; }
        ! $Out[$Peer] += $Out[i];
        ! Arrays.fill($Out, $Peer, $Peer + 2, ($T) i);
      segmentScatter:
        segments#.setAtIndex(JAVA_$T, $Peer, ($T) ($amount));
        { long p@ = 8L * $Peer; segments#.set(JAVA_LONG, p@, segments#.get(JAVA_LONG, p@) + i); }
        { segments#.setAtIndex(JAVA_INT, $Peer, i); segments#.setAtIndex(JAVA_INT, $Peer + 1, -i); }
        Kit.IDS.set(segments#, 0L, (long) $Peer, i);
        Kit.id(Kit.point(segments#, $Peer), i);
        ! segments#.set(JAVA_INT_UNALIGNED, 4L * $Peer + (marks[i] & 1), i);
        ! { segments#.setAtIndex(JAVA_INT, 2L * $Peer, i); segments#.setAtIndex(JAVA_LONG, k, k); }
      rowScatter:
        rows#[$Peer][$slot] $update $amount;
        { rows#[i][$slot] += $amount; rows#[peers[i]][$slot] $update $amount; }
        { double[] t@ = rows#[$Peer]; for (int q@ = 0; q@ < $count; q@++) t@[q@] += $amount; }
        ! cubes#[$Peer][i & 1][$slot] += i;
        ! { rows#[$Peer][0] += $amount; rows#[70][0] *= 0.5; }
        ! rows#[$Peer][0] += rows#[i][0];
      fieldScatter:
        cells#[$Peer].x $update $amount;
        { cells#[i].x += $amount; cells#[peers[i]].x $update $amount; }
        { Cell t@ = cells#[$Peer]; t@.count = i; t@.flag = $test; t@.x -= $amount; }
        ! cells#[$Peer].move($amount);
        ! cells#[$Peer].next.x += $amount;
        ! { cells#[$Peer].x += $amount; cells#[$Peer].tag = $thing; }
        ! { cells#[$Peer].x += $amount; cells#[70].x *= 0.5; }
      stretch:
        for (int j = starts[i]; j < starts[i + 1]; j++) $stretchStep
        for (int j = starts[i + 1] - 1; j >= starts[i]; j--) $stretchStep
        ! for (int j = starts[i]; j <= starts[i + 1]; j++) $stretchStep
      stretchStep:
        $Out[j] = ($T) ($Out[j] * 3 + $amount);
        $Out[j] = ($T) ($Out[starts[i]] * 3 + j);
        segments#.setAtIndex(JAVA_INT, j, segments#.getAtIndex(JAVA_INT, j) * 3 + i);
        ! $Out[j] = ($T) ($Out[j + 1] + i);
        ! $spanStep
      half:
        $Out[i] = ($T) ($Out[i] * 3 + $amount);
        $Out[i] = ($T) ($Out[Math.min(i, peers[i])] * 3 + $amount);
        $Out[peers[i] - i > 3 || peers[i] < i ? peers[i] : i] $update ($T) ($amount);
        $stretch
        $stretch
        ! $flatWork
        ! $segmentWork
        ! $dependence
        ! $elementScatter
      """;

  private static final String SPARED =
      """
      seldom:
        i == 77
        i == from + 2
        i % 64 == 9
        (peers[i] < i || peers[i] > i + 3)
        ! $rare
      rareWrite:
        { $Out[keys[i]] += $amount + w.total; if ($seldom) w.total = w.total * 0.5 + i; }
        { $Out[keys[i]] = ($T) World.counter; if ($seldom) World.counter = World.counter * 31 + i; }
        { w.total += $Out[keys[i] & 7]; if ($seldom) $Out[i & 7] = ($T) ($amount); }
        { w.total += cells#[keys[i] & 3].x; if ($seldom) cells#[i & 3].x += $amount; }
        { w.total += segments#.getAtIndex(JAVA_INT, keys[i] & 3);
            if ($seldom) segments#.setAtIndex(JAVA_INT, i & 3, i); }
        { ints#[keys[i]] = w.op.apply(i); if ($seldom) w.op = new Op.Plus(i); }
        ! { w.total += $Out[keys[i] & 7]; if ($seldom) Arrays.fill($Out, 0, 5, ($T) i); }
        ! $rowSwap
      Front:
        i
        i + off
        2 * i + 1
        to - 1 - i
        ! $index
      sweep:
        $Out[$Front] = ($T) ($Out[keys[i]] * 3 + $amount);
        $Out[$Front] = ($T) ($Out[peers[i]] + $Out[Math.max(0, peers[i] - 9)]);
        { double s@ = 0; for (int q@ = 0; q@ < 4; q@++) s@ += $Out[keys[i + q@]];
            $Out[$Front] = ($T) (s@ / 4); }
        segments#.setAtIndex(JAVA_INT, $Front, segments#.getAtIndex(JAVA_INT, keys[i]) * 3 + i);
        segments#.setAtIndex(JAVA_INT, $Front,
            (int) segments#.get(JAVA_LONG_UNALIGNED, 4L * Math.max(0, peers[i] - 6) + 1) + i);
        ! { $Out[$Front] = ($T) ($Out[keys[i]] + 1); $Out[$Peer] += $amount; }
      Exact:
        +
        -
        *
        &
        |
        ^
      bits:
        (i * 0x9E3779B9 | 1)
        (ints2[i] << 24 | 1)
        ~(1 << i / 8)
        ! $whole
        ! $real
      fold:
        ints#[$Bin] $Exact= (int) $bits;
        longs#[$Bin] $Exact= (long) $bits;
        World.counter $Exact= (int) $bits;
        cells#[70].count $Exact= (int) $bits;
        floats#[$Bin] = $extreme(floats#[$Bin], (float) ($amount));
        w.total = $extreme(w.total, $amount);
        { long p@ = 8L * ($Bin);
            segments#.set(JAVA_LONG, p@, segments#.get(JAVA_LONG, p@) $Exact (long) $bits); }
        ! { ints#[$Bin] += i; ints#[611] $Exact= (int) $bits; }
        ! { longs#[$Bin] += i; if ($rare) longs#[611] = i; }
        ! $Out[$Bin] += $bits;
        ! $Out[$Bin] = ($T) $extreme($Out[$Bin], $bits);
      besideFold:
        $fold
        $elementScatter
        $besideOwned
      """;

  static final String RULES = PARTS + OWNED + SPARED;

  final String rule;

  /** The rule for a second statement. */
  final String companion;

  Shortcut(String rule, String companion) {
    this.rule = rule;
    this.companion = companion;
  }

  boolean predictsRanges() {
    return this != READ_ONLY && this != PENDING_RANGE && this != COMBINED;
  }

  /** For a call that ran ahead. */
  boolean isTaken(Report report, Hunch hunch, World world, Object body) {
    return switch (this) {
      case READ_ONLY -> Shortcuts.leftReadsUntracked(report);
      case PENDING_RANGE -> Shortcuts.hasPendingRange(hunch, body, world.from, world.to);
      case COMBINED -> Shortcuts.combinedSites(hunch, body, world.from, world.to) > 0;
      default -> Shortcuts.wroteInPlace(report) && report.squashes() == 0;
    };
  }
}
