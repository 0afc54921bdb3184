package dev.hunch.internal.rewrite.emit;

import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Instruction;
import java.lang.classfile.Label;
import java.lang.classfile.instruction.BranchInstruction;
import java.lang.classfile.instruction.ExceptionCatch;
import java.lang.classfile.instruction.IncrementInstruction;
import java.lang.classfile.instruction.LabelTarget;
import java.lang.classfile.instruction.LoadInstruction;
import java.lang.classfile.instruction.LocalVariable;
import java.lang.classfile.instruction.LookupSwitchInstruction;
import java.lang.classfile.instruction.StoreInstruction;
import java.lang.classfile.instruction.SwitchCase;
import java.lang.classfile.instruction.TableSwitchInstruction;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Copies a method's code with new labels, and with its locals moved up to a given slot. */
public final class Relocation {
  private final int firstSlot;

  private final CodeBuilder code;
  private final Map<Label, Label> labels = new HashMap<>();

  public Relocation(CodeBuilder code, int firstSlot) {
    this.code = code;
    this.firstSlot = firstSlot;
  }

  /**
   * Copies one element. Of the debugging information it keeps only the names of locals, which
   * appear in the message of a {@code NullPointerException}.
   */
  public void copy(CodeElement element) {
    switch (element) {
      case LoadInstruction load -> code.loadLocal(load.typeKind(), firstSlot + load.slot());
      case StoreInstruction store -> code.storeLocal(store.typeKind(), firstSlot + store.slot());
      case IncrementInstruction step -> code.iinc(firstSlot + step.slot(), step.constant());
      case LabelTarget target -> code.labelBinding(own(target.label()));
      case BranchInstruction branch -> code.branch(branch.opcode(), own(branch.target()));
      case TableSwitchInstruction table ->
          code.tableswitch(
              table.lowValue(), table.highValue(), own(table.defaultTarget()), own(table.cases()));
      case LookupSwitchInstruction lookup ->
          code.lookupswitch(own(lookup.defaultTarget()), own(lookup.cases()));
      case ExceptionCatch range ->
          code.exceptionCatch(
              own(range.tryStart()), own(range.tryEnd()), own(range.handler()), range.catchType());
      case LocalVariable local ->
          code.localVariable(
              firstSlot + local.slot(),
              local.name(),
              local.type(),
              own(local.startScope()),
              own(local.endScope()));
      case Instruction other -> code.with(other);
      default -> {}
    }
  }

  private Label own(Label original) {
    return labels.computeIfAbsent(original, _ -> code.newLabel());
  }

  private List<SwitchCase> own(List<SwitchCase> cases) {
    return cases.stream().map(each -> SwitchCase.of(each.caseValue(), own(each.target()))).toList();
  }
}
