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
    List<int[]> blocks = new ArrayList<>();
    Random random = new Random(1);
    int refusals = 0;
    for (int step = 0; step < 20_000; step++) {
      if (random.nextInt(5) < 2 && !blocks.isEmpty()) {
        int[] block = blocks.remove(random.nextInt(blocks.size()));
        assertThat(space.sizeOf(block[0])).isEqualTo(block[1]);
        space.give(block[0], block[1]);
        taken.clear(block[0], block[0] + block[1]);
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
        blocks.add(new int[] {start, size});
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
