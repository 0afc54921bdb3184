package dev.hunch.internal.rewrite.emit;

import dev.hunch.internal.buffer.chunk.Storage;
import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.plan.Allocations;
import dev.hunch.internal.rewrite.plan.BulkAccess;
import dev.hunch.internal.rewrite.plan.CellAccess;
import dev.hunch.internal.rewrite.plan.ElementOrigin;
import dev.hunch.internal.rewrite.plan.Fold;
import dev.hunch.internal.rewrite.plan.Group;
import dev.hunch.internal.rewrite.plan.Groups;
import dev.hunch.internal.rewrite.plan.Plan;
import dev.hunch.internal.rewrite.plan.Reduction;
import dev.hunch.internal.rewrite.plan.Sweep;
import dev.hunch.internal.rewrite.plan.Variant;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Instruction;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.BranchInstruction;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.StackInstruction;
import java.lang.classfile.instruction.StoreInstruction;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Writes a method of a loop's copy, whose accesses go to the storage that the plan has chosen. */
final class ChunkMethod extends MethodRewriter {
  private final ChunkRewriter rewriter;
  private final Plan plan;

  // Locals.
  private final int sweepLocals;
  private final int spare;

  /** For each load that is an {@link ElementOrigin}, the local that keeps its index. */
  private final Map<Integer, Integer> indices = new HashMap<>();

  /** The sweeps, by the positions of both the start and the test of their loops. */
  private final Map<Integer, SweepSite> sweeps = new HashMap<>();

  ChunkMethod(ChunkRewriter rewriter, Trace trace, NestClass home) {
    super(rewriter, trace, home);
    this.rewriter = rewriter;
    this.plan = rewriter.plan;
    for (Step step : trace.steps()) {
      ElementOrigin origin = plan.originAt(step);
      if (origin != null) {
        indices.putIfAbsent(origin.position(), firstFree + indices.size());
      }
    }
    this.sweepLocals = firstFree + indices.size();
    this.spare = sweepLocals + SweepSite.LOCALS;
  }

  @Override
  boolean declareAccess(Step step, Place place) {
    Variant variant = rewriter.variant;
    if (variant.isReadOnly(plan.groups.of(step.writes))
        || (variant.isWriteOnly(plan.groups.of(step.reads))
            && plan.groups.reductionAt(step) == null)) {
      change(place.position(), code -> Sites.abandon(code, buffer));
    } else if (variant.isReadOnly(plan.groups.of(step.reads))) {
      change(place.position(), code -> readUntracked(code, place));
    } else if (plan.groups.buffers(step)) {
      declareBuffered(step, place);
    } else {
      return false;
    }
    return true;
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

  private void declareBuffered(Step step, Place place) {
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
        change(place.position(), code -> home.accessField(code, place, false));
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
      change(origin.position(), code -> code.dup().istore(index).aaload());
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
      change(position, swept::emitStore);
      return;
    }
    int mark = isOwned ? plan.ownableAt(group.fixed).markOf(cell.field()) : 0;
    Variant.Kind kind = rewriter.variant.kind();
    Routine access =
        isOwned && kind != Variant.Kind.EDGE
            ? OwnedSite.declare(site, rewriter.sites, kind == Variant.Kind.MARKED ? mark : 0)
            : CellSite.declare(site, reduction, rewriter.sites, mark);
    change(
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
    change(
        load.place().position(),
        code -> {
          new Operands(load.address(), spare).storeAll(code);
          code.iconst_0().conversion(TypeKind.INT, load.kind().asLoadable());
        });
  }

  /** Drops a reduction's arithmetic: the operator keeps only the operand. */
  private void skipArithmetic(Reduction reduction) {
    TypeKind operand = reduction.operand();
    change(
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
      change(at, CodeBuilder::nop);
    }
    // The copy makes no duplicate of an unused result, so there is none to move into a local.
    if (method.elements().get(store - 1) instanceof StackInstruction
        && method.elements().get(store + 1) instanceof StoreInstruction) {
      change(store + 1, CodeBuilder::nop);
    }
  }

  @Override
  BitSet constantCalls() {
    BitSet positions = new BitSet();
    for (Step step : trace.steps()) {
      positions.set(Objects.requireNonNull(step.place).position(), plan.isSizeOfShared(step));
    }
    return positions;
  }

  @Override
  void emitBefore(CodeBuilder code, int position, IntConsumer copier) {
    SweepSite sweep = sweeps.get(position);
    if (sweep != null && position == sweep.loop().start()) {
      sweep.loop().pushTrips(code, method, copier);
      sweep.emitBegin(code);
    }
  }

  @Override
  void copy(CodeBuilder code, Relocation relocation, int position) {
    Step step = trace.stepAt(position);
    if (method.elements().get(position) instanceof Instruction instruction
        && (Allocations.isSized(instruction)
            || (step != null && plan.dispatches.passesSize(step)))) {
      SizeGuard.emit(code, instruction, spare);
    }
    SweepSite sweep = sweeps.get(position);
    if (sweep != null && method.elements().get(position) instanceof BranchInstruction test) {
      sweep.emitTest(code, BranchInstruction.of(Opcode.GOTO, test.target()), relocation);
    } else {
      super.copy(code, relocation, position);
    }
  }
}
