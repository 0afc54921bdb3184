package dev.hunch.internal.jit;

import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.INIT_NAME;
import static java.lang.constant.ConstantDescs.MTD_void;

import dev.hunch.internal.threads.StackCheck;
import java.lang.classfile.ClassFile;
import java.lang.constant.ClassDesc;
import java.lang.invoke.MethodHandles;

/**
 * Checks for free stack, as {@link StackCheck} does, on paths that cannot afford a recursion. It
 * calls an empty method with thousands of locals. The interpreter must find room for them. Compiled
 * code touches as much stack on entry, in case it deoptimises, and that takes only a few stores.
 */
public final class WideFrame {
  private static final int LOCALS = 2048;
  private static final Runnable METHOD = define();

  /** Never written. It is not final, so that the JIT cannot remove the cast of it. */
  static Object anchor = "";

  private WideFrame() {}

  /** Overflows the stack now if less than 16 KB of it is left. */
  public static void require() {
    METHOD.run();
  }

  private static Runnable define() {
    byte[] bytes =
        ClassFile.of()
            .build(
                ClassDesc.of(WideFrame.class.getName() + "Method"),
                type ->
                    type.withInterfaceSymbols(ClassDesc.of(Runnable.class.getName()))
                        .withMethodBody(
                            INIT_NAME,
                            MTD_void,
                            ClassFile.ACC_PUBLIC,
                            code ->
                                code.aload(0)
                                    .invokespecial(CD_Object, INIT_NAME, MTD_void)
                                    .return_())
                        .withMethodBody(
                            "run",
                            MTD_void,
                            ClassFile.ACC_PUBLIC,
                            // The JIT checks the stack for the frame only if the method can
                            // deoptimise, as this cast can.
                            code ->
                                code.iconst_0()
                                    .istore(LOCALS)
                                    .getstatic(
                                        ClassDesc.of(WideFrame.class.getName()),
                                        "anchor",
                                        CD_Object)
                                    .checkcast(ClassDesc.of(String.class.getName()))
                                    .pop()
                                    .return_()));
    try {
      Class<?> type = MethodHandles.lookup().defineHiddenClass(bytes, true).lookupClass();
      return (Runnable) type.getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Hunch cannot define a class in its own package", e);
    }
  }
}
