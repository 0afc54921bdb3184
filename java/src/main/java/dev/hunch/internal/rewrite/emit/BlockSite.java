package dev.hunch.internal.rewrite.emit;

import static java.lang.constant.ConstantDescs.CD_Class;
import static java.lang.constant.ConstantDescs.CD_Long;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.CD_void;

import dev.hunch.internal.atomic.BlockBuffer;
import dev.hunch.internal.atomic.BlockCells;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Cells;
import dev.hunch.internal.memory.HunchArrays;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.rewrite.plan.Accessor;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;

/**
 * Writes the routine that stands for one {@link Accessor} in a block's copy. It loads the cell and
 * appends to a log of the {@link BlockBuffer}, or else takes the buffer's general path. It throws
 * wherever the accessor would, though not the same exception.
 */
final class BlockSite implements Routine.Body {
  // Operands.
  private static final int ARRAY = 0;
  private static final int TX = 1;
  private static final int LAYOUT = 2;

  private static final ClassDesc DATA = Types.of(ArrayData.class);
  private static final ClassDesc CELLS = Types.of(Cells.class);

  private final Accessor accessor;
  private final boolean hasOwnTx;

  /** Whether later loads must stay after a read. That keeps the JIT from hoisting any check. */
  private final boolean acquires;

  private final NestClass home;

  /** The {@link Op} of a write, or the type of the cell that is read. */
  private final int op;

  private final Routine general;

  // Locals.
  private int buffer;
  private int position;
  private int data;
  private int offset;
  private int bits;

  private BlockSite(Accessor accessor, boolean hasOwnTx, boolean acquires, NestClass home) {
    this.accessor = accessor;
    this.hasOwnTx = hasOwnTx;
    this.acquires = acquires;
    this.home = home;
    this.op =
        (accessor.reads() ? 0 : accessor.kind())
            | (accessor.hasLayout()
                ? Integer.numberOfTrailingZeros(accessor.width())
                : accessor.type());
    MethodTypeDesc read = MethodTypeDesc.of(CD_long, DATA, CD_long);
    MethodTypeDesc write = MethodTypeDesc.of(CD_void, DATA, CD_long, CD_long);
    this.general =
        home.add("general", home.withBuffer(accessor.reads() ? read : write), this::emitGeneral);
  }

  static Routine declare(Accessor accessor, boolean hasOwnTx, boolean acquires, NestClass home) {
    return home.add(
        "access",
        home.withBuffer(accessor.staticType()),
        new BlockSite(accessor, hasOwnTx, acquires, home));
  }

  @Override
  public void emit(CodeBuilder code, Operands operands) {
    buffer = operands.endSlot() - 1;
    position = operands.slot(accessor.hasLayout() ? LAYOUT + 1 : TX + 1);
    data = operands.endSlot();
    offset = data + 1;
    bits = offset + 2;
    Label unusual = code.newLabel();
    locate(code, operands, unusual);
    if (accessor.reads()) {
      read(code, operands, unusual);
    } else {
      write(code, operands, unusual);
    }
  }

  /**
   * Sets the locals {@link #data} and {@link #offset}, and leaves unusual cells to the general
   * path.
   */
  private void locate(CodeBuilder code, Operands operands, Label unusual) {
    if (!hasOwnTx) {
      callBuffer(code.aload(buffer).aload(operands.slot(TX)), "requireTx");
    }
    home.linker.invoke(
        code.aload(operands.slot(ARRAY)), HunchArrays.GETTER, MethodTypeDesc.of(DATA, CD_Object));
    code.astore(data).lload(position).loadConstant(shift()).lshl().lstore(offset);
    if (accessor.hasLayout()) {
      code.aload(data).aload(operands.slot(LAYOUT)).lload(offset);
      Types.call(code, BlockCells.class, "misalignment");
      code.lconst_0().lcmp().ifne(unusual);
    }
    code.lload(position).aload(data);
    code.getfield(DATA, accessor.reads() ? "fastReads" : "fastWrites", CD_long);
    code.invokestatic(CD_Long, "compareUnsigned", MethodTypeDesc.of(CD_int, CD_long, CD_long));
    code.ifge(unusual);
  }

  /** Throws if the layout does not fit at the offset. The fast path needs that only on the heap. */
  private CodeBuilder checkLayout(CodeBuilder code, Operands operands) {
    if (accessor.hasLayout()) {
      code.aload(data).aload(operands.slot(LAYOUT)).lload(offset);
      Types.call(code, ArrayData.class, "checkLoad");
    }
    return code;
  }

