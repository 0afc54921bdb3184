package dev.hunch.internal.rewrite.emit;

import dev.hunch.internal.buffer.chunk.Storage;
import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.plan.Allocations;
import dev.hunch.internal.rewrite.plan.BulkAccess;
import dev.hunch.internal.rewrite.plan.Case;
import dev.hunch.internal.rewrite.plan.CellAccess;
import dev.hunch.internal.rewrite.plan.Dispatches;
import dev.hunch.internal.rewrite.plan.ElementOrigin;
import dev.hunch.internal.rewrite.plan.Fold;
import dev.hunch.internal.rewrite.plan.Group;
import dev.hunch.internal.rewrite.plan.Groups;
import dev.hunch.internal.rewrite.plan.Plan;
import dev.hunch.internal.rewrite.plan.Reduction;
import dev.hunch.internal.rewrite.plan.Sweep;
import dev.hunch.internal.rewrite.plan.Variant;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.LambdaFactories;
import dev.hunch.internal.rewrite.read.MethodCode;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Instruction;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.BranchInstruction;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.LabelTarget;
import java.lang.classfile.instruction.StackInstruction;
import java.lang.classfile.instruction.StoreInstruction;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.AccessFlag;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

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
  private final int credit;
  private final int sweepLocals;
  private final int spare;

  /** For each load that is an {@link ElementOrigin}, the local that keeps its index. */
  private final Map<Integer, Integer> indices = new HashMap<>();

  /** The sweeps, by the positions of both the start and the test of their loops. */
  private final Map<Integer, SweepSite> sweeps = new HashMap<>();

  /** The code that replaces each changed instruction, by position. */
  private final Map<Integer, Consumer<CodeBuilder>> changes = new HashMap<>();

  MethodRewriter(Rewriter rewriter, Trace trace, NestClass home) {
    this.rewriter = rewriter;
    this.plan = rewriter.plan;
    this.trace = trace;
    this.method = trace.method;
    this.home = home;
    this.buffer = method.code().maxLocals();
    for (Step step : trace.steps()) {
      ElementOrigin origin = plan.originAt(step);
      if (origin != null) {
        indices.putIfAbsent(origin.position(), buffer + 1 + indices.size());
      }
    }
    this.credit = buffer + 1 + indices.size();
    this.sweepLocals = credit + 1;
    this.spare = sweepLocals + SweepSite.LOCALS;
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
      } else if (rewriter.variant.isReadOnly(plan.groups.of(step.writes))
          || (rewriter.variant.isWriteOnly(plan.groups.of(step.reads))
              && plan.groups.reductionAt(step) == null)) {
        changes.put(place.position(), code -> Sites.abandon(code, buffer));
      } else if (rewriter.variant.isReadOnly(plan.groups.of(step.reads))) {
        changes.put(place.position(), code -> readUntracked(code, place));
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

  private void readUntracked(CodeBuilder code, Place place) {
    if (place.instruction() instanceof FieldInstruction) {
      home.accessField(code, place, false);
    } else {
      code.with(place.instruction());
    }
    CellAccess cell = plan.groups.cellAt(Objects.requireNonNull(trace.stepAt(place.position())));
    if (cell == null || !cell.type().isPrimitive()) {
      CellSite.acquire(code);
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
      boolean inPlace = isInPlace(reduction.store().step().writes);
      if (!inPlace) {
        skipArithmetic(reduction);
      }
      if (!inPlace && !mayNotEnd(reduction)) {
        skipLoad(cell);
      } else if (place.instruction() instanceof FieldInstruction) {
        changes.put(place.position(), code -> home.accessField(code, place, false));
      }
    } else {
      Group group = groups.of(cell.stores() ? step.writes : step.reads);
      declareCell(cell, rewriter.variant.isWriteOnly(group) ? group.unread() : group, reduction);
    }
  }

  /** Whether an access is made in place by the body's own instruction, after a range check. */
  private boolean isInPlace(Step.Touch touch) {
    return rewriter.variant.kind() != Variant.Kind.EDGE
        && rewriter.variant.owns(plan.objectOf(touch));
  }

  private void declareCell(CellAccess cell, Group planned, @Nullable Reduction reduction) {
    int position = cell.place().position();
    ElementOrigin origin = plan.originAt(cell.step());
    Group group = origin == null ? planned : planned.within(origin.array());
    int index = origin == null ? -1 : Objects.requireNonNull(indices.get(origin.position()));
    if (origin != null) {
      changes.put(origin.position(), code -> code.dup().istore(index).aaload());
    }
    var site = new LoggedCell(cell, group, home, origin != null);
    if (group.storage == Storage.COMBINED) {
      Fold fold = plan.groups.foldAt(cell.step());
      changeToCall(
          cell.place(),
          PartialSite.declare(site, Objects.requireNonNull(reduction), fold, rewriter.sites));
      return;
    }
    boolean isOwned = rewriter.variant.owns(group.fixed);
    Sweep sweep = isOwned ? null : plan.sweepAt(cell.step());
    if (sweep != null) {
      var swept = new SweepSite(sweep, site, reduction, rewriter.sites, buffer, index, sweepLocals);
      sweeps.put(sweep.loop().start(), swept);
      sweeps.put(sweep.loop().test(), swept);
      changes.put(position, swept::emitStore);
      return;
    }
    int mark = isOwned ? plan.ownableAt(group.fixed).markOf(cell.field()) : 0;
    Variant.Kind kind = rewriter.variant.kind();
    Routine access =
        isOwned && kind != Variant.Kind.EDGE
            ? OwnedSite.declare(site, rewriter.sites, kind == Variant.Kind.MARKED ? mark : 0)
            : CellSite.declare(site, reduction, rewriter.sites, mark);
    changes.put(
        position,
        code -> access.call((origin == null ? code : code.iload(index)).aload(buffer), home));
  }

  /**
   * Whether a loop or a recursion lies between a reduction's load and its operator. The load must
   * then stay, although its value is dropped: where it throws, the plain loop never reaches that
   * code, which may be endless.
   */
  private boolean mayNotEnd(Reduction reduction) {
    boolean any = false;
    for (int at = reduction.load().place().position(); at < reduction.operator(); at++) {
      any |= method.loopStart(at) < at;
      Step step = trace.stepAt(at);
      for (Trace callee : step == null ? List.<Trace>of() : step.reachedTraces()) {
        any |= callee.method.hasLoop() || callee.recurses();
      }
    }
    return any;
  }

  /** Replaces the load of a reduction by a zero. */
  private void skipLoad(CellAccess load) {
    changes.put(
        load.place().position(),
        code -> {
          new Operands(load.address(), spare).storeAll(code);
          code.iconst_0().conversion(TypeKind.INT, load.kind().asLoadable());
        });
  }

  /** Drops a reduction's arithmetic: the operator keeps only the operand. */
  private void skipArithmetic(Reduction reduction) {
    TypeKind operand = reduction.operand();
    changes.put(
        reduction.operator(),
        code -> {
          code.storeLocal(operand, spare + (reduction.cellIsLeft() ? 0 : 2));
          code.storeLocal(operand, spare + (reduction.cellIsLeft() ? 2 : 0));
          if (method.elements().get(reduction.operator()) instanceof InvokeInstruction call
              && call.opcode() != Opcode.INVOKESTATIC) {
            code.pop();
          }
          code.loadLocal(operand, spare);
        });
    int store = reduction.store().place().position();
    for (int at = reduction.operator() + 1; at < store; at++) {
      changes.put(at, CodeBuilder::nop);
    }
    // The copy makes no duplicate of an unused result, so there is none to move into a local.
    if (method.elements().get(store - 1) instanceof StackInstruction
        && method.elements().get(store + 1) instanceof StoreInstruction) {
      changes.put(store + 1, CodeBuilder::nop);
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
    Polls polls = new Polls(code, trace, buffer, credit, sizeCalls());
    code.aload(parameters.endSlot() - 1).astore(buffer);
    if (!method.has(AccessFlag.STATIC)) {
      Types.requireNonNull(code.aload(0));
    }
    polls.emitEntry();
    boolean isEntered = true;
    List<CodeElement> elements = method.elements();
    for (int position = 0; position < elements.size(); position++) {
      boolean isReached = trace.reached().get(position);
      if (isReached) {
        IntConsumer copier = at -> copy(code, relocation, at);
        polls.emitBefore(position, copier);
        SweepSite sweep = sweeps.get(position);
        if (sweep != null && position == sweep.loop().start()) {
          sweep.loop().pushTrips(code, method, copier);
          sweep.emitBegin(code);
        }
      }
      if (elements.get(position) instanceof LabelTarget label) {
        relocation.copy(label);
        isEntered = true;
      } else if (elements.get(position) instanceof Instruction && isReached) {
        copy(code, relocation, position);
        isEntered = true;
      } else if (elements.get(position) instanceof Instruction && isEntered) {
        // Unreachable: this follows a call that never returns, or a test that constants decide.
        code.aconst_null().athrow();
        isEntered = false;
      }
    }
  }

  private BitSet sizeCalls() {
    BitSet positions = new BitSet();
    for (Step step : trace.steps()) {
      positions.set(Objects.requireNonNull(step.place).position(), plan.isSizeOfShared(step));
    }
    return positions;
  }

  private void copy(CodeBuilder code, Relocation relocation, int position) {
    Step step = trace.stepAt(position);
    if (method.elements().get(position) instanceof Instruction instruction
        && (Allocations.isSized(instruction)
            || (step != null && plan.dispatches.passesSize(step)))) {
      SizeGuard.emit(code, instruction, spare);
    }
    Consumer<CodeBuilder> change = changes.get(position);
    SweepSite sweep = sweeps.get(position);
    if (sweep != null && method.elements().get(position) instanceof BranchInstruction test) {
      sweep.emitTest(code, BranchInstruction.of(Opcode.GOTO, test.target()), relocation);
    } else if (change != null) {
      change.accept(code);
    } else {
      relocation.copy(method.elements().get(position));
    }
  }
}
