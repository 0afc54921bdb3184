package dev.hunch.internal.rewrite.emit;

import static java.lang.constant.ConstantDescs.CD_int;

import dev.hunch.internal.buffer.chunk.Guards;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Instruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.NewMultiArrayInstruction;
import java.util.Collections;

/** Writes the test that makes a large allocation a barrier. It leaves the stack as it was. */
final class SizeGuard {
  private SizeGuard() {}

  /**
   * Emits the test, just before an allocation.
   *
   * @param spare the first of the locals that it may use
   */
  static void emit(CodeBuilder code, Instruction allocation, int spare) {
    if (allocation instanceof InvokeInstruction call) {
      emitForCall(code, call, new Operands(call.typeSymbol().parameterList(), spare));
      return;
    }
    int levels = allocation instanceof NewMultiArrayInstruction many ? many.dimensions() : 1;
    Operands lengths = new Operands(Collections.nCopies(levels, CD_int), spare);
    lengths.storeAll(code);
    code.dconst_1();
    for (int level = 0; level < levels; level++) {
      lengths.load(code, level);
      Types.call(code.i2d().dmul().dup2(), Guards.class, "requireSmall");
    }
    lengths.loadAll(code.pop2());
  }

  private static void emitForCall(CodeBuilder code, InvokeInstruction call, Operands arguments) {
    arguments.storeAll(code);
    if (call.name().equalsString("copyOfRange")) {
      code.iload(arguments.slot(2)).iload(arguments.slot(1)).isub();
      Types.call(code.i2d(), Guards.class, "requireSmall");
    } else {
      for (int i = 0; i < arguments.types().size(); i++) {
        if (arguments.types().get(i).equals(CD_int)) {
          Types.call(code.iload(arguments.slot(i)).i2d(), Guards.class, "requireSmall");
        }
      }
    }
    arguments.loadAll(code);
  }
}
