package dev.hunch.internal.atomic;

import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.Mode;
import dev.hunch.internal.attempt.PlainView;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.attempt.Views;
import dev.hunch.internal.memory.ArrayData;
import org.jspecify.annotations.Nullable;

/**
 * An atomic block that is already isolated from all others, by a serial run or by a hardware
 * transaction. It writes in place, and keeps an undo log in case it throws.
 */
final class InPlaceBlock extends BlockWrites {
  private final Attempt attempt;
  private Mode outerMode = Mode.SEQUENTIAL;
  private @Nullable Views outer;

  private InPlaceBlock(Attempt attempt) {
    this.attempt = attempt;
  }

  static InPlaceBlock open(Attempt attempt) {
    InPlaceBlock self =
        attempt.scopes.spareBlock instanceof InPlaceBlock spare ? spare : new InPlaceBlock(attempt);
    self.outerMode = attempt.mode();
    self.outer = attempt.views();
    attempt.use(attempt.isSpeculative() ? Mode.AHEAD : Mode.WATCHED, self);
    attempt.scopes.spareBlock = self;
    attempt.scopes.block = self;
    return self;
  }

  void close() {
    attempt.scopes.block = null;
    attempt.use(outerMode, outer);
    clear();
    if (!attempt.isSpeculative()) {
      attempt.allocationLog().commit();
    }
  }

  @Override
  public long fetch(ArrayData data, long offset, int width, long loaded) {
    View outerView = outerViewOf(data);
    return outerView.plainReads ? loaded : outerView.read(offset, width, loaded);
  }

  @Override
  public boolean claim(ArrayData data, int op, long offset) {
    return true;
  }

  @Override
  long peek(ArrayData data, long offset, int width) {
    return fetch(data, offset, width, super.peek(data, offset, width));
  }

  @Override
  void store(ArrayData data, int op, long offset, long operand) {
    View outerView = outerViewOf(data);
    if (outerView.plainWrites) {
      super.store(data, op, offset, operand);
    } else {
      outerView.write(op, offset, operand);
    }
  }

  @Override
  void meetUnknownAlias() {}

  private View outerViewOf(ArrayData data) {
    return outer == null ? PlainView.ANY : outer.of(data);
  }
}
