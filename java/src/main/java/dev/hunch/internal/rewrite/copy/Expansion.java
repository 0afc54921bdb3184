package dev.hunch.internal.rewrite.copy;

import dev.hunch.internal.rewrite.access.Call;
import dev.hunch.internal.rewrite.access.CallGraph;
import dev.hunch.internal.rewrite.access.Origin;
import dev.hunch.internal.rewrite.access.Origins;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.ExceptionCatch;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.NewObjectInstruction;
import java.lang.constant.ConstantDescs;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A method as it is written out in one place: its accesses, and the helpers that are written out
 * inside it. A driver loop takes in its helpers, so that their arrays are bound once for many
 * iterations; the JIT finds most of them too large to inline.
 */
final class Expansion {
  /** The JIT refuses a method of 8000 bytes. */
  private static final int MAX_BYTES = 6500;

  /** More than this in one method exhaust the JIT's budget for inlining their buffers' methods. */
  private static final int MAX_SITES = 24;

  private static final int BYTES_PER_HELPER = 80;

  /** An accessor call, and what is known of its operands. */
  record Site(Accessor accessor, Origins.Stack stack) {
    Origin index() {
      return stack.arguments().get(AccessEmitter.TX + 1);
    }
  }

  final MethodCode method;
  final Origins origins;

  // By position.
  final Map<Integer, Site> sites = new LinkedHashMap<>();
  final Map<Integer, Expansion> helpers = new LinkedHashMap<>();

  private Expansion(MethodCode method, Origins origins) {
    this.method = method;
    this.origins = origins;
    for (int position = 0; position < method.elements().size(); position++) {
      int at = position;
      Accessor accessor =
          method.elements().get(at) instanceof InvokeInstruction call ? Accessor.of(call) : null;
      if (accessor != null) {
        origins.ofCall(at).ifPresent(stack -> sites.put(at, new Site(accessor, stack)));
      }
    }
  }

  static Expansion of(MethodCode method, CallGraph graph) {
    return new Expansion(method, Origins.in(method, graph));
  }

  /** This and all the helpers in it. */
  List<Expansion> all() {
    List<Expansion> all = new ArrayList<>(List.of(this));
    helpers.values().forEach(helper -> all.addAll(helper.all()));
    return all;
  }

  /** Whether the JIT would still compile the method with all its accesses written out in it. */
  boolean fitsInLine() {
    int bytes = 0;
    for (Expansion part : all()) {
      bytes += BYTES_PER_HELPER + part.method.code().codeLength();
      for (Site site : part.sites.values()) {
        bytes += site.accessor().hasLayout() ? SegmentAccess.BYTES : BufferAccess.BYTES;
      }
    }
    return bytes < MAX_BYTES;
  }

  /**
   * Takes in the helpers that access arrays, as long as there is room. One with loops that is
   * called under a condition stays out: it may be cold, and if it is not, its loops repay its own
   * bindings.
   */
  void takeInHelpers(CopyClass home) {
    takeInHelpers(home, this);
  }

  private void takeInHelpers(CopyClass home, Expansion whole) {
    int unconstructed = 0;
    for (int position = 0; position < method.elements().size(); position++) {
      CodeElement element = method.elements().get(position);
      if (element instanceof NewObjectInstruction) {
        unconstructed++;
      } else if (element instanceof InvokeInstruction call) {
        if (call.name().equalsString(ConstantDescs.INIT_NAME)) {
          unconstructed--;
        } else if (unconstructed == 0) {
          // The JVM may refuse a loop while an object waits for its constructor.
          tryHelper(position, helperAt(position, call, home), home, whole);
        }
      }
    }
  }

  private void tryHelper(
      int position, @Nullable Expansion helper, CopyClass home, Expansion whole) {
    if (helper == null) {
      return;
    }
    helpers.put(position, helper);
    if (whole.siteCount() <= MAX_SITES && whole.fitsInLine()) {
      helper.takeInHelpers(home, whole);
      if (helper.accessesArrays()) {
        return;
      }
    }
    helpers.remove(position);
  }

  private @Nullable Expansion helperAt(int position, InvokeInstruction call, CopyClass home) {
    CallGraph graph = home.copies.graph;
    MethodCode target = graph.call(call, method).map(Call::target).orElse(null);
    Optional<Origins.Stack> stack = origins.ofCall(position);
    boolean possible =
        target != null
            && call.opcode() != Opcode.INVOKESPECIAL
            && CallGraph.takesTx(target)
            && !graph.isRecursive(target)
            && home.copies.homeOf(target, home) != null
            && target.owner().getPackageName().equals(method.owner().getPackageName())
            && !(method.isUnderCondition(position) && graph.maySpin(target))
            && !mayCatchFrom(position)
            && target.all(ExceptionCatch.class).isEmpty();
    return possible && target != null && stack.isPresent()
        ? new Expansion(target, origins.inCallee(target, stack.get()))
        : null;
  }

  /** A body that catches would see a trace that {@link Frames} has not yet restored. */
  private boolean mayCatchFrom(int position) {
    return method.all(ExceptionCatch.class).stream()
        .anyMatch(
            range ->
                method.positionOf(range.tryStart()) <= position
                    && position < method.positionOf(range.tryEnd()));
  }

  /** Whether it is left with a call that takes the {@code Tx}, and so is unlikely to be inlined. */
  boolean handsOnTx() {
    long calls =
        method.all(InvokeInstruction.class).stream()
            .filter(call -> call.typeSymbol().parameterList().contains(Names.TX))
            .count();
    return calls > sites.size() + helpers.size();
  }

  private int siteCount() {
    return all().stream().mapToInt(part -> part.sites.size()).sum();
  }

  private boolean accessesArrays() {
    return !helpers.isEmpty() || !sites.isEmpty();
  }
}
