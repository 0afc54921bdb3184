package dev.hunch.internal.rewrite.read;

import java.lang.classfile.Attributes;
import java.lang.classfile.ClassBuilder;
import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.MethodModel;
import java.lang.classfile.attribute.SourceFileAttribute;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A generated static method that is analysed and copied as if it were the user's. Messages give the
 * place of its call as its place.
 */
public abstract class SyntheticMethod {
  protected final String name;
  protected final MethodTypeDesc type;
  private final @Nullable Place call;

  protected SyntheticMethod(String name, MethodTypeDesc type, @Nullable Place call) {
    this.name = name;
    this.type = type;
    this.call = call;
  }

  protected abstract void emit(CodeBuilder code);

  /** Generates the code, as a method of the user's class {@code owner}. */
  public final MethodCode in(Class<?> owner) {
    byte[] file = ClassFile.of().build(ClassDesc.of("Written"), new OneMethod());
    MethodModel method = ClassFile.of().parse(file).methods().getFirst();
    return new MethodCode(owner, method, method.findAttribute(Attributes.code()).orElseThrow());
  }

  // These are classes because lambdas would be slow to link.

  private final class OneMethod implements Consumer<ClassBuilder> {
    @Override
    public void accept(ClassBuilder builder) {
      if (call != null && call.method().sourceFile().isPresent()) {
        builder.with(SourceFileAttribute.of(call.method().sourceFile().orElseThrow()));
      }
      builder.withMethodBody(name, type, ClassFile.ACC_STATIC | ClassFile.ACC_PRIVATE, new Code());
    }
  }

  private final class Code implements Consumer<CodeBuilder> {
    @Override
    public void accept(CodeBuilder code) {
      if (call != null && call.method().lineAt(call.position()).isPresent()) {
        code.lineNumber(call.method().lineAt(call.position()).orElseThrow());
      }
      emit(code);
    }
  }
}
