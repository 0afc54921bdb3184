package dev.hunch.internal.rewrite.read;

import dev.hunch.internal.attempt.BodyKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleInfo;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.AccessFlag;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The method in which a body begins: that behind a lambda or method reference, or a class's {@code
 * run}. The method takes the captured values, then the {@code Tx}, then the index if there is one.
 *
 * @param captured how many values the body captures; an instance of a class captures itself
 * @param receiver the class that the first captured value must have for {@code method} to be the
 *     one that runs, or null if that is certain
 */
public record BodyCode(
    Class<?> bodyClass, MethodCode method, int captured, @Nullable Class<?> receiver) {

  public static BodyCode find(Object body, BodyKind kind, ClassFiles files) throws Declined {
    Class<?> type = body.getClass();
    if (!type.isHidden()) {
      MethodTypeDesc run = MethodTypeDesc.ofDescriptor(kind.descriptor);
      return new BodyCode(type, require(files.resolve(type, "run", run)), 1, null);
    }
    SerializedLambda lambda = Lambdas.describe(body);
    Class<?> owner =
        ClassFiles.load(type, ClassDesc.ofInternalName(lambda.getImplClass()))
            .orElseThrow(() -> new Declined("its class cannot be loaded by name"));
    String name = lambda.getImplMethodName();
    MethodTypeDesc descriptor = MethodTypeDesc.ofDescriptor(lambda.getImplMethodSignature());
    int captured = lambda.getCapturedArgCount();
    Optional<MethodCode> declared = files.resolve(owner, name, descriptor);
    boolean virtual =
        lambda.getImplMethodKind() == MethodHandleInfo.REF_invokeVirtual
            || lambda.getImplMethodKind() == MethodHandleInfo.REF_invokeInterface;
    if (!virtual || captured == 0 || declared.filter(BodyCode::cannotBeOverridden).isPresent()) {
      return new BodyCode(type, require(declared), captured, null);
    }
    Class<?> receiver = lambda.getCapturedArg(0).getClass();
    return new BodyCode(
        type, require(files.resolve(receiver, name, descriptor)), captured, receiver);
  }

  public static boolean cannotBeOverridden(MethodCode method) {
    return method.has(AccessFlag.PRIVATE)
        || method.has(AccessFlag.STATIC)
        || method.has(AccessFlag.FINAL)
        || method.owner().accessFlags().contains(AccessFlag.FINAL);
  }

  /** For each captured value, a handle that takes the body as an {@code Object} and returns it. */
  public List<MethodHandle> captureGetters() throws Declined {
    List<MethodHandle> getters = new ArrayList<>();
    if (!bodyClass.isHidden()) {
      getters.add(MethodHandles.identity(bodyClass));
    } else {
      Lookup lookup = Lookups.privateIn(bodyClass);
      try {
        for (int i = 1; i <= captured; i++) {
          Field field = bodyClass.getDeclaredField("arg$" + i);
          getters.add(lookup.unreflectGetter(field));
        }
      } catch (ReflectiveOperationException e) {
        throw new Declined("this JVM keeps a lambda's captured values in an unknown way", e);
      }
    }
    getters.replaceAll(getter -> getter.asType(getter.type().changeParameterType(0, Object.class)));
    return getters;
  }

  private static MethodCode require(Optional<MethodCode> method) throws Declined {
    return method.orElseThrow(() -> new Declined("its bytecode cannot be found"));
  }
}
