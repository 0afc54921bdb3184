package dev.hunch.internal.atomic;

import dev.hunch.internal.attempt.View;
import dev.hunch.internal.memory.ArrayData;

/** An atomic block's view of one array, through which the unchanged accessors reach its logs. */
final class BlockView extends View {
  private final BlockWrites block;
  private final View untrackedPlain;
  private final View untrackedOverlaid;

  BlockView(BlockWrites block, ArrayData data) {
    super(data, false);
    this.block = block;
    this.untrackedPlain = new Untracked(true);
    this.untrackedOverlaid = new Untracked(false);
  }

  @Override
  public long read(long offset, int width, long loaded) {
    return block.read(data, offset, width, loaded);
  }

  @Override
  public void write(int op, long offset, long operand) {
    block.write(data, op, offset, operand);
  }

  @Override
  public View untracked() {
    return block.redo.isEmpty() ? untrackedPlain : untrackedOverlaid;
  }

  /** Reads the block's own writes over current memory, and does not log its reads. */
  private final class Untracked extends View {
    Untracked(boolean plainReads) {
      super(BlockView.this.data, plainReads);
    }

    @Override
    public long read(long offset, int width, long loaded) {
      return block.readSlowly(data, offset, width, false);
    }

    @Override
    public void write(int op, long offset, long operand) {
      block.write(data, op, offset, operand);
    }
  }
}
