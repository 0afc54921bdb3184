package dev.hunch.internal.atomic.algorithm;

import dev.hunch.internal.attempt.View;
import dev.hunch.internal.attempt.Views;
import dev.hunch.internal.memory.Region;

/** Memory as it is, for a body whose accesses the processor tracks. Notes only whether it wrote. */
final class DirectViews extends Views {
  private static final int VIEWS_KEPT = 512;

  boolean wrote;

  void start() {
    wrote = false;
    if (viewCount() > VIEWS_KEPT) {
      forgetViews();
    }
  }

  @Override
  protected View create(Region region) {
    return new View(region, true) {
      @Override
      public void write(int op, long offset, long operand) {
        wrote = true;
        this.region.apply(op, offset, operand);
      }
    };
  }
}
