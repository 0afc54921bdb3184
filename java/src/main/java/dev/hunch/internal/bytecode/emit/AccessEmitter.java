package dev.hunch.internal.bytecode.emit;

import static java.lang.constant.ConstantDescs.CD_Double;
import static java.lang.constant.ConstantDescs.CD_Float;
import static java.lang.constant.ConstantDescs.CD_boolean;
import static java.lang.constant.ConstantDescs.CD_double;
import static java.lang.constant.ConstantDescs.CD_float;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.CD_void;

import dev.hunch.internal.memory.Op;
import dev.hunch.internal.tx.Mode;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.OperatorInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.Objects;

/**
 * Writes out one accessor call, in the shape that {@link dev.hunch.internal.tx.View} describes.
 *
 * <p>Each site gets branches and a segment call of its own, so the JIT sees there one strategy and
 * one kind of segment, and compiles only those. Whatever is unusual (a null, a {@code Tx} of
 * another thread, an array without a view yet) falls back to the call that was there.
 */
final class AccessEmitter {
  /** About how many bytes of code a site takes. */
  static final int BYTES = 220;

  private static final long HUGE_INDEX = 1L << 59;

  private static final int ARRAY = 0;
  private static final int TX = 1;
  private static final int LAYOUT = 2;

  private final CodeBuilder code;
  private final Accessor accessor;
  private final Operands operands;
  private final Guards guards;
  private final ClassDesc cell;
  private final ClassDesc layoutType;

  /** Whether the site consults a view; the head's reads need none. */
  private final boolean tracked;

  /** Any view can take a write, and code that runs ahead hardly ever meets a plain one. */
  private final boolean writesThroughView;

  private final int regionSlot;
  private final int viewSlot;
  private final int loadedSlot;
  private final Label ordinary;
  private final Label done;

  /** The operands are already in their locals, and the slots after them are free. */
  AccessEmitter(CodeBuilder code, Accessor accessor, Operands operands, Mode mode, Linker linker) {
    this.code = code;
    this.accessor = accessor;
    this.operands = operands;
    this.cell = accessor.cell().upperBound();
    String name = cell.displayName();
    this.layoutType =
        Names.LAYOUT.nested("Of" + Character.toUpperCase(name.charAt(0)) + name.substring(1));
    this.tracked = mode == Mode.AHEAD || (mode == Mode.HEAD && accessor.kind() != Accessor.GET);
    this.writesThroughView = mode == Mode.AHEAD;
    this.regionSlot = operands.endSlot();
    this.ordinary = code.newLabel();
    this.done = code.newLabel();
    this.guards =
        new Guards(code, linker, operands.slot(ARRAY), operands.slot(TX), regionSlot, ordinary);
    this.viewSlot = guards.viewSlot();
    this.loadedSlot = viewSlot + 1;
  }

  void emit() {
    guards.findRegion();
    if (tracked) {
      guards.findView();
    }
    if (!accessor.hasLayout()) {
      refuseHugeIndex();
    }
    Label access = code.newBoundLabel();
    if (accessor.kind() == Accessor.GET) {
      read();
    } else {
      write();
    }
    Label accessed = code.newBoundLabel();
    code.goto_(done);
    if (!accessor.hasLayout()) {
      rethrowByIndex(access, accessed);
    }
    code.labelBinding(ordinary);
    operands.loadAll(code);
    code.with(accessor.call()).labelBinding(done);
  }

  /**
   * Leaves the bounds check to the segment, as a second one slows tight loops by half. The segment
   * does not notice an index whose offset overflows; for an int index this test folds away.
   */
  private void refuseHugeIndex() {
    loadPosition();
    code.loadConstant(HUGE_INDEX).lcmp().ifgt(ordinary);
    loadPosition();
    code.loadConstant(-HUGE_INDEX).lcmp().iflt(ordinary);
  }

  /** The segment's message speaks of bytes, so the ordinary accessor throws again, of indices. */
  private void rethrowByIndex(Label from, Label to) {
    Label handler = code.newBoundLabel();
    code.astore(loadedSlot);
    operands.loadAll(code);
    code.with(accessor.call()).aload(loadedSlot).athrow();
    code.exceptionCatch(from, to, handler, Names.of(IndexOutOfBoundsException.class));
    if (accessor.kind() != Accessor.GET) {
      // A read-only segment refuses a write before it looks at the index; an array does so after.
      code.exceptionCatch(from, to, handler, Names.of(IllegalArgumentException.class));
    }
  }

