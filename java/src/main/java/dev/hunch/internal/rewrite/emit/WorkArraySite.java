package dev.hunch.internal.rewrite.emit;

import static dev.hunch.internal.rewrite.emit.Types.BUFFER;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_byte;

import dev.hunch.internal.buffer.chunk.ChunkBuffer;
import dev.hunch.internal.buffer.chunk.WorkArrays;
import dev.hunch.internal.rewrite.plan.CellAccess;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;

/**
 * Writes the routine for a load or a store of one of the {@link WorkArrays}. Its usual path makes
 * no call, and the fields that it reads are loop-invariant.
 *
 * @param array the number of the shared array among the fixed objects
 */
record WorkArraySite(CellAccess cell, int array, int site) implements Routine.Body {
  private static final ClassDesc WORK = Types.of(WorkArrays.class);

  @Override
  public void emit(CodeBuilder code, Operands operands) {
    int buffer = operands.endSlot() - 1;
    Types.requireNonNull(code.aload(0));
    if (cell.stores()) {
      pushMark(code, buffer).loadConstant(WorkArrays.WRITTEN).bastore();
      operands.load(pushElement(code, buffer), 2);
      code.arrayStore(cell.kind());
      return;
    }
    Label known = code.newLabel();
    TypeKind kind = cell.kind().asLoadable();
    int loaded = operands.endSlot();
    pushMark(code, buffer).baload().ifne(known);
    code.aload(0).iload(1).arrayLoad(cell.kind()).storeLocal(kind, loaded);
    code.aload(buffer).loadConstant(site).iload(1).i2l().loadLocal(kind, loaded);
    Bits.encode(code, cell.type(), buffer);
    Types.call(code, ChunkBuffer.class, "note");
    pushMark(code, buffer).loadConstant(WorkArrays.KNOWN).bastore();
    pushElement(code, buffer).loadLocal(kind, loaded).arrayStore(cell.kind());
    pushElement(code.labelBinding(known), buffer).arrayLoad(cell.kind());
  }

  private CodeBuilder pushMark(CodeBuilder code, int buffer) {
    code.aload(buffer).getfield(BUFFER, "work", WORK).getfield(WORK, "marks", CD_byte.arrayType(2));
    return code.loadConstant(array).aaload().iload(1);
  }

  private CodeBuilder pushElement(CodeBuilder code, int buffer) {
    code.aload(buffer)
        .getfield(BUFFER, "work", WORK)
        .getfield(WORK, "values", CD_Object.arrayType());
    return code.loadConstant(array).aaload().checkcast(cell.address().getFirst()).iload(1);
  }
}
