package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.read.ClassFiles;
import java.lang.constant.ClassDesc;
import java.lang.constant.DirectMethodHandleDesc;
import java.lang.constant.DirectMethodHandleDesc.Kind;
import java.lang.constant.MethodTypeDesc;
import java.util.Optional;

/** A method as code in class {@code caller} names it. */
record Callee(
    Class<?> caller, ClassDesc owner, String name, MethodTypeDesc type, boolean hasReceiver) {

  static Callee of(Value.Lambda lambda) {
    DirectMethodHandleDesc method = lambda.method();
    return new Callee(
        lambda.maker(),
        method.owner(),
        method.methodName(),
        MethodTypeDesc.ofDescriptor(method.lookupDescriptor()),
        method.kind() != Kind.STATIC && method.kind() != Kind.INTERFACE_STATIC);
  }

  int arity() {
    return type.parameterCount() + (hasReceiver ? 1 : 0);
  }

  Optional<Class<?>> ownerClass() {
    return ClassFiles.load(caller, owner);
  }

  @Override
  public String toString() {
    return owner.displayName() + "." + name;
  }
}
