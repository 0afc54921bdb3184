package dev.hunch.internal.rewrite.emit;

import java.lang.classfile.CodeBuilder;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.constant.DirectMethodHandleDesc;
import java.lang.constant.DynamicCallSiteDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Gives a generated class method handles as constants, which the JIT inlines. Through them the
 * class reaches what it may not name, such as the private members of the class it was copied from.
 */
public final class Linker {
  private static final DirectMethodHandleDesc BOOTSTRAP =
      ConstantDescs.ofCallsiteBootstrap(
          ClassDesc.of(Linker.class.getName()),
          "link",
          ConstantDescs.CD_CallSite,
          ConstantDescs.CD_int);

  private static final ClassValue<List<MethodHandle>> TABLES =
      new ClassValue<>() {
        @Override
        protected List<MethodHandle> computeValue(Class<?> generated) {
          return new CopyOnWriteArrayList<>();
        }
      };

  /** Supplies a handle once the classes that it refers to are defined. */
  interface Target {
    MethodHandle resolve() throws ReflectiveOperationException;
  }

  /** Each is a handle or a {@link Target}. */
  private final List<Object> handles = new ArrayList<>();

  public Linker() {}

  /** Emits a call of {@code handle} on the operands that {@code type} describes. */
  public void invoke(CodeBuilder code, MethodHandle handle, MethodTypeDesc type) {
    emit(code, handle, type);
  }

  void invoke(CodeBuilder code, Target target, MethodTypeDesc type) {
    emit(code, target, type);
  }

  private void emit(CodeBuilder code, Object handle, MethodTypeDesc type) {
    if (!handles.contains(handle)) {
      handles.add(handle);
    }
    // The types are erased and the result is cast in bytecode. The JIT can move or remove such a
    // cast, but not one inside a handle.
    ClassDesc result = type.returnType();
    MethodTypeDesc erased = type.changeReturnType(erase(result));
    for (int i = 0; i < type.parameterCount(); i++) {
      erased = erased.changeParameterType(i, erase(type.parameterType(i)));
    }
    code.invokedynamic(DynamicCallSiteDesc.of(BOOTSTRAP, "link", erased, handles.indexOf(handle)));
    if (!result.equals(erase(result))) {
      code.checkcast(result);
    }
  }

  private static ClassDesc erase(ClassDesc type) {
    return type.isPrimitive() ? type : ConstantDescs.CD_Object;
  }

  /** Call once the class is defined, before any of its code runs. */
  public void attachTo(Class<?> generated) throws ReflectiveOperationException {
    for (Object handle : handles) {
      TABLES
          .get(generated)
          .add(handle instanceof Target target ? target.resolve() : (MethodHandle) handle);
    }
  }

  /** The bootstrap method, called by the JVM. */
  public static CallSite link(Lookup caller, String name, MethodType type, int index) {
    if (!caller.hasFullPrivilegeAccess()) {
      throw new IllegalArgumentException(name + " needs a lookup with full privilege");
    }
    return new ConstantCallSite(
        TABLES.get(caller.lookupClass()).get(index).asFixedArity().asType(type));
  }
}
