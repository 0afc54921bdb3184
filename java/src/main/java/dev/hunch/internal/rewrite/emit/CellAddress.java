package dev.hunch.internal.rewrite.emit;

import static dev.hunch.internal.rewrite.emit.Types.SEGMENT;
import static java.lang.constant.ConstantDescs.CD_long;

import dev.hunch.internal.buffer.chunk.Guards;
import dev.hunch.internal.buffer.chunk.ModelSupport;
import dev.hunch.internal.rewrite.analyse.LayoutHandle;
import dev.hunch.internal.rewrite.plan.CellAccess;
import dev.hunch.internal.rewrite.plan.CellAccess.Form;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.constant.MethodTypeDesc;
import java.util.Objects;

/**
 * Writes the code that finds the cell of a buffered access, and throws where the body would.
 *
 * @param operands the locals that hold the instruction's operands
 * @param target the local for the object of the cell
 * @param where the local for its index or address
 */
record CellAddress(CellAccess cell, NestClass home, Operands operands, int target, int where) {
  /** Pushes what memory holds in the cell. The JIT drops a load that is not used. */
  void load(CodeBuilder code) {
    pushOperands(code);
    if (cell.form() == Form.FIELD) {
      home.accessField(code, cell, false);
    } else if (cell.place().instruction() instanceof InvokeInstruction call) {
      MethodTypeDesc type =
          MethodTypeDesc.of(cell.type(), cell.address().subList(1, cell.address().size()));
      String name = "get" + call.name().stringValue().substring("set".length());
      code.invoke(call.opcode(), call.owner().asSymbol(), name, type, call.isInterface());
    } else {
      code.arrayLoad(cell.kind());
    }
  }

  /** Pushes the operands that identify the cell. */
  void pushOperands(CodeBuilder code) {
    for (int i = 0; i < cell.address().size(); i++) {
      operands.load(code, i);
    }
  }

  /** Sets the locals {@code target} and {@code where}. A {@link #load} has checked the operands. */
  void locate(CodeBuilder code) {
    if (cell.address().isEmpty()) {
      code.aconst_null();
    } else {
      operands.load(code, cell.form() == Form.BY_HANDLE ? 1 : 0);
    }
    if (cell.form() == Form.HUNCH_ARRAY) {
      Types.call(code, ModelSupport.class, "segmentOf");
    }
    code.astore(target);
    switch (cell.form()) {
      case FIELD -> code.lconst_0();
      case ELEMENT -> pushIndex(code, 1, 1);
      case HUNCH_ARRAY -> pushIndex(code, 1, cell.width());
      case AT_OFFSET, AT_INDEX -> {
        operands.load(code, 1);
        Types.call(code, Guards.class, "requireNativeOrder");
        pushIndex(code, 2, cell.form() == Form.AT_INDEX ? cell.width() : 1);
      }
      case BY_HANDLE -> {
        LayoutHandle handle = Objects.requireNonNull(cell.step().handle);
        pushIndex(code, 2, 1);
        code.loadConstant(handle.offset()).ladd();
        for (int i = 0; i < handle.strides().size(); i++) {
          pushIndex(code, 3 + i, handle.strides().get(i));
          code.ladd();
        }
      }
    }
    if (cell.isInSegment()) {
      pushAddress(code.aload(target)).ladd();
    }
    code.lstore(where);
    if (cell.stores()) {
      checkStore(code);
    }
  }

  /** Pops the index of the cell's object in its array, and combines it into {@code where}. */
  void addObjectIndex(CodeBuilder code) {
    code.i2l();
    if (cell.form() == Form.ELEMENT) {
      code.loadConstant(Integer.SIZE).lshl().lload(where).lor();
    }
    code.lstore(where);
  }

  private void pushIndex(CodeBuilder code, int index, long scale) {
    operands.load(code, index);
    code.conversion(TypeKind.from(operands.types().get(index)), TypeKind.LONG);
    if (scale != 1) {
      code.loadConstant(scale).lmul();
    }
  }

  /** Replaces a segment by its address. */
  static CodeBuilder pushAddress(CodeBuilder code) {
    return code.invokeinterface(SEGMENT, "address", MethodTypeDesc.of(CD_long));
  }

  private void checkStore(CodeBuilder code) {
    if (cell.isInSegment()) {
      Types.call(code.aload(target), Guards.class, "requireWritable");
    } else if (cell.form() == Form.ELEMENT && !cell.type().isPrimitive()) {
      operands.load(code.aload(target), 2);
      Types.call(code, Guards.class, "requireStorable");
    }
  }
}