  private int shift() {
    return accessor.hasLayout() ? 0 : Op.widthShift(accessor.type());
  }

  private void read(CodeBuilder code, Operands operands, Label unusual) {
    Label known = code.newLabel();
    callBuffer(code.aload(buffer).aload(data).lload(offset), "filterOf");
    code.lconst_0().lcmp().ifne(unusual);
    callBuffer(code.aload(buffer), "readsOverCapacity").ifge(unusual);
    load(code, operands).lstore(bits);
    if (acquires) {
      CellSite.acquire(code);
    }
    callBuffer(pushCell(code).lload(bits), "logRead").lload(bits).goto_(known);
    general.call(
        checkLayout(code.labelBinding(unusual), operands).aload(data).lload(position).aload(buffer),
        home);
    Bits.decodeCell(reorder(code.labelBinding(known), operands), accessor.cell());
  }

  private void write(CodeBuilder code, Operands operands, Label unusual) {
    callBuffer(code.aload(buffer), "writesOverCapacity").ifge(unusual);
    // The load also makes a closed arena throw here, and not at the commit.
    load(code.aload(buffer), operands).putfield(Types.of(BlockBuffer.class), "prefetched", CD_long);
    callBuffer(pushOperand(pushCell(code), operands), "logWrite").return_();
    pushOperand(
        checkLayout(code.labelBinding(unusual), operands).aload(data).lload(position), operands);
    general.call(code.aload(buffer), home);
  }

  /** Takes the array, the index or checked offset, and any operand. */
  private void emitGeneral(CodeBuilder code, Operands operands) {
    // Inlined, this routine would make the fast path too large to be inlined itself.
    Routine.preventInlining(code);
    code.aload(operands.endSlot() - 1).aload(0).loadConstant(op).aload(0).lload(1);
    Types.call(code.loadConstant(shift()), ArrayData.class, "offsetOf");
    if (accessor.reads()) {
      callBuffer(code, "read");
    } else {
      callBuffer(code.lload(operands.slot(2)), "write");
    }
  }

  /** Pushes the bits in memory. The test and the call give the site its own profile of them. */
  private CodeBuilder load(CodeBuilder code, Operands operands) {
    Label other = code.newLabel();
    Label loaded = code.newLabel();
    int segment = bits;
    code.aload(data).getfield(DATA, "segment", Types.SEGMENT).dup().astore(segment);
    code.invokevirtual(CD_Object, "getClass", MethodTypeDesc.of(CD_Class));
    code.getstatic(DATA, "NATIVE_CLASS", CD_Class).if_acmpne(other);
    TypeKind kind =
        switch (accessor.width()) {
          case Long.BYTES -> TypeKind.LONG;
          case Integer.BYTES -> TypeKind.INT;
          case Short.BYTES -> TypeKind.SHORT;
          default -> TypeKind.BYTE;
        };
    ClassDesc layout = Types.layoutOf(kind);
    Types.pushLayout(code.aload(segment), kind).lload(offset);
    code.invokeinterface(
        Types.SEGMENT, "get", MethodTypeDesc.of(kind.upperBound(), layout, CD_long));
    code.conversion(kind, TypeKind.LONG).goto_(loaded).labelBinding(other);
    checkLayout(code, operands).aload(data).getfield(DATA, "cells", CELLS);
    code.aload(segment).lload(offset).loadConstant(accessor.width());
    return code.invokeinterface(
            CELLS, "load", MethodTypeDesc.of(CD_long, Types.SEGMENT, CD_long, CD_int))
        .labelBinding(loaded);
  }

  private CodeBuilder pushCell(CodeBuilder code) {
    return code.aload(buffer).aload(data).loadConstant(op).lload(offset);
  }

  private CodeBuilder pushOperand(CodeBuilder code, Operands operands) {
    operands.load(code, operands.types().size() - 2);
    Bits.encode(code, accessor.operand().upperBound(), buffer);
    return reorder(code, operands);
  }

  /** Converts the bits on the stack to or from the layout's byte order, if there is a layout. */
  private CodeBuilder reorder(CodeBuilder code, Operands operands) {
    if (accessor.hasLayout()) {
      code.aload(operands.slot(LAYOUT)).dup_x2().pop();
      Types.call(code, View.class, "reorder");
    }
    return code;
  }

  private static CodeBuilder callBuffer(CodeBuilder code, String name) {
    Types.call(code, BlockBuffer.class, name);
    return code;
  }
}
