package dev.hunch.internal.rewrite.analyse;

import dev.hunch.Block;
import dev.hunch.internal.rewrite.footprint.Term;
import java.lang.classfile.TypeKind;
import java.lang.constant.ConstantDescs;
import java.lang.constant.MethodTypeDesc;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A call that is being analysed: the method that the instruction names, and its arguments.
 *
 * @param arguments the receiver, if there is one, and then the others
 */
record Invocation(
    Site site, Class<?> owner, String name, MethodTypeDesc type, List<Value> arguments) {
  boolean hasReceiver() {
    return arguments.size() > type.parameterCount();
  }

  /** Whether this is Hunch's call of a body or a forked block, for which Hunch can run a copy. */
  boolean startsBody() {
    return site.place() == null || owner == Block.class;
  }

  boolean takesTx() {
    return type.parameterCount() > 0 && type.parameterType(0).equals(Model.TX);
  }

  Value receiver() {
    return arguments.getFirst();
  }

  /** An argument by its index in the descriptor, which does not count the receiver. */
  Value parameter(int index) {
    return arguments.get(index + (hasReceiver() ? 1 : 0));
  }

  Term term(int index) {
    return parameter(index).term();
  }

  TypeKind resultKind() {
    return TypeKind.from(type.returnType());
  }

  Invocation on(Source receiver) {
    return on(Value.of(receiver), site);
  }

  Invocation on(Value receiver, Site at) {
    List<Value> narrowed = new ArrayList<>(arguments);
    narrowed.set(0, receiver);
    return new Invocation(at, owner, name, type, narrowed);
  }

  void mayAllocate() {
    site.allocates("calls " + name + ", which may allocate");
  }

  @Nullable Value unknown() {
    return unknown("");
  }

  /** Also names the receiver's class, since the same call may be safe on another. */
  @Nullable Value unknownOn(Class<?> receiver) {
    return unknown(receiver == owner ? "" : " on an object of class " + nameOf(receiver));
  }

  @Nullable Value unknownKey() {
    return unknown(" with a key other than a string, a number or a plain enum");
  }

  private @Nullable Value unknown(String detail) {
    String callee =
        name.equals(ConstantDescs.INIT_NAME) ? "new " + nameOf(owner) : nameOf(owner) + "." + name;
    return site.barrier(
        "calls " + callee + detail + ", which is not known to be safe to run ahead");
  }

  private static String nameOf(Class<?> type) {
    return type.getName().substring(type.getName().lastIndexOf('.') + 1);
  }
}
