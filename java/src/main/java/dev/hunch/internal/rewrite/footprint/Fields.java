package dev.hunch.internal.rewrite.footprint;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;

/** Fields of the objects on a path. */
final class Fields {
  private Fields() {}

  static boolean belongsTo(Field field, Object holder) {
    return Modifier.isStatic(field.getModifiers())
        ? holder == Path.Root.STATICS
        : field.getDeclaringClass().isInstance(holder);
  }

  /** Reflection wraps what is thrown inside it, such as the overflow of a caller's full stack. */
  static Error unwrapped(InternalError wrapper) {
    return wrapper.getCause() instanceof VirtualMachineError cause ? cause : wrapper;
  }
}
