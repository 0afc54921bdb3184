package dev.hunch.internal.rewrite.emit;

import static java.lang.constant.ConstantDescs.CD_long;

import dev.hunch.internal.buffer.chunk.PartialResults;
import dev.hunch.internal.rewrite.plan.CellAccess;
import dev.hunch.internal.rewrite.plan.Fold;
import dev.hunch.internal.rewrite.plan.Reduction;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.OperatorInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;

/**
 * Writes the routine for a reduction that is combined into a chunk's {@link PartialResults}.
 *
 * @param partial the index of the site among those with partial results
 */
record PartialSite(LoggedCell logged, Fold fold, int partial) implements Routine.Body {
  static Routine declare(LoggedCell logged, Reduction reduction, Fold fold, Sites sites) {
    CellAccess cell = logged.cell();
    int site = CellSite.declareEntries(logged, reduction, sites);
    boolean isField = cell.form() == CellAccess.Form.FIELD;
    sites.partials.add(new PartialResults.Site(site, fold.identity(cell.kind()), isField));
    var body = new PartialSite(logged, fold, sites.partials.size() - 1);
    return logged.home().add("combine", logged.routineType(cell.type()), body);
  }

  @Override
  public void emit(CodeBuilder code, Operands operands) {
    CellAccess cell = logged.cell();
    int buffer = operands.endSlot() - 1;
    CellAddress address = new CellAddress(cell, logged.home(), operands, buffer + 1, buffer + 2);
    address.load(code);
    code.storeLocal(cell.kind(), buffer + 4);
    address.locate(code);
    ClassDesc partials = Types.of(PartialResults.class);
    code.aload(buffer).getfield(Types.BUFFER, "partials", partials);
    code.getfield(partials, "cells", CD_long.arrayType(2)).loadConstant(partial).aaload();
    code.lload(address.where());
    if (cell.isInSegment()) {
      Sites.pushFixed(code, logged.group(), buffer);
      Types.call(code.loadConstant(cell.width()), PartialResults.class, "placeOf");
    } else {
      code.l2i().loadConstant(PartialResults.MARGIN).iadd();
    }
    Bits.decode(code.dup2().laload(), cell.type(), buffer);
    operands.load(code, cell.address().size());
    if (fold == Fold.MIN || fold == Fold.MAX) {
      MethodTypeDesc type = MethodTypeDesc.of(cell.type(), cell.type(), cell.type());
      code.invokestatic(Types.of(Math.class), fold == Fold.MIN ? "min" : "max", type);
    } else {
      code.with(OperatorInstruction.of(Opcode.valueOf(cell.kind().name().charAt(0) + fold.name())));
    }
    Bits.encode(code, cell.type(), buffer);
    code.lastore();
  }
}
