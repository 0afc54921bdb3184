package dev.hunch.internal.rewrite.emit;

import dev.hunch.internal.buffer.chunk.ChunkBuffer;
import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.plan.Group;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.constant.ClassDesc;

/**
 * Writes the routines that log an addition to a shared list or builder, and apply it at the commit.
 */
record AppendSite(InvokeInstruction call, Group group, int site) {
  static Routine declare(
      Step step, InvokeInstruction call, Group group, NestClass home, Sites sites) {
    AppendSite append = new AppendSite(call, group, sites.add(step.writes, group, 0));
    sites.stores.put(
        append.site, home.add("store", Sites.STORE, (code, _) -> append.emitStore(code)));
    return home.add("append", home.withBuffer(Types.staticTypeOf(call)), append::emitLog);
  }

  private void emitLog(CodeBuilder code, Operands operands) {
    int buffer = operands.slot(2);
    Types.requireNonNull(code.aload(0));
    Sites.pushTag(code.aload(buffer), site, group, 0, buffer);
    operands.load(code.lconst_0(), 1);
    Bits.encode(code, added(), buffer);
    Types.call(code, ChunkBuffer.class, "log");
    // The call's result: a list's add returns true, and a builder returns itself.
    switch (TypeKind.from(call.typeSymbol().returnType())) {
      case BOOLEAN -> code.iconst_1();
      case REFERENCE -> code.aload(0);
      default -> {}
    }
  }

  private void emitStore(CodeBuilder code) {
    Sites.pushTarget(code, group);
    code.checkcast(call.owner()).lload(Sites.BITS_SLOT);
    Bits.decode(code, added(), Sites.BUFFER_SLOT);
    code.with(call);
  }

  private ClassDesc added() {
    return call.typeSymbol().parameterType(0);
  }
}
