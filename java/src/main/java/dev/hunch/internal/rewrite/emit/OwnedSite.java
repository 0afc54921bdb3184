package dev.hunch.internal.rewrite.emit;

import static java.lang.constant.ConstantDescs.CD_byte;
import static java.lang.constant.ConstantDescs.CD_int;

import dev.hunch.internal.buffer.chunk.OwnedRange;
import dev.hunch.internal.rewrite.plan.CellAccess;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;

/**
 * Writes the routine for an access of owned memory. It accesses the cell's mark in the thread's
 * {@link OwnedRange}, which throws for a cell outside the range, and then runs the body's own
 * instruction.
 *
 * @param mark the bits that a store sets in the mark; zero if the mark is only read
 */
record OwnedSite(LoggedCell logged, int mark) implements Routine.Body {
  private static final ClassDesc RANGE = Types.of(OwnedRange.class);

  static Routine declare(LoggedCell logged, Sites sites, int mark) {
    // This site logs nothing, but it takes a number so that the sites match those of the edge copy.
    var _ = sites.add(logged.cell(), logged.group(), false);
    MethodTypeDesc type = logged.routineType(logged.cell().type());
    return logged
        .home()
        .add("owned", type, new OwnedSite(logged, logged.cell().stores() ? mark : 0));
  }

  @Override
  public void emit(CodeBuilder code, Operands operands) {
    CellAccess cell = logged.cell();
    int target = operands.endSlot();
    CellAddress address = new CellAddress(cell, logged.home(), operands, target, target + 1);
    if (cell.isInSegment()) {
      address.locate(code);
    }
    if (cell.isInSegment() && mark == 0) {
      Label owned = code.newLabel();
      Types.call(pushAddress(code, address), OwnedRange.class, "holds");
      Sites.abandon(code.ifne(owned), operands.endSlot() - 1);
      code.labelBinding(owned);
    } else {
      pushMarks(code, operands);
      pushUnit(code, address);
      mark(code, operands);
    }
    address.pushOperands(code);
    if (cell.stores()) {
      operands.load(code, cell.address().size());
    }
    access(code);
  }

  /** Emits the body's own instruction. An access of an owned field is always a store. */
  void access(CodeBuilder code) {
    if (logged.cell().form() == CellAccess.Form.FIELD) {
      logged.home().accessField(code, logged.cell(), true);
    } else {
      code.with(logged.cell().place().instruction());
    }
  }

  /** For a cell outside the range: jumps to {@code far} unless the previous partition owns it. */
  void jumpUnlessInPrevious(CodeBuilder code, Operands operands, int unit, Label far) {
    pushRange(code.iload(unit), operands).getfield(RANGE, "previousStart", CD_int).isub();
    code.dup().istore(unit).iflt(far).iload(unit);
    pushRange(code, operands).getfield(RANGE, "previousUnits", CD_int).if_icmpge(far);
  }

  /**
   * Marks the cell of a store whose address is known, or jumps if the cell is outside the range.
   */
  void markOrJump(CodeBuilder code, CellAddress address, int spare, Label outside) {
    pushUnit(code, address);
    code.dup().istore(spare).iflt(outside).iload(spare);
    pushMarks(code, address.operands());
    code.arraylength().if_icmpge(outside);
    pushMarks(code, address.operands());
    mark(code.iload(spare), address.operands());
  }

  /** Pops the marks and an index into them, and sets or reads that mark. */
  private void mark(CodeBuilder code, Operands operands) {
    if (mark == 0) {
      code.arrayLoad(logged.isRow() ? TypeKind.REFERENCE : TypeKind.BYTE).pop();
      return;
    }
    if (logged.isRow()) {
      operands.load(code.aaload(), 1);
    }
    if (logged.cell().form() == CellAccess.Form.FIELD) {
      code.dup2().baload().loadConstant(mark).ior().bastore();
    } else {
      code.loadConstant(mark).bastore();
    }
  }

  private void pushMarks(CodeBuilder code, Operands operands) {
    if (logged.isRow()) {
      pushRange(code, operands).getfield(RANGE, "rowMarks", CD_byte.arrayType(2));
    } else {
      pushRange(code, operands).getfield(RANGE, "marks", CD_byte.arrayType());
    }
  }

  private void pushUnit(CodeBuilder code, CellAddress address) {
    Operands operands = address.operands();
    CellAccess cell = logged.cell();
    if (cell.isInSegment()) {
      Types.call(pushAddress(code, address), OwnedRange.class, "unitAt");
    } else {
      operands.load(code, logged.byIndex() ? cell.address().size() + 1 : 1);
      pushRange(code, operands).getfield(RANGE, "start", CD_int).isub();
    }
  }

  private CodeBuilder pushAddress(CodeBuilder code, CellAddress address) {
    pushRange(code, address.operands()).lload(address.where());
    return code.loadConstant(Integer.numberOfTrailingZeros(logged.cell().width()));
  }

  private CodeBuilder pushRange(CodeBuilder code, Operands operands) {
    code.aload(operands.endSlot() - 1).getfield(Types.BUFFER, "owned", RANGE.arrayType());
    return code.loadConstant(logged.group().fixed).aaload();
  }
}
