package dev.hunch.internal.atomic;

import dev.hunch.Block;
import dev.hunch.Query;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Drivers;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.memory.ArrayData;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The view of code outside any block under strong isolation. It runs each access as an atomic
 * block.
 */
public final class IsolatedView extends View {
  private final Blocks blocks;

  public IsolatedView(Blocks blocks, ArrayData data) {
    super(data, false);
    this.blocks = blocks;
  }

  @Override
  public long read(long offset, int width, long loaded) {
    Query<Long, RuntimeException> read =
        tx -> Attempt.of(tx).view(data).read(offset, width, data.load(offset, width));
    return (Long) Objects.requireNonNull(run(BodyKind.QUERY, read));
  }

  @Override
  public void write(int op, long offset, long operand) {
    Block<RuntimeException> write = tx -> Attempt.of(tx).view(data).write(op, offset, operand);
    var _ = run(BodyKind.BLOCK, write);
  }

  private @Nullable Object run(BodyKind kind, Object body) {
    try {
      return blocks.run(_ -> Drivers.shared(kind), body, 0, null, null);
    } catch (Throwable thrown) {
      throw Driver.unwrapped(thrown);
    }
  }
}
