package dev.hunch.internal.rewrite.emit;

import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.plan.Allocations;
import dev.hunch.internal.rewrite.plan.BulkAccess;
import dev.hunch.internal.rewrite.plan.Case;
import dev.hunch.internal.rewrite.plan.CellAccess;
import dev.hunch.internal.rewrite.plan.Dispatches;
import dev.hunch.internal.rewrite.plan.Groups;
import dev.hunch.internal.rewrite.plan.Plan;
import dev.hunch.internal.rewrite.plan.Reduction;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.LambdaFactories;
import dev.hunch.internal.rewrite.read.MethodCode;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Instruction;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.LabelTarget;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.AccessFlag;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** Writes the copy of one method, instruction by instruction. */
final class MethodRewriter implements Routine.Body {
  final Routine copy;

  private final Rewriter rewriter;
  private final Plan plan;
  private final Trace trace;
  private final MethodCode method;
  private final NestClass home;

  // Locals, after the method's own.
  private final int buffer;
  private final int spare;

  /** What stands for the instructions that change, by position. */
  private final Map<Integer, Consumer<CodeBuilder>> changes = new HashMap<>();

  MethodRewriter(Rewriter rewriter, Trace trace, NestClass home) {
    this.rewriter = rewriter;
    this.plan = rewriter.plan;
    this.trace = trace;
    this.method = trace.method;
    this.home = home;
    this.buffer = method.code().maxLocals();
    this.spare = buffer + 1;
    this.copy = home.addCopy(method, this);
  }

  /** Declares the routines that the copy calls, once all copies have been declared. */
  void declareSites() throws Declined {
    for (Step step : trace.steps()) {
      Place place = Objects.requireNonNull(step.place);
      Instruction instruction = (Instruction) place.instruction();
      String barrier = plan.dispatches.barrierAt(step);
      if (barrier != null) {
        changeToBarrier(place, barrier);
      } else if (plan.groups.buffers(step)) {
        declareAccess(step, place);
      } else if (!plan.dispatches.casesOf(step).isEmpty()) {
        declareCall(step, place);
      } else if (instruction instanceof FieldInstruction) {
        boolean stores =
            instruction.opcode() == Opcode.PUTFIELD || instruction.opcode() == Opcode.PUTSTATIC;
        changes.put(place.position(), code -> home.accessField(code, place, stores));
      } else if (Dispatches.makesLambda(place)) {
        MethodHandle factory = LambdaFactories.at(place);
        var type = ((InvokeDynamicInstruction) instruction).typeSymbol();
        changes.put(place.position(), code -> home.linker.invoke(code, factory, type));
      }
    }
  }

  private void declareAccess(Step step, Place place) {
    Groups groups = plan.groups;
    CellAccess cell = groups.cellAt(step);
    Reduction reduction = groups.reductionAt(step);
    if (cell == null) {
      var call = (InvokeInstruction) place.instruction();
      BulkAccess bulk = BulkAccess.of(step);
      changeToCall(
          place,
          bulk != null
              ? BulkSite.declare(step, bulk, call, groups, home, rewriter.sites)
              : AppendSite.declare(step, call, groups.of(step.writes), home, rewriter.sites));
    } else if (reduction != null && !cell.stores()) {
      skipArithmetic(reduction);
    } else {
      var group = groups.of(cell.stores() ? step.writes : step.reads);
      changeToCall(place, CellSite.declare(cell, group, reduction, home, rewriter.sites));
    }
  }

  /** A zero stands in for the cell up to the operator, which leaves only the operand. */
  private void skipArithmetic(Reduction reduction) {
    CellAccess load = reduction.load();
    changes.put(
        load.place().position(),
        code -> {
          new Operands(load.address(), spare).storeAll(code);
          code.iconst_0().conversion(TypeKind.INT, load.kind().asLoadable());
        });
    TypeKind operand = reduction.operand();
    changes.put(
        reduction.operator(),
        code -> {
          code.storeLocal(operand, spare + (reduction.cellIsLeft() ? 0 : 2));
          code.storeLocal(operand, spare + (reduction.cellIsLeft() ? 2 : 0));
          code.loadLocal(operand, spare);
        });
    for (int at = reduction.operator() + 1; at < reduction.store().place().position(); at++) {
      changes.put(at, CodeBuilder::nop);
    }
  }

  private void declareCall(Step step, Place place) throws Declined {
    Case first = plan.dispatches.casesOf(step).getFirst();
    if (first.receiver() != null) {
      var type = Types.staticTypeOf((InvokeInstruction) place.instruction());
      changeToCall(place, TypeSwitch.declare(rewriter, home, step, type));
    } else if (first.copy() != null) {
      changeToCall(place, rewriter.copyOf(first.copy()));
    } else {
      changeToBarrier(place, Objects.requireNonNull(first.barrier()));
    }
  }

  private void changeToCall(Place place, Routine routine) {
    changes.put(place.position(), code -> routine.call(code.aload(buffer), home));
  }

  private void changeToBarrier(Place place, String barrier) {
    changes.put(place.position(), code -> rewriter.sites.barrier(code, barrier, buffer));
  }

  @Override
  public void emit(CodeBuilder code, Operands parameters) {
    Relocation relocation = new Relocation(code, 0);
    Polls polls = new Polls(code, method, buffer);
    code.aload(parameters.endSlot() - 1).astore(buffer);
    if (!method.has(AccessFlag.STATIC)) {
      Types.requireNonNull(code.aload(0));
    }
    if (trace.recurses()) {
      polls.emitForRecursion();
    }
    boolean isEntered = true;
    List<CodeElement> elements = method.elements();
    for (int position = 0; position < elements.size(); position++) {
      boolean isReached = trace.reached().get(position);
      if (isReached) {
        polls.emitBefore(position, at -> copy(code, relocation, at));
      }
      if (elements.get(position) instanceof LabelTarget label) {
        relocation.copy(label);
        isEntered = true;
      } else if (elements.get(position) instanceof Instruction && isReached) {
        copy(code, relocation, position);
        isEntered = true;
      } else if (elements.get(position) instanceof Instruction && isEntered) {
        // Only a call that never returns, or a test that constants decide, leads here.
        code.aconst_null().athrow();
        isEntered = false;
      }
    }
  }

  private void copy(CodeBuilder code, Relocation relocation, int position) {
    if (method.elements().get(position) instanceof Instruction instruction
        && Allocations.isSized(instruction)) {
      SizeGuard.emit(code, instruction, spare);
    }
    Consumer<CodeBuilder> change = changes.get(position);
    if (change != null) {
      change.accept(code);
    } else {
      relocation.copy(method.elements().get(position));
    }
  }
}
