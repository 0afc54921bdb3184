package dev.hunch.internal.buffer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.memory.Span;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.junit.jupiter.api.Test;

class WordCopiesTest {
  private final BufferPool pool = new BufferPool(1 << 20);

  @Test
  void aGlimpseOfATableThatIsMovingFindsNoCopy() {
    Span span = new Span(List.of(new Region(MemorySegment.ofArray(new long[1]), Op.LONG)));
    WordCopies copies = new WordCopies(span, span::load, pool);
    long[] recordsBeforeGrowth = copies.table.index.records;
    copies.table.write(Op.SET | Op.LONG, 0, 7);
    Glimpse glimpse = new Glimpse();
    assertThat(copies.glimpse(0, glimpse)).isTrue();
    assertThat(glimpse.stored).isEqualTo(7);

    // Another thread may see the new index with the old records.
    copies.table.index.records = recordsBeforeGrowth;

    assertThat(copies.glimpse(0, glimpse)).isFalse();
  }
}
