package dev.hunch.internal.bytecode.emit;

import static java.lang.constant.ConstantDescs.CD_boolean;
import static java.lang.constant.ConstantDescs.CD_byte;
import static java.lang.constant.ConstantDescs.CD_long;

import dev.hunch.internal.bytecode.read.MethodCode;
import dev.hunch.internal.tx.Mode;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Label;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.LoadInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;

/**
 * Makes, at the top of a method with loops, the checks that its accesses will make: a read of one
 * byte of each array that a parameter holds or has a field for, with the result ignored.
 *
 * <p>The JIT moves a check out of a loop only if every trip makes it, but drops any check that has
 * already been made. So this leaves an access under an {@code if} with just its bounds check.
 */
final class Preamble {
  private static final int MAX_ARRAYS = 12;

  private final CodeBuilder code;
  private final MethodCode method;
  private final CopyClass home;
  private final Operands parameters;
  private final int freeSlot;

  Preamble(CodeBuilder code, MethodCode method, CopyClass home, int freeSlot) {
    this.code = code;
    this.method = method;
    this.home = home;
    this.parameters = new Operands(method.staticType().parameterList(), 0);
    this.freeSlot = freeSlot;
  }

  /**
   * @param copyInstruction emits the method's instruction at a position
   */
  void emit(IntConsumer copyInstruction) {
    int tx = parameters.types().indexOf(Names.TX);
    List<CodeElement> elements = method.elements();
    Set<String> touched = new HashSet<>();
    for (int at = 0; tx >= 0 && at < elements.size() && touched.size() < MAX_ARRAYS; at++) {
      if (!(elements.get(at) instanceof LoadInstruction load)) {
        continue;
      }
      int position = at;
      ClassDesc type = parameterIn(load.slot());
      if (Accessor.isArray(type) && touched.add("" + load.slot())) {
        touch(parameters.slot(tx), () -> copyInstruction.accept(position));
      } else if (elements.get(at + 1) instanceof FieldInstruction field
          && field.opcode() == Opcode.GETFIELD
          && field.owner().asSymbol().equals(type)
          && Accessor.isArray(field.typeSymbol())
          && touched.add(load.slot() + "." + field.name())) {
        touch(
            parameters.slot(tx),
            () -> {
              copyInstruction.accept(position);
              copyInstruction.accept(position + 1);
            });
      }
    }
  }

  /** The type of the parameter in a slot; for a slot without one, a type that holds no array. */
  private ClassDesc parameterIn(int slot) {
    for (int i = 0; i < parameters.types().size(); i++) {
      if (parameters.slot(i) == slot) {
        return parameters.types().get(i);
      }
    }
    return Names.TX;
  }

  /** A null, an empty array or a closed arena is for the real access to meet, if there is one. */
  private void touch(int txSlot, Runnable pushArray) {
    Label done = code.newLabel();
    Label start = code.newBoundLabel();
    Guards guards = new Guards(code, home.linker, freeSlot, txSlot, freeSlot + 1, done);
    pushArray.run();
    code.astore(freeSlot);
    guards.findRegion();
    if (home.mode != Mode.SEQUENTIAL) {
      guards.findView();
    }
    ClassDesc ofByte = Names.LAYOUT.nested("OfByte");
    guards.loadSegment("NATIVE", "DOUBLE").getstatic(Names.LAYOUT, "JAVA_BYTE", ofByte).lconst_0();
    code.invokeinterface(Names.SEGMENT, "get", MethodTypeDesc.of(CD_byte, ofByte, CD_long)).pop();
    guards
        .loadSegment("NATIVE", "DOUBLE")
        .invokeinterface(Names.SEGMENT, "isReadOnly", MethodTypeDesc.of(CD_boolean));
    code.ifne(done);
    Label end = code.newBoundLabel();
    code.goto_(done);
    code.exceptionCatch(start, end, code.newBoundLabel(), Names.of(RuntimeException.class));
    code.pop().labelBinding(done);
  }
}
