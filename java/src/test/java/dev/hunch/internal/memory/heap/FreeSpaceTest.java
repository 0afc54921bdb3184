package dev.hunch.internal.memory.heap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FreeSpaceTest {
  private static final int WORDS = 2000;

  @Test
  void aRequestFailsOnlyIfNoFreeStretchIsLongEnough() {
    FreeSpace space = new FreeSpace(WORDS);
    BitSet taken = new BitSet();
    taken.set(0);
    taken.set(WORDS);
    List<int[]> allocations = new ArrayList<>();
    Random random = new Random(1);
    int refusals = 0;
    for (int step = 0; step < 20_000; step++) {
      if (random.nextInt(5) < 2 && !allocations.isEmpty()) {
        int[] allocation = allocations.remove(random.nextInt(allocations.size()));
        assertThat(space.sizeOf(allocation[0])).isEqualTo(allocation[1]);
        space.give(allocation[0], allocation[1]);
        taken.clear(allocation[0], allocation[0] + allocation[1]);
        continue;
      }
      int size = 1 + random.nextInt(90);
      int start = (int) space.take(size, 1);
      if (start == FreeSpace.NONE) {
        refusals++;
        assertThat(longestGap(taken)).isLessThan(size);
      } else {
        assertThat(taken.nextSetBit(start)).isGreaterThanOrEqualTo(start + size);
        taken.set(start, start + size);
        allocations.add(new int[] {start, size});
      }
    }
    assertThat(refusals).isPositive();
  }

  private static int longestGap(BitSet taken) {
    int longest = 0;
    for (int at = taken.nextClearBit(0);
        at < WORDS;
        at = taken.nextClearBit(taken.nextSetBit(at))) {
      longest = Math.max(longest, taken.nextSetBit(at) - at);
    }
    return longest;
  }
}
