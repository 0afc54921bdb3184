package dev.hunch.internal.atomic.algorithm;

import dev.hunch.Block;
import dev.hunch.Tx;
import dev.hunch.internal.atomic.Nesting;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Drivers;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Region;
import java.lang.foreign.MemorySegment;

/**
 * A harmless body that takes the paths of a {@link HardwareBody} outside any transaction.
 *
 * <p>Loading a class, linking a call or queueing a compilation may need the kernel. That aborts a
 * transaction and takes back the progress made, so code that ran only inside would abort for ever.
 */
final class Drill implements Block<RuntimeException> {
  private final Region cell = new Region(MemorySegment.ofArray(new long[1]), Op.LONG);
  private final Block<RuntimeException> inner = this::touch;

  @Override
  public void run(Tx tx) {
    try {
      var _ = Nesting.run(Attempt.of(tx), Drivers.shared(BodyKind.BLOCK), inner, 0);
    } catch (Throwable thrown) {
      throw Driver.unwrapped(thrown);
    }
  }

  private void touch(Tx tx) {
    View view = Attempt.of(tx).view(cell);
    view.write(Op.SET | Op.LONG, 0, view.read(0, Long.BYTES, cell.load(0, Long.BYTES)));
  }
}
