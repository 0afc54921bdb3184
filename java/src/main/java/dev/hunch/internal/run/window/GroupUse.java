package dev.hunch.internal.run.window;

import dev.hunch.internal.buffer.chunk.AccessSite;
import dev.hunch.internal.buffer.chunk.AccessVisitor;
import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.rewrite.Variants;
import dev.hunch.internal.tuning.RareWrites;
import java.util.BitSet;

/** Tells {@link RareWrites} which groups a chunk has read, and which it has written. */
final class GroupUse implements AccessVisitor {
  /**
   * Only this much of a write log is read, which is enough to show the groups that are often
   * written.
   */
  private static final int MOST_WORDS = 1 << 12;

  private final BitSet read = new BitSet();
  private final BitSet written = new BitSet();

  private GroupUse() {}

  static void record(ChunkRun run, Variants variants, RareWrites counts) {
    if (!variants.mayBeReadOnly.isEmpty() && counts.wantsChunk()) {
      GroupUse use = new GroupUse();
      run.visit(MOST_WORDS, use);
      run.addWrittenWorkArrays(use.written);
      use.read.and(variants.mayBeReadOnly);
      counts.record(variants, use.read, use.written);
    }
  }

  @Override
  public void visit(AccessSite site, long first, long last, int words, boolean writes) {
    (writes ? written : read).set(site.group());
  }
}
