package dev.hunch.internal.rewrite.emit.view;

import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_boolean;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;

import dev.hunch.Tx;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.rewrite.emit.Operands;
import dev.hunch.internal.rewrite.emit.Types;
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
 * Writes a {@link dev.hunch.internal.attempt.Kernel} with the body's code inside its loop, as in
 * the plain loop, so that speed does not depend on whether the JIT inlines the body.
 */
final class DriverEmitter {
  private static final ClassDesc ATTEMPT = Types.of(Attempt.class);

  static final MethodTypeDesc TYPE =
      MethodTypeDesc.of(CD_long, CD_Object, ATTEMPT, CD_long, CD_long);

  /** Below this, a small multiple of an index still fits in an {@code int}. */
  private static final long LARGE_INDEX = 1 << 27;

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
    kept.addAll(List.of(Types.of(Tx.class), counter.upperBound(), counter.upperBound()));
    this.state = new Operands(kept, arguments.endSlot());
  }

  /** The loop has the shape that javac gives a {@code for}, which the JIT optimises best. */
  void emit(CodeBuilder code, ViewClass home) {
    for (int i = 0; i < body.captured(); i++) {
      code.aload(0);
      home.linker.invoke(
          code, captureGetters.get(i), MethodTypeDesc.of(state.types().get(i), CD_Object));
    }
    arguments.load(code, 1);
    code.lload(arguments.slot(2)).conversion(TypeKind.LONG, counter);
    code.lload(arguments.slot(3)).conversion(TypeKind.LONG, counter);
    state.storeAll(code);
    if (takesIndex) {
      clampIndex(code);
    }

    passParameters(code, state.endSlot());
    ViewMethod iterate = new ViewMethod(code, home, body.method(), state.endSlot()).bind();

    Label next = code.newLabel();
    Label exit = code.newLabel();

    Label iteration = code.newBoundLabel();
    state.load(code, index());
    state.load(code, bound());
    jumpIfAtLeast(code, exit);
    passParameters(code, state.endSlot());
    iterate.emit(end -> leaveBody(code, end, next));
    code.labelBinding(next);
    if (counter == TypeKind.INT) {
      code.iinc(state.slot(index()), 1);
    } else {
      code.lload(state.slot(index())).lconst_1().ladd().lstore(state.slot(index()));
    }
    if (home.rewriter.graph.mayUseTxItself()) {
      state.load(code, attempt());
      code.getfield(ATTEMPT, "attention", CD_boolean).ifne(exit);
    }
    (takesIndex ? code.goto_(iteration) : code).labelBinding(exit);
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
   * Clamps the index and its bound to a range that they are already in. The JIT then knows that the
   * index is neither negative nor large, and that {@code i + 1} cannot overflow, unless it has seen
   * a call outside that range. Only then does it step addresses, and move a segment's checks out of
   * the loop.
   */
  private void clampIndex(CodeBuilder code) {
    Label unusual = code.newLabel();
    code.lload(arguments.slot(2)).lconst_0().lcmp().iflt(unusual);
    code.lload(arguments.slot(3)).loadConstant(LARGE_INDEX).lcmp().ifgt(unusual);
    clamp(code, index(), "max", 0);
    clamp(code, index(), "min", LARGE_INDEX);
    clamp(code, bound(), "min", LARGE_INDEX);
    code.labelBinding(unusual);
  }

  private void clamp(CodeBuilder code, int variable, String operator, long limit) {
    ClassDesc type = counter.upperBound();
    state.load(code, variable);
    code.loadConstant(limit).conversion(TypeKind.LONG, counter);
    code.invokestatic(Types.of(Math.class), operator, MethodTypeDesc.of(type, type, type));
    state.store(code, variable);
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
      code.swap().putfield(ATTEMPT, "result", CD_Object);
    } else if (exit.typeKind().slotSize() == 1) {
      code.pop();
    } else if (exit.typeKind().slotSize() == 2) {
      code.pop2();
    }
    code.goto_(next);
  }
}
