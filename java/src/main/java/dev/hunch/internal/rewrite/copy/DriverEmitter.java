package dev.hunch.internal.rewrite.copy;

import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_boolean;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;

import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.rewrite.emit.Operands;
import dev.hunch.internal.rewrite.read.BodyCode;
import dev.hunch.internal.rewrite.read.Declined;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.ReturnInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes a {@link dev.hunch.internal.attempt.Kernel} with the body's code inside its loop, just as
 * the plain loop has it, so that speed does not hang on the JIT's choosing to inline.
 */
final class DriverEmitter {
  static final MethodTypeDesc TYPE =
      MethodTypeDesc.of(CD_long, CD_Object, Names.ATTEMPT, CD_long, CD_long);

  private final BodyCode body;
  private final List<MethodHandle> captureGetters;
  private final Operands arguments = new Operands(TYPE.parameterList(), 0);
  private final Operands parameters;
  private final TypeKind counter;
  private final boolean takesIndex;
  private final boolean keepsResult;

  /** The captured values, the attempt, the index and its bound. */
  private final Operands state;

  DriverEmitter(BodyCode body, BodyKind kind) throws Declined {
    this.body = body;
    this.captureGetters = body.captureGetters();
    this.parameters = Operands.parametersOf(body.method());
    this.counter = kind == BodyKind.INT ? TypeKind.INT : TypeKind.LONG;
    this.takesIndex = kind == BodyKind.INT || kind == BodyKind.LONG;
    this.keepsResult = kind == BodyKind.QUERY;
    List<ClassDesc> types = parameters.types();
    if (types.size() != body.captured() + (takesIndex ? 2 : 1)
        || (keepsResult && body.method().staticType().returnType().isPrimitive())
        || (takesIndex && !List.of(CD_int, CD_long).contains(types.getLast()))) {
      throw new Declined("the method that it refers to needs its arguments or result converted");
    }
    List<ClassDesc> kept = new ArrayList<>(types.subList(0, body.captured()));
    kept.addAll(List.of(Names.TX, counter.upperBound(), counter.upperBound()));
    this.state = new Operands(kept, arguments.endSlot());
  }

  /** The loop has the shape that javac gives a {@code for}, which the JIT optimises best. */
  void emit(CodeBuilder code, CopyClass home) {
    for (int i = 0; i < body.captured(); i++) {
      code.aload(0);
      home.linker.invoke(
          code, captureGetters.get(i), MethodTypeDesc.of(state.types().get(i), CD_Object));
    }
    arguments.load(code, 1);
    code.lload(arguments.slot(2)).conversion(TypeKind.LONG, counter);
    code.lload(arguments.slot(3)).conversion(TypeKind.LONG, counter);
    state.storeAll(code);
    revealSignOfIndex(code);

    Label next = code.newLabel();
    Label exit = code.newLabel();
    Accesses accesses = Accesses.ofDriver(home, body.method(), state, takesIndex);
    accesses.emitEntry(code);
    Label iteration = code.newBoundLabel();
    state.load(code, index());
    state.load(code, bound());
    jumpIfAtLeast(code, exit);
    passParameters(code, accesses.endSlot());
    new MethodCopier(code, home, accesses, accesses.endSlot())
        .emit(end -> leaveBody(code, end, next));
    code.labelBinding(next);
    if (counter == TypeKind.INT) {
      code.iinc(state.slot(index()), 1);
    } else {
      code.lload(state.slot(index())).lconst_1().ladd().lstore(state.slot(index()));
    }
    if (home.copies.graph.mayUseTxItself()) {
      state.load(code, attempt());
      code.getfield(Names.ATTEMPT, "attention", CD_boolean).ifne(exit);
    }
    code.goto_(iteration).labelBinding(exit);
    state.load(code, index());
    code.conversion(counter, TypeKind.LONG).lreturn();
  }

  private void passParameters(CodeBuilder code, int firstSlot) {
    for (int i = 0; i <= attempt(); i++) {
      state.load(code, i);
    }
    if (takesIndex) {
      state.load(code, index());
      code.conversion(counter, TypeKind.from(parameters.types().getLast()));
    }
    parameters.movedTo(firstSlot).storeAll(code);
  }

  /**
   * Changes nothing, but tells the JIT that the index is not negative, as long as it never has
   * been. Only then does it step addresses, and not work each out afresh.
   */
  private void revealSignOfIndex(CodeBuilder code) {
    Label negative = code.newLabel();
    ClassDesc type = counter.upperBound();
    code.lload(arguments.slot(2)).lconst_0().lcmp().iflt(negative);
    state.load(code, index());
    code.iconst_0().conversion(TypeKind.INT, counter);
    code.invokestatic(Names.of(Math.class), "max", MethodTypeDesc.of(type, type, type));
    code.storeLocal(counter, state.slot(index())).labelBinding(negative);
  }

  private void jumpIfAtLeast(CodeBuilder code, Label target) {
    if (counter == TypeKind.INT) {
      code.if_icmpge(target);
    } else {
      code.lcmp().ifge(target);
    }
  }

  private int attempt() {
    return body.captured();
  }

  private int index() {
    return attempt() + 1;
  }

  private int bound() {
    return attempt() + 2;
  }

  private void leaveBody(CodeBuilder code, ReturnInstruction exit, Label next) {
    if (keepsResult) {
      state.load(code, attempt());
      code.swap().putfield(Names.ATTEMPT, "result", CD_Object);
    } else if (exit.typeKind().slotSize() == 1) {
      code.pop();
    } else if (exit.typeKind().slotSize() == 2) {
      code.pop2();
    }
    code.goto_(next);
  }
}
