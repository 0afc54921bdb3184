package dev.hunch.internal.rewrite.copy;

import dev.hunch.Tx;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.Running;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.buffer.WriteOnlyView;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.rewrite.emit.Linker;
import java.lang.constant.ClassDesc;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;

/** The classes that generated code names. */
final class Names {
  static final ClassDesc TX = of(Tx.class);
  static final ClassDesc ATTEMPT = of(Attempt.class);
  static final ClassDesc RUNNING = of(Running.class);
  static final ClassDesc VIEW = of(View.class);
  static final ClassDesc REGION = of(Region.class);
  static final ClassDesc SEGMENT = of(MemorySegment.class);
  static final ClassDesc LAYOUT = of(ValueLayout.class);
  static final ClassDesc THREAD = of(Thread.class);

  private Names() {}

  static ClassDesc of(Class<?> type) {
    return ClassDesc.ofDescriptor(type.descriptorString());
  }

  /** A copy lives in the user's module, which at run time, and only then, may link to these. */
  static void exportTo(Module users) {
    for (Class<?> type : List.of(Attempt.class, Region.class, WriteOnlyView.class, Linker.class)) {
      Names.class.getModule().addExports(type.getPackageName(), users);
    }
  }
}
