package dev.hunch.internal.rewrite.emit;

import dev.hunch.internal.atomic.BlockBuffer;
import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.plan.Accessor;
import dev.hunch.internal.rewrite.plan.BlockDispatches;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.CodeBuilder;
import java.util.function.IntConsumer;

/** Writes a method of an atomic block's copy, whose accessors go to a {@link BlockBuffer}. */
final class BlockMethod extends MethodRewriter {
  private final BlockDispatches dispatches;

  BlockMethod(BlockRewriter rewriter, BlockDispatches dispatches, Trace trace, NestClass home) {
    super(rewriter, trace, home);
    this.dispatches = dispatches;
  }

  @Override
  boolean declareAccess(Step step, Place place) {
    Accessor accessor = BlockDispatches.accessorAt(step);
    if (accessor != null) {
      changeToCall(
          place, BlockSite.declare(accessor, step.passesOwnTx, dispatches.readsDirectly, home));
    }
    return accessor != null;
  }

  @Override
  void emitBefore(CodeBuilder code, int position, IntConsumer copier) {
    Step step = trace.stepAt(position);
    if (step != null && dispatches.barrierAt(step) == null && dispatches.validatesAt(step)) {
      Types.call(code.aload(buffer), BlockBuffer.class, "validate");
    }
  }
}