  /** Pushes the index, or for a {@code TxSegment} the offset. */
  private void loadPosition() {
    operands.load(code, accessor.hasLayout() ? LAYOUT + 1 : TX + 1);
  }

  private void toOffset() {
    code.loadConstant(Op.widthShift(accessor.type())).lshl();
  }

  private void read() {
    loadCell();
    if (!tracked) {
      return;
    }
    code.aload(viewSlot).getfield(Names.VIEW, "plainReads", CD_boolean).ifne(done);
    code.storeLocal(accessor.cell(), loadedSlot).aload(viewSlot);
    loadPosition();
    if (!accessor.hasLayout()) {
      toOffset();
    }
    code.loadConstant(accessor.width()).loadLocal(accessor.cell(), loadedSlot);
    toBits(accessor.cell());
    reorder();
    code.invokevirtual(Names.VIEW, "read", MethodTypeDesc.of(CD_long, CD_long, CD_int, CD_long));
    reorder();
    fromBits(accessor.cell());
  }

  /** Converts the bits on the stack, if the accessor has a layout. */
  private void reorder() {
    if (accessor.hasLayout()) {
      operands.load(code, LAYOUT);
      code.dup_x2().pop();
      code.invokestatic(Names.VIEW, "reorder", MethodTypeDesc.of(CD_long, Names.LAYOUT, CD_long));
    }
  }

  private void write() {
    if (!tracked) {
      writeInPlace();
      return;
    }
    if (!writesThroughView) {
      Label throughView = code.newLabel();
      code.aload(viewSlot).getfield(Names.VIEW, "plainWrites", CD_boolean).ifeq(throughView);
      writeInPlace();
      code.goto_(done).labelBinding(throughView);
    }
    guards.loadViewForWrite();
    if (accessor.hasLayout()) {
      code.dup();
      operands.load(code, LAYOUT);
      loadPosition();
      code.invokevirtual(Names.VIEW, "storeOf", MethodTypeDesc.of(CD_int, Names.LAYOUT, CD_long));
      loadPosition();
    } else {
      code.loadConstant(accessor.kind() | accessor.type());
      loadPosition();
      code.aload(regionSlot).getfield(Names.REGION, "length", CD_long);
      code.invokestatic(
          Names.of(Objects.class), "checkIndex", MethodTypeDesc.of(CD_long, CD_long, CD_long));
      toOffset();
    }
    loadOperand();
    toBits(accessor.operand());
    reorder();
    code.invokevirtual(Names.VIEW, "write", MethodTypeDesc.of(CD_void, CD_int, CD_long, CD_long));
  }

  private void writeInPlace() {
    pushCellAddress();
    if (accessor.kind() == Op.SET) {
      loadOperand();
    } else {
      loadCell();
      code.conversion(accessor.cell(), accessor.operand());
      loadOperand();
      reduce(accessor.operand());
      code.conversion(accessor.operand(), accessor.cell());
    }
    code.invokeinterface(
        Names.SEGMENT, segmentMethod("set"), MethodTypeDesc.of(CD_void, layoutType, CD_long, cell));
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

  private void loadCell() {
    pushCellAddress();
    code.invokeinterface(
        Names.SEGMENT, segmentMethod("get"), MethodTypeDesc.of(cell, layoutType, CD_long));
  }

  private void pushCellAddress() {
    if (accessor.hasLayout()) {
      guards.loadSegment("NATIVE");
      operands.load(code, LAYOUT);
    } else {
      guards.loadSegment("NATIVE", accessor.cell().name());
      String suffix = accessor.cell() == TypeKind.BYTE ? "" : "_UNALIGNED";
      code.getstatic(Names.LAYOUT, "JAVA_" + accessor.cell().name() + suffix, layoutType);
    }
    loadPosition();
  }

  private String segmentMethod(String verb) {
    return accessor.hasLayout() ? verb : verb + "AtIndex";
  }

  private void loadOperand() {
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
