package dev.hunch.internal.rewrite.emit;

import static java.lang.constant.ConstantDescs.CD_Object;

import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.plan.Case;
import dev.hunch.internal.rewrite.plan.Copies;
import dev.hunch.internal.rewrite.plan.Dispatches;
import dev.hunch.internal.rewrite.read.Declined;
import java.lang.classfile.ClassBuilder;
import java.lang.classfile.CodeBuilder;
import java.lang.constant.MethodTypeDesc;
import java.lang.reflect.Constructor;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Defines the copy of one body. A subclass supplies the accesses and the entry of its kind of copy.
 * For one thread, and one use.
 */
abstract sealed class Rewriter permits ChunkRewriter, BlockRewriter {
  /** The class of the last argument of every copied method. */
  final Class<?> buffer;

  final Dispatches dispatches;
  private final Copies copies;

  /** The generated classes, by the host of their nest. */
  private final Map<Class<?>, NestClass> classes = new LinkedHashMap<>();

  private final Map<Trace, MethodRewriter> methods = new LinkedHashMap<>();

  Rewriter(Class<?> buffer, Dispatches dispatches, Copies copies) {
    this.buffer = buffer;
    this.dispatches = dispatches;
    this.copies = copies;
  }

  abstract MethodRewriter rewriterOf(Trace trace, NestClass home);

  /** Emits a barrier, after which no code is reached. */
  abstract void emitBarrier(CodeBuilder code, String description, int buffer);

  /** Declares the copies of all methods, and returns the body's. */
  final Routine declareMethods(Step call) throws Declined {
    Case first = dispatches.casesOf(call).getFirst();
    if (first.copy() == null) {
      throw new Declined(Objects.requireNonNull(first.barrier()));
    }
    for (Trace trace : copies.all()) {
      methods.put(trace, rewriterOf(trace, homeOf(trace.method.owner())));
    }
    for (MethodRewriter method : methods.values()) {
      method.declareSites();
    }
    return copyOf(first.copy());
  }

  /** Declares the routine that runs one iteration, and takes the body and its arguments. */
  final Routine declareCall(Step call, BodyKind kind, NestClass main) throws Declined {
    MethodTypeDesc run =
        MethodTypeDesc.ofDescriptor(kind.descriptor).insertParameterTypes(0, CD_Object);
    return TypeSwitch.declare(this, main, call, run);
  }

  /**
   * Defines all the classes, and returns an instance of the main one.
   *
   * @param entry adds that class's superclass, its constructor and its entry points
   */
  final Object define(NestClass main, Consumer<ClassBuilder> entry)
      throws Declined, ReflectiveOperationException {
    Constructor<?> constructor = main.define(entry).getDeclaredConstructor();
    for (NestClass other : classes.values()) {
      if (!other.equals(main)) {
        var _ = other.define(null);
      }
    }
    constructor.setAccessible(true);
    return constructor.newInstance();
  }

  /** Links the classes. Call it once they are defined, before any copied code runs. */
  final void link() throws ReflectiveOperationException {
    for (NestClass each : classes.values()) {
      each.link();
    }
  }

  static Declined refusal(Throwable cause) {
    return new Declined(
        "the JVM refused its copy: " + cause.toString().lines().findFirst().orElse(""), cause);
  }

  private NestClass homeOf(Class<?> original) throws Declined {
    NestClass home = classes.get(original.getNestHost());
    if (home == null) {
      home = new NestClass(original, Types.of(buffer));
      classes.put(original.getNestHost(), home);
    }
    return home;
  }

  final Routine copyOf(Trace trace) {
    return Objects.requireNonNull(methods.get(copies.serving(trace))).copy;
  }
}
