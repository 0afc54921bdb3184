package dev.hunch.internal.rewrite.copy;

import static java.lang.constant.ConstantDescs.CD_Class;
import static java.lang.constant.ConstantDescs.CD_Double;
import static java.lang.constant.ConstantDescs.CD_Float;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_boolean;
import static java.lang.constant.ConstantDescs.CD_double;
import static java.lang.constant.ConstantDescs.CD_float;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.CD_void;

import dev.hunch.internal.buffer.WriteOnlyView;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.rewrite.emit.Operands;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.OperatorInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;

/**
 * Writes out one accessor call, in the shape that {@link dev.hunch.internal.attempt.View}
 * describes. A subclass says how the memory is reached.
 *
 * <p>Each site gets branches and calls of its own, so the JIT sees there one strategy and one kind
 * of memory, and compiles only those. Whatever is unusual (a null, a {@code Tx} of another thread,
 * an array without a view yet) goes a longer way.
 */
abstract sealed class AccessEmitter permits BufferAccess, SegmentAccess {
  static final int ARRAY = 0;
  static final int TX = 1;
  private static final int LAYOUT = 2;

  final CodeBuilder code;
  final Accessor accessor;
  final Operands operands;

  /** Where {@link #guard} jumps to if the access is unusual. */
  final Label unusual;

  private final Label done;

  /** The operands are already in their locals. */
  AccessEmitter(CodeBuilder code, Accessor accessor, Operands operands) {
    this.code = code;
    this.accessor = accessor;
    this.operands = operands;
    this.unusual = code.newLabel();
    this.done = code.newLabel();
  }

  abstract void guard();

  /** Where the view is once the guards are passed. */
  abstract int viewSlot();

  /** The first local that the guards leave free. */
  abstract int freeSlot();

  abstract boolean readsThroughView();

  /** Stores in the cell what {@code pushValue} pushes, or else pushes what is in the cell. */
  abstract void access(boolean stores, Runnable pushValue);

  private void load() {
    access(false, () -> {});
  }

  /** Pushes an array's index as a {@code long}, once it is found to be in bounds. */
  abstract void pushCheckedIndex();

  /**
   * @param longWay emits a call with the accessor's own type, for the unusual cases
   */
  final void emit(Runnable longWay) {
    guard();
    Label access = code.newBoundLabel();
    if (accessor.reads()) {
      read();
    } else {
      write();
    }
    Label accessed = code.newBoundLabel();
    code.goto_(done);
    if (!accessor.hasLayout()) {
      rethrowByIndex(access, accessed, longWay);
    }
    code.labelBinding(unusual);
    operands.loadAll(code);
    longWay.run();
    code.labelBinding(done);
  }

  /** The JDK's message does not speak of the index, so the long way throws again. */
  private void rethrowByIndex(Label from, Label to, Runnable longWay) {
    Label handler = code.newBoundLabel();
    code.astore(freeSlot());
    operands.loadAll(code);
    longWay.run();
    code.aload(freeSlot()).athrow();
    code.exceptionCatch(from, to, handler, Names.of(IndexOutOfBoundsException.class));
  }

  /** Pushes the index, or for a {@code TxSegment} the offset. */
  final void pushPosition() {
    operands.load(code, accessor.hasLayout() ? LAYOUT + 1 : TX + 1);
  }

  final void pushLayout() {
    operands.load(code, LAYOUT);
  }

  private void toOffset() {
    code.loadConstant(Op.widthShift(accessor.type())).lshl();
  }

  private void read() {
    load();
    if (!readsThroughView()) {
      return;
    }
    code.aload(viewSlot()).getfield(Names.VIEW, "plainReads", CD_boolean).ifne(done);
    code.storeLocal(accessor.cell(), freeSlot()).aload(viewSlot());
    pushPosition();
    if (!accessor.hasLayout()) {
      toOffset();
    }
    code.loadConstant(accessor.width()).loadLocal(accessor.cell(), freeSlot());
    toBits(accessor.cell());
    reorder();
    code.invokevirtual(Names.VIEW, "read", MethodTypeDesc.of(CD_long, CD_long, CD_int, CD_long));
    reorder();
    fromBits(accessor.cell());
  }

