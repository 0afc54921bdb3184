package dev.hunch.internal.jit;

import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassModel;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.CodeTransform;
import java.lang.classfile.Label;
import java.lang.classfile.MethodModel;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.foreign.MemorySegment;

/**
 * Sends a method with many segment accesses from the interpreter straight to C2.
 *
 * <p>C1 inlines all of the JDK's code for each access, and can run out of virtual registers. It
 * does so sooner with profiling (tier 3) than without (tier 2), which HotSpot uses while C2 is
 * busy. A method that compiles only at tier 2 stays there for good, since C2 waits for a profile,
 * and runs over ten times slower. A method that C1 refuses at every tier is profiled by the
 * interpreter, and so does reach C2.
 *
 * <p>A JVM without C2, or without {@code jdk.management} to say that it has C2, gets the method
 * unchanged.
 */
public final class C1Bypass implements CodeTransform {
  /** On JDK 25, tier 3 has been seen to fail at 20. The limit varies with the code and the run. */
  private static final int MOST_ACCESSES = 10;

  private static final ClassDesc SEGMENT = ClassDesc.of(MemorySegment.class.getName());

  private C1Bypass() {}

  /** The class file, with each such method changed so that C1 refuses it. */
  public static byte[] applyTo(byte[] file, ClassFile context) {
    ClassModel model = context.parse(file);
    for (MethodModel method : model.methods()) {
      if (isNeededBy(method) && Jit.HAS_C2) {
        return context.transformClass(
            model, ClassTransform.transformingMethodBodies(C1Bypass::isNeededBy, new C1Bypass()));
      }
    }
    return file;
  }

  private static boolean isNeededBy(MethodModel method) {
    int accesses = 0;
    for (CodeElement element : method.code().orElseThrow()) {
      if (element instanceof InvokeInstruction call && isAccess(call)) {
        accesses++;
      }
    }
    return accesses > MOST_ACCESSES;
  }

  private static boolean isAccess(InvokeInstruction call) {
    ClassDesc owner = call.owner().asSymbol();
    String name = call.name().stringValue();
    return (owner.equals(SEGMENT) || owner.equals(ConstantDescs.CD_VarHandle))
        && (name.startsWith("get") || name.startsWith("set"));
  }

  /**
   * Adds an exception handler that ordinary control flow can also enter, which C1 refuses to
   * compile. The handler never runs, and C2 removes it.
   */
  @Override
  public void atStart(CodeBuilder code) {
    Label body = code.newLabel();
    Label covered = code.iconst_0().ifeq(body).newBoundLabel();
    Label handler = code.aconst_null().newBoundLabel();
    code.athrow().exceptionCatchAll(covered, handler, handler).labelBinding(body);
  }

  @Override
  public void accept(CodeBuilder code, CodeElement element) {
    code.with(element);
  }
}
