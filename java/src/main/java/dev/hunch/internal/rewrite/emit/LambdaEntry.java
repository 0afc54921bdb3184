package dev.hunch.internal.rewrite.emit;

import static java.lang.constant.ConstantDescs.CD_Object;

import dev.hunch.internal.atomic.BlockEntries;
import dev.hunch.internal.atomic.BlockEntry;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.Lambdas;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes the entry of a block that is a lambda, as {@link BlockEntry} describes it. */
final class LambdaEntry {
  // The parameters: the host, and then the captured values.
  private static final int HOST = 0;
  private static final int CAPTURED = 1;

  private final Class<?> lambdaClass;
  private final List<Field> captures;
  private final Routine copy;
  private final NestClass home;
  private final Routine enter;

  private final Routine unpack;

  /** Set once the copy has been made, before the class is linked. */
  private @Nullable BlockEntry steps;

  /**
   * @param copy the copy of the lambda's code, which takes the captured values first
   */
  LambdaEntry(Class<?> lambdaClass, Routine copy) throws Declined {
    this.lambdaClass = lambdaClass;
    this.captures = Lambdas.capturesOf(lambdaClass);
    this.copy = copy;
    this.home = copy.home;
    ClassDesc host = Types.of(BlockEntry.Host.class);
    MethodTypeDesc captured =
        MethodTypeDesc.of(CD_Object, copy.type.parameterList().subList(0, captures.size()));
    this.enter = home.add("enter", captured.insertParameterTypes(0, host), this::emitEnter);
    this.unpack =
        home.add(
            "unpack",
            MethodTypeDesc.of(CD_Object, CD_Object, host, Types.of(BodyKind.class)),
            this::emitUnpack);
  }

  /** Call once the class is defined, and before it is linked. */
  void setSteps(BlockEntry made) {
    steps = made;
  }

  /** A handle of the {@link BlockEntries#TYPE}. */
  MethodHandle handle() throws ReflectiveOperationException {
    return unpack.resolve();
  }

  private void emitUnpack(CodeBuilder code, Operands parameters) {
    code.aload(parameters.slot(1));
    for (int i = 0; i < captures.size(); i++) {
      home.linker.invoke(
          code.aload(parameters.slot(0)),
          NestClass.handleOf(captures.get(i), false),
          MethodTypeDesc.of(copy.type.parameterType(i), CD_Object));
    }
    enter.call(code, home);
  }

  private void emitEnter(CodeBuilder code, Operands parameters) {
    int entry = parameters.endSlot();
    int buffer = entry + 1;
    int result = buffer + 1;
    int failure = result + 1;
    // The caller must stay small enough to be inlined into the method that makes the lambda.
    Routine.preventInlining(code);
    Label general = code.newLabel();
    // A constant, so that the JIT folds its fields.
    home.linker.invoke(
        code,
        () -> MethodHandles.constant(Object.class, Objects.requireNonNull(steps)),
        MethodTypeDesc.of(Types.of(BlockEntry.class)));
    code.astore(entry).aconst_null().astore(failure);
    call(code.aload(entry).aload(HOST), "begin").dup().astore(buffer).ifnull(general);
    Label attempt = code.newBoundLabel();
    call(code.aload(entry).aload(buffer), "start");
    BlockRewriter.pushAttempt(pushCaptured(code, parameters), buffer);
    copy.call(code.aload(buffer), home);
    (copy.type.returnType().isPrimitive() ? code.aconst_null() : code).astore(result);
    call(code.aload(entry).aload(buffer), "commit");
    Label committed = code.newBoundLabel();
    call(code.aload(entry).aload(buffer), "finish").aload(result).areturn();

    Label handler = code.newBoundLabel();
    code.exceptionCatchAll(attempt, committed, handler).astore(failure);
    call(code.aload(entry).aload(buffer).aload(failure), "fail").astore(failure);
    pushCaptured(code.labelBinding(general).aload(entry).aload(HOST), parameters);
    home.linker.invoke(code, this::constructor, enter.type.dropParameterTypes(0, CAPTURED));
    call(code.aload(failure), "runGenerally");
  }

  private CodeBuilder pushCaptured(CodeBuilder code, Operands parameters) {
    for (int i = 0; i < captures.size(); i++) {
      parameters.load(code, CAPTURED + i);
    }
    return code;
  }

  private MethodHandle constructor() throws ReflectiveOperationException {
    Class<?>[] types = new Class<?>[captures.size()];
    for (int i = 0; i < types.length; i++) {
      types[i] = captures.get(i).getType();
    }
    Constructor<?> constructor = lambdaClass.getDeclaredConstructor(types);
    constructor.setAccessible(true);
    return MethodHandles.lookup().unreflectConstructor(constructor);
  }

  private static CodeBuilder call(CodeBuilder code, String step) {
    Types.call(code, BlockEntry.class, step);
    return code;
  }
}