  /** Converts the bits on the stack, if the accessor has a layout. */
  private void reorder() {
    if (accessor.hasLayout()) {
      pushLayout();
      code.dup_x2().pop();
      code.invokestatic(Names.VIEW, "reorder", MethodTypeDesc.of(CD_long, Names.LAYOUT, CD_long));
    }
  }

  private void write() {
    Label throughView = code.newLabel();
    code.aload(viewSlot()).getfield(Names.VIEW, "plainWrites", CD_boolean).ifeq(throughView);
    writeInPlace();
    code.goto_(done).labelBinding(throughView);
    pushViewForWrite();
    if (accessor.hasLayout()) {
      code.dup();
      pushLayout();
      pushPosition();
      code.invokevirtual(Names.VIEW, "storeOf", MethodTypeDesc.of(CD_int, Names.LAYOUT, CD_long));
      pushPosition();
    } else {
      code.loadConstant(accessor.kind() | accessor.type());
      pushCheckedIndex();
      toOffset();
    }
    pushOperand();
    toBits(accessor.operand());
    reorder();
    code.invokevirtual(Names.VIEW, "write", MethodTypeDesc.of(CD_void, CD_int, CD_long, CD_long));
  }

  private void pushViewForWrite() {
    Label known = code.newLabel();
    code.aload(viewSlot());
    pushClassOfTop().ldc(Names.of(WriteOnlyView.OfRun.class)).if_acmpeq(known);
    pushClassOfTop().ldc(Names.of(WriteOnlyView.OfLog.class)).if_acmpeq(known);
    code.nop().labelBinding(known);
  }

  /**
   * For asking whether an object has its likely class, to no effect but on the JIT. That would
   * guess the class by itself, but stops guessing in a method that inlines several accesses once
   * shared code has seen a few guesses fail, and then hoists nothing.
   */
  final CodeBuilder pushClassOfTop() {
    return code.dup().invokevirtual(CD_Object, "getClass", MethodTypeDesc.of(CD_Class));
  }

  private void writeInPlace() {
    if (accessor.kind() == Op.SET) {
      access(true, this::pushOperand);
      return;
    }
    load();
    code.conversion(accessor.cell(), accessor.operand());
    pushOperand();
    reduce(accessor.operand());
    code.conversion(accessor.operand(), accessor.cell());
    code.storeLocal(accessor.cell(), freeSlot());
    access(true, () -> code.loadLocal(accessor.cell(), freeSlot()));
  }

  private void reduce(TypeKind kind) {
    ClassDesc type = kind.upperBound();
    MethodTypeDesc binary = MethodTypeDesc.of(type, type, type);
    switch (accessor.kind()) {
      case Op.MIN -> code.invokestatic(Names.of(Math.class), "min", binary);
      case Op.MAX -> code.invokestatic(Names.of(Math.class), "max", binary);
      case Op.MULTIPLY -> operator(kind, "MUL");
      default -> operator(kind, "ADD");
    }
  }

  private void operator(TypeKind kind, String mnemonic) {
    code.with(OperatorInstruction.of(Opcode.valueOf(kind.name().charAt(0) + mnemonic)));
  }

  private void pushOperand() {
    operands.load(code, operands.types().size() - 1);
  }

  private void toBits(TypeKind kind) {
    switch (kind) {
      case DOUBLE ->
          code.invokestatic(
              CD_Double, "doubleToRawLongBits", MethodTypeDesc.of(CD_long, CD_double));
      case FLOAT ->
          code.invokestatic(CD_Float, "floatToRawIntBits", MethodTypeDesc.of(CD_int, CD_float))
              .i2l();
      case LONG -> {}
      default -> code.i2l();
    }
  }

  private void fromBits(TypeKind kind) {
    switch (kind) {
      case DOUBLE ->
          code.invokestatic(CD_Double, "longBitsToDouble", MethodTypeDesc.of(CD_double, CD_long));
      case FLOAT ->
          code.l2i().invokestatic(CD_Float, "intBitsToFloat", MethodTypeDesc.of(CD_float, CD_int));
      // Any byte but zero is true, and for all of those (b | -b) is negative.
      case BOOLEAN -> code.l2i().i2b().dup().ineg().ior().loadConstant(Integer.SIZE - 1).iushr();
      default -> code.conversion(TypeKind.LONG, kind);
    }
  }
}
