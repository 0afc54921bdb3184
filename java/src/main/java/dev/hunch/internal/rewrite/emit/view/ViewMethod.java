package dev.hunch.internal.rewrite.emit.view;

import static java.lang.constant.ConstantDescs.CD_Class;
import static java.lang.constant.ConstantDescs.CD_Object;

import dev.hunch.internal.rewrite.emit.Operands;
import dev.hunch.internal.rewrite.emit.Relocation;
import dev.hunch.internal.rewrite.emit.Types;
import dev.hunch.internal.rewrite.flow.Call;
import dev.hunch.internal.rewrite.flow.CallGraph;
import dev.hunch.internal.rewrite.flow.Producers;
import dev.hunch.internal.rewrite.plan.Accessor;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.ExceptionCatch;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.LineNumber;
import java.lang.classfile.instruction.ReturnInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.foreign.ValueLayout;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes the copy of one method. Accessors are expanded, calls of helpers go to their copies, and
 * loops poll if stale data could make them endless.
 */
final class ViewMethod {
  /** The JIT inlines a hot method of up to this many bytes. */
  private static final int INLINED_BYTES = 325;

  /** More sites than this, each in a method of its own, exhaust the JIT's budget for inlining. */
  private static final int MAX_OUTLINED_SITES = 6;

  /**
   * The size limit for inline sites. It leaves room, below the JIT's limit, for a driver and polls.
   */
  private static final int MAX_BYTES = 7000;

  private final CodeBuilder code;
  private final ViewClass home;
  private final MethodCode method;
  private final Producers producers;
  private final Relocation relocation;
  private final int budgetSlot;
  private final BoundSegments bound;
  private final int freeSlot;

  /** Whether the accessors are expanded inline, and not each in a method of its own. */
  private final boolean isInLine;

  /**
   * Prepares the copy of a method.
   *
   * @param firstSlot where the method's locals begin: zero for a helper, and higher inside a driver
   */
  ViewMethod(CodeBuilder code, ViewClass home, MethodCode method, int firstSlot) {
    this.code = code;
    this.home = home;
    this.method = method;
    this.producers = new Producers(method);
    this.relocation = new Relocation(code, firstSlot);
    this.budgetSlot = firstSlot + method.code().maxLocals();
    int sites = 0;
    for (InvokeInstruction call : method.all(InvokeInstruction.class)) {
      sites += Accessor.of(call) == null ? 0 : 1;
    }
    int bytes = method.code().codeLength();
    // A small helper without a loop is better left small enough to be inlined.
    boolean isSmall =
        firstSlot == 0
            && !method.hasLoop()
            && sites <= MAX_OUTLINED_SITES
            && bytes <= INLINED_BYTES;
    this.isInLine = !isSmall && bytes + sites * ViewSite.BYTES < MAX_BYTES;
    this.bound = new BoundSegments(method, budgetSlot + 1, isInLine && !home.speculates);
    this.freeSlot = budgetSlot + 1 + bound.count();
  }

  /**
   * Emits the loads of the {@link BoundSegments}. Call it first, once the parameters are in their
   * locals; in a driver, before the loop.
   */
  ViewMethod bind() {
    bound.emit(code, this::copyAsIs);
    return this;
  }

  /**
   * Emits the method's code.
   *
   * @param onReturn writes the code that replaces a {@code return}
   */
  void emit(Consumer<ReturnInstruction> onReturn) {
    PollBudget budget =
        home.speculates ? new PollBudget(code, method, home.rewriter.graph, budgetSlot) : null;
    if (budget != null) {
      budget.emitEntry();
    }
    for (int position = 0; position < method.elements().size(); position++) {
      if (budget != null) {
        budget.emitBefore(position, this::copyAsIs);
      }
      switch (method.elements().get(position)) {
        case InvokeInstruction call -> copyCall(position, call);
        case ReturnInstruction exit -> onReturn.accept(exit);
        case LineNumber line -> code.lineNumber(line.line());
        case ExceptionCatch _ -> {}
        default -> copyAsIs(position);
      }
    }
    // The method's handlers come last, so that the sites' handlers, which they enclose, match
    // first.
    method.all(ExceptionCatch.class).forEach(relocation::copy);
  }

  private void copyAsIs(int position) {
    Bridges bridges = home.rewriter.bridgesOf(method);
    Bridges.Bridge bridge = bridges.at(position);
    if (bridge != null) {
      home.linker.invoke(code, bridge.handle(), bridge.type());
    } else if (!bridges.drops(position)) {
      relocation.copy(method.elements().get(position));
    }
  }

  private void copyCall(int position, InvokeInstruction invoke) {
    Accessor accessor = Accessor.of(invoke);
    if (accessor != null && isInLine) {
      new ViewSite(code, accessor, storeArguments(accessor.staticType()), home)
          .emit(bound.slotFor(position));
    } else if (accessor != null) {
      home.callSite(code, accessor, constantLayoutAt(position, accessor));
    } else {
      Call call = home.rewriter.graph.call(invoke, method).orElse(null);
      ClassDesc callee =
          call == null || invoke.opcode() == Opcode.INVOKESPECIAL
              ? null
              : home.rewriter.homeOf(call.target(), home);
      if (call == null || callee == null) {
        copyAsIs(position);
      } else if (invoke.opcode() == Opcode.INVOKESTATIC) {
        code.invokestatic(callee, call.target().name(), call.target().staticType());
      } else {
        callOnReceiver(position, invoke, call, callee);
      }
      if (!CallGraph.isArithmetic(invoke)) {
        var _ = bind();
      }
    }
  }

  /** The instruction that loads an accessor's layout, if that is one of the JDK's constants. */
  private @Nullable FieldInstruction constantLayoutAt(int position, Accessor accessor) {
    if (!accessor.hasLayout() || !producers.isReached(position)) {
      return null;
    }
    int depth = TypeKind.LONG.slotSize() + (accessor.reads() ? 0 : accessor.operand().slotSize());
    int producer = producers.before(position).get(depth);
    return producer >= 0
            && method.elements().get(producer) instanceof FieldInstruction field
            && field.owner().asSymbol().equals(Types.of(ValueLayout.class))
        ? field
        : null;
  }

  /** Calls the copy of an instance method. A null or overriding receiver gets the original call. */
  private void callOnReceiver(int position, InvokeInstruction invoke, Call call, ClassDesc callee) {
    Operands arguments = storeArguments(call.target().staticType());
    Label original = code.newLabel();
    Label done = code.newLabel();
    code.aload(arguments.slot(0)).ifnull(original);
    if (!call.certain()) {
      code.aload(arguments.slot(0))
          .invokevirtual(CD_Object, "getClass", MethodTypeDesc.of(CD_Class));
      code.ldc(invoke.owner().asSymbol()).if_acmpne(original);
    }
    arguments.loadAll(code);
    code.invokestatic(callee, call.target().name(), call.target().staticType());
    code.goto_(done).labelBinding(original);
    arguments.loadAll(code);
    copyAsIs(position);
    code.labelBinding(done);
  }

  private Operands storeArguments(MethodTypeDesc type) {
    Operands arguments = new Operands(type.parameterList(), freeSlot);
    arguments.storeAll(code);
    return arguments;
  }
}
