package dev.hunch.internal.rewrite.emit;

import dev.hunch.internal.atomic.BlockBuffer;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.buffer.chunk.ChunkBuffer;
import dev.hunch.internal.jit.C1Bypass;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.Attributes;
import java.lang.classfile.ClassBuilder;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassHierarchyResolver;
import java.lang.classfile.MethodModel;
import java.lang.constant.ClassDesc;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Builds the file of a class that is to be defined beside one of the user's. Every kind of copy is
 * built here, and so passes through {@link C1Bypass}.
 */
public final class ClassBytes {
  /** The JIT does not compile a longer method. */
  private static final int COMPILED_BYTES = 8000;

  /** The names of the copies whose originals are also too long for the JIT. */
  private final Set<String> large = new HashSet<>();

  public void noteCopy(String name, MethodCode original) {
    if (original.code().codeLength() > COMPILED_BYTES) {
      large.add(name);
    }
  }

  /**
   * The file of a class with these members.
   *
   * @throws Declined if a copy would stay in the interpreter, and its original would not
   */
  public byte[] build(Class<?> neighbour, ClassDesc name, Consumer<ClassBuilder> members)
      throws Declined {
    // The copies link to these internal packages, which are exported to the user's module only at
    // run time.
    for (Class<?> type :
        List.of(
            ChunkBuffer.class, BlockBuffer.class, Linker.class, Attempt.class, ArrayData.class)) {
      ClassBytes.class.getModule().addExports(type.getPackageName(), neighbour.getModule());
    }
    ClassHierarchyResolver hierarchy =
        ClassHierarchyResolver.ofClassLoading(neighbour.getClassLoader());
    ClassFile context = ClassFile.of(ClassFile.ClassHierarchyResolverOption.of(hierarchy));
    byte[] file = C1Bypass.applyTo(context.build(name, members), context);
    if (file.length > COMPILED_BYTES) {
      requireCompilable(file);
    }
    return file;
  }

  private void requireCompilable(byte[] file) throws Declined {
    for (MethodModel method : ClassFile.of().parse(file).methods()) {
      String copy = method.methodName().stringValue();
      if (method.findAttribute(Attributes.code()).orElseThrow().codeLength() > COMPILED_BYTES
          && !large.contains(copy)) {
        throw new Declined(
            "the copy of " + copy.replaceFirst("\\$\\d+$", "") + " would be too large for the JIT");
      }
    }
  }
}
