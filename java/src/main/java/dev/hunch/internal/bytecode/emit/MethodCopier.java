package dev.hunch.internal.bytecode.emit;

import static java.lang.constant.ConstantDescs.CD_Class;
import static java.lang.constant.ConstantDescs.CD_Object;

import dev.hunch.internal.bytecode.analyse.Call;
import dev.hunch.internal.bytecode.emit.Bridges.Bridge;
import dev.hunch.internal.bytecode.read.MethodCode;
import dev.hunch.internal.tx.Mode;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Label;
import java.lang.classfile.Opcode;
import java.lang.classfile.attribute.StackMapTableAttribute;
import java.lang.classfile.instruction.ExceptionCatch;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.ReturnInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes the copy of one method for one {@link Mode}: accessors written out, calls of helpers sent
 * to their copies, and polls where a wrong guess could run for ever.
 */
final class MethodCopier {
  /** The JIT refuses a method of 8000 bytes. */
  private static final int MAX_METHOD_BYTES = 6500;

  /** The JIT inlines a hot method of up to this many bytes. */
  private static final int INLINED_BYTES = 325;

  /** More sites than this, each in a method of its own, exhaust the JIT's budget for inlining. */
  private static final int MAX_OUTLINED_SITES = 6;

  private final CodeBuilder code;
  private final MethodCode method;
  private final Bridges bridges;
  private final CopyClass home;
  private final Copies copies;
  private final int fuelSlot;

  /**
   * Stands in for a {@code return} when the method is the body of a driver loop; null if it is not.
   */
  private final @Nullable Consumer<ReturnInstruction> onReturn;

  private final boolean sitesInLine;
  private final boolean preamble;

  MethodCopier(
      CodeBuilder code,
      MethodCode method,
      CopyClass home,
      int freeSlot,
      @Nullable Consumer<ReturnInstruction> onReturn) {
    this.code = code;
    this.method = method;
    this.home = home;
    this.copies = home.copies;
    this.bridges = copies.bridgesOf(method);
    this.fuelSlot = freeSlot;
    this.onReturn = onReturn;
    long sites =
        method.all(InvokeInstruction.class).stream().filter(c -> Accessor.of(c) != null).count();
    int bytes = method.code().codeLength();
    // A small helper without a loop is better left small enough to be inlined.
    this.sitesInLine =
        (onReturn != null
                || method.hasLoop()
                || sites > MAX_OUTLINED_SITES
                || bytes > INLINED_BYTES)
            && bytes + sites * AccessEmitter.BYTES < MAX_METHOD_BYTES;
    this.preamble = sitesInLine && sites > 0 && method.hasLoop();
  }

  void emit() {
    Fuel fuel = home.mode == Mode.AHEAD ? new Fuel(code, method, copies.graph, fuelSlot) : null;
    if (fuel != null) {
      fuel.emitEntry();
    }
    if (preamble) {
      new Preamble(code, method, home, fuelSlot + 1).emit(this::copyAsIs);
    }
    for (int position = 0; position < method.elements().size(); position++) {
      if (fuel != null) {
        fuel.emitBefore(position, this::copyAsIs);
      }
      copy(position);
    }
    // Last, so that the accessors' own handlers, which lie inside these, come first.
    method.all(ExceptionCatch.class).forEach(code::with);
  }

  private void copy(int position) {
    CodeElement element = method.elements().get(position);
    if (element instanceof InvokeInstruction call) {
      copyCall(position, call);
    } else if (element instanceof ReturnInstruction exit && onReturn != null) {
      onReturn.accept(exit);
    } else if (!(element instanceof StackMapTableAttribute || element instanceof ExceptionCatch)
        && !bridges.drops(position)) {
      copyAsIs(position);
    }
  }

  private void copyAsIs(int position) {
    Bridge bridge = bridges.at(position);
    if (bridge == null) {
      code.with(method.elements().get(position));
    } else {
      home.linker.invoke(code, bridge.handle(), bridge.type());
    }
  }

  private void copyCall(int position, InvokeInstruction invoke) {
    Accessor accessor = Accessor.of(invoke);
    if (accessor != null) {
      copyAccess(accessor);
      return;
    }
    Optional<Call> call = copies.graph.call(invoke, method);
    CopyClass callee =
        call.isEmpty() || invoke.opcode() == Opcode.INVOKESPECIAL
            ? null
            : copies.homeOf(call.get().target(), home);
    if (callee == null) {
      copyAsIs(position);
    } else if (invoke.opcode() == Opcode.INVOKESTATIC) {
      callee.invoke(code, call.get().target());
    } else {
      callCopyOnReceiver(position, invoke, call.get(), callee);
    }
  }

  private void copyAccess(Accessor accessor) {
    if (sitesInLine) {
      Operands operands = new Operands(accessor.staticType().parameterList(), fuelSlot + 1);
      operands.storeAll(code);
      new AccessEmitter(code, accessor, operands, home.mode, home.linker).emit();
    } else {
      home.invokeOutlined(code, accessor);
    }
  }

  /** A null receiver, or one that may override the method, takes the original call. */
  private void callCopyOnReceiver(
      int position, InvokeInstruction invoke, Call call, CopyClass callee) {
    ClassDesc named = invoke.owner().asSymbol();
    MethodTypeDesc type = invoke.typeSymbol().insertParameterTypes(0, named);
    Operands operands = new Operands(type.parameterList(), fuelSlot + 1);
    Label original = code.newLabel();
    Label done = code.newLabel();
    operands.storeAll(code);
    code.aload(operands.slot(0)).ifnull(original);
    if (!call.certain()) {
      code.aload(operands.slot(0))
          .invokevirtual(CD_Object, "getClass", MethodTypeDesc.of(CD_Class));
      code.ldc(named).if_acmpne(original);
    }
    operands.loadAll(code);
    callee.invoke(code, call.target());
    code.goto_(done).labelBinding(original);
    operands.loadAll(code);
    copyAsIs(position);
    code.labelBinding(done);
  }
}
