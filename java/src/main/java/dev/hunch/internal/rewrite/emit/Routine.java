package dev.hunch.internal.rewrite.emit;

import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandle;
import java.util.function.Consumer;

/** A generated static method. Calls of it can be emitted before its own code is. */
final class Routine implements Linker.Target, Consumer<CodeBuilder> {
  /** Writes a routine's code, which leaves the result on the stack unless it returns or throws. */
  interface Body {
    void emit(CodeBuilder code, Operands parameters);
  }

  /** HotSpot inlines no method with more bytes of code than this, however hot it is. */
  private static final int LONGEST_INLINED = 325;

  final NestClass home;
  final String name;
  final MethodTypeDesc type;

  private final Body body;

  Routine(NestClass home, String name, MethodTypeDesc type, Body body) {
    this.home = home;
    this.name = name;
    this.type = type;
    this.body = body;
  }

  /**
   * Pads the code that is being written, so that the JIT compiles it apart from its callers. A body
   * that is inlined into them may be too deep to have its own segment accesses inlined.
   */
  static void preventInlining(CodeBuilder code) {
    for (int padding = 0; padding < LONGEST_INLINED; padding++) {
      code.nop();
    }
  }

  void call(CodeBuilder code, NestClass caller) {
    if (caller.equals(home)) {
      code.invokestatic(home.name, name, type);
    } else {
      // One hidden class cannot name another.
      caller.linker.invoke(code, this, type);
    }
  }

  @Override
  public void accept(CodeBuilder code) {
    body.emit(code, new Operands(type.parameterList(), 0));
    code.return_(TypeKind.from(type.returnType()));
  }

  @Override
  public MethodHandle resolve() throws ReflectiveOperationException {
    return home.handleOf(this);
  }
}
