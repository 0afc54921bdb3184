package dev.hunch.internal.rewrite.copy;

import static java.lang.constant.ConstantDescs.CD_Class;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.MTD_void;

import dev.hunch.internal.rewrite.access.Call;
import dev.hunch.internal.rewrite.copy.Expansion.Site;
import dev.hunch.internal.rewrite.emit.Operands;
import dev.hunch.internal.rewrite.emit.Relocation;
import dev.hunch.internal.rewrite.read.MethodCode;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.ExceptionCatch;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.LineNumber;
import java.lang.classfile.instruction.ReturnInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Writes the code of one {@link Expansion}: accessors written out, calls of helpers sent to their
 * copies or replaced by them, and polls where a wrong guess could run for ever.
 */
final class MethodCopier {
  private final CodeBuilder code;
  private final CopyClass home;
  private final Accesses accesses;
  private final Expansion expansion;
  private final MethodCode method;
  private final Relocation relocation;
  private final int fuelSlot;
  private final int freeSlot;

  /** The calls that this code stands in place of, innermost first. */
  private final List<Place> calls;

  /** For the code that a method starts with, whose locals begin at {@code firstSlot}. */
  MethodCopier(CodeBuilder code, CopyClass home, Accesses accesses, int firstSlot) {
    this(code, home, accesses, accesses.whole, firstSlot, List.of());
  }

  private MethodCopier(
      CodeBuilder code,
      CopyClass home,
      Accesses accesses,
      Expansion expansion,
      int firstSlot,
      List<Place> calls) {
    this.code = code;
    this.home = home;
    this.accesses = accesses;
    this.expansion = expansion;
    this.method = expansion.method;
    this.relocation = new Relocation(code, firstSlot);
    this.fuelSlot = firstSlot + method.code().maxLocals();
    this.freeSlot = fuelSlot + 1;
    this.calls = calls;
  }

  /**
   * @param onReturn writes what stands for a {@code return}
   */
  void emit(Consumer<ReturnInstruction> onReturn) {
    accesses.emitBefore(code, expansion);
    Fuel fuel =
        home.variant.speculates()
            ? new Fuel(code, method, home.copies.graph, home.variant, fuelSlot)
            : null;
    if (fuel != null) {
      fuel.emitEntry();
    }
    for (int position = 0; position < method.elements().size(); position++) {
      if (fuel != null) {
        fuel.emitBefore(position, this::copyAsIs);
      }
      switch (method.elements().get(position)) {
        case InvokeInstruction call -> copyCall(position, call);
        case ReturnInstruction exit -> onReturn.accept(exit);
        case LineNumber _ -> markLine(position);
        case ExceptionCatch _ -> {}
        default -> copyAsIs(position);
      }
    }
    // Last, so that the accessors' own handlers, which lie inside these, come first.
    method.all(ExceptionCatch.class).forEach(relocation::copy);
  }

  private void copyAsIs(int position) {
    if (!home.copies.bridgesOf(method).drops(position)
        && !home.bridge(code, new Place(method, position))) {
      relocation.copy(method.elements().get(position));
    }
  }

  private void markLine(int position) {
    code.lineNumber(
        calls.isEmpty()
            ? method.lineAt(position).orElse(0)
            : home.helperLines.lineFor(withCalls(position)));
  }

  private List<Place> withCalls(int position) {
    return Stream.concat(Stream.of(new Place(method, position)), calls.stream()).toList();
  }

  private void copyCall(int position, InvokeInstruction invoke) {
    Site site = expansion.sites.get(position);
    if (site != null) {
      accesses.emit(code, site, relocation.firstSlot, freeSlot);
      return;
    }
    Optional<Call> call = home.copies.graph.call(invoke, method);
    ClassDesc callee =
        call.isEmpty() || invoke.opcode() == Opcode.INVOKESPECIAL
            ? null
            : home.copies.homeOf(call.get().target(), home);
    Expansion helper = expansion.helpers.get(position);
    if (callee == null) {
      copyAsIs(position);
    } else if (helper != null) {
      writeOut(position, call.get(), helper, callee);
    } else if (invoke.opcode() == Opcode.INVOKESTATIC) {
      invokeCopy(callee, call.get().target());
    } else {
      Operands arguments = storeArguments(call.get(), freeSlot);
      onReceiver(
          position,
          call.get(),
          arguments,
          () -> {
            arguments.loadAll(code);
            invokeCopy(callee, call.get().target());
          });
    }
  }

  private void invokeCopy(ClassDesc copyClass, MethodCode target) {
    code.invokestatic(copyClass, target.name(), target.staticType());
  }

  private Operands storeArguments(Call call, int firstSlot) {
    Operands arguments = new Operands(call.target().staticType().parameterList(), firstSlot);
    arguments.storeAll(code);
    return arguments;
  }

  /** The stack is emptied first, or the JIT could not take over in the middle of a loop. */
  private void writeOut(int position, Call call, Expansion helper, ClassDesc callee) {
    List<TypeKind> beneath = expansion.origins.ofCall(position).orElseThrow().beneath();
    var kept = new Operands(beneath.stream().map(TypeKind::upperBound).toList(), freeSlot);
    Operands arguments = storeArguments(call, kept.endSlot());
    kept.storeAll(code);
    if (((InvokeInstruction) method.elements().get(position)).opcode() == Opcode.INVOKESTATIC) {
      code.invokestatic(callee, CopyClass.INITIALISED, MTD_void);
      emitHelper(position, helper, arguments.firstSlot());
    } else {
      onReceiver(
          position, call, arguments, () -> emitHelper(position, helper, arguments.firstSlot()));
    }
    TypeKind result = TypeKind.from(call.target().staticType().returnType());
    if (result == TypeKind.VOID) {
      kept.loadAll(code);
    } else {
      code.storeLocal(result, kept.endSlot());
      kept.loadAll(code);
      code.loadLocal(result, kept.endSlot());
    }
  }

  private void emitHelper(int position, Expansion helper, int firstSlot) {
    var copier = new MethodCopier(code, home, accesses, helper, firstSlot, withCalls(position));
    Label returned = code.newLabel();
    copier.markLine(0);
    copier.emit(_ -> code.goto_(returned));
    code.labelBinding(returned);
    markLine(position);
  }

  /** A null receiver, or one that may override the method, takes the original call. */
  private void onReceiver(int position, Call call, Operands arguments, Runnable copy) {
    Label original = code.newLabel();
    Label done = code.newLabel();
    code.aload(arguments.slot(0)).ifnull(original);
    if (!call.certain()) {
      ClassDesc named = ((InvokeInstruction) method.elements().get(position)).owner().asSymbol();
      code.aload(arguments.slot(0))
          .invokevirtual(CD_Object, "getClass", MethodTypeDesc.of(CD_Class));
      code.ldc(named).if_acmpne(original);
    }
    copy.run();
    code.goto_(done).labelBinding(original);
    arguments.loadAll(code);
    copyAsIs(position);
    code.labelBinding(done);
  }
}
