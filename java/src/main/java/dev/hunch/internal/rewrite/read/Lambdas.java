package dev.hunch.internal.rewrite.read;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.DirectMethodHandleDesc;
import java.lang.constant.MethodHandleDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodType;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the code behind a lambda or a method reference. */
public final class Lambdas {
  private static final String MARK = "$$Lambda";

  /**
   * A method that a lambda may stand for. It takes the captured values, then the arguments.
   *
   * @param host the class in whose code the lambda is written
   * @param implemented the name and the descriptor of the interface's method
   * @param instantiated that method's type, with the lambda's type arguments filled in
   */
  public record Implementation(
      Class<?> host,
      String implemented,
      MethodTypeDesc instantiated,
      DirectMethodHandleDesc method) {}

  private Lambdas() {}

  /** The lambda that an {@code invokedynamic} creates; null if it does something else. */
  public static @Nullable Implementation madeBy(InvokeDynamicInstruction site, Class<?> host) {
    return site.bootstrapMethod()
                .owner()
                .descriptorString()
                .equals("Ljava/lang/invoke/LambdaMetafactory;")
            && site.bootstrapArgs().get(1) instanceof DirectMethodHandleDesc method
        ? new Implementation(
            host,
            site.name().stringValue()
                + ((MethodTypeDesc) site.bootstrapArgs().getFirst()).descriptorString(),
            (MethodTypeDesc) site.bootstrapArgs().get(2),
            method)
        : null;
  }

  public static boolean isLambda(Class<?> type) {
    return type.isHidden() && type.isSynthetic() && type.getName().contains(MARK);
  }

  /**
   * Every method that may implement a lambda. A serializable lambda names its method. Any other
   * does not, so it may be any lambda of its host class with the same interface and captured types.
   */
  public static Collection<Implementation> behind(Object lambda, ClassFiles files) throws Declined {
    Class<?> type = lambda.getClass();
    String hostName = type.getName().substring(0, type.getName().lastIndexOf(MARK));
    Class<?> host = ClassFiles.load(type, ClassDesc.of(hostName)).orElse(null);
    if (host == null || !ClassFiles.isUserClass(host)) {
      throw new Declined("the code of a lambda of " + hostName + " cannot be read");
    }
    if (lambda instanceof Serializable) {
      SerializedLambda form = describe(lambda);
      ClassDesc owner = ClassDesc.ofInternalName(form.getImplClass());
      DirectMethodHandleDesc method =
          MethodHandleDesc.of(
              DirectMethodHandleDesc.Kind.valueOf(form.getImplMethodKind()),
              owner,
              form.getImplMethodName(),
              form.getImplMethodSignature());
      return List.of(
          new Implementation(
              host,
              form.getFunctionalInterfaceMethodName()
                  + form.getFunctionalInterfaceMethodSignature(),
              MethodTypeDesc.ofDescriptor(form.getInstantiatedMethodType()),
              method));
    }
    List<Class<?>> captured = new ArrayList<>();
    for (Field field : capturesOf(type)) {
      captured.add(field.getType());
    }
    String factory = MethodType.methodType(type.getInterfaces()[0], captured).descriptorString();
    Set<Implementation> matches = new LinkedHashSet<>();
    for (MethodCode method : files.methodsOf(host)) {
      for (InvokeInstruction call : method.all(InvokeInstruction.class)) {
        if (call.owner().name().equalsString("java/lang/invoke/LambdaMetafactory")
            || (call.owner().name().equalsString("java/lang/invoke/MethodHandles")
                && call.name().equalsString("lookup"))) {
          throw new Declined(
              hostName + " may make lambdas reflectively, so their code cannot be found");
        }
      }
      for (InvokeDynamicInstruction site : method.all(InvokeDynamicInstruction.class)) {
        Implementation made = site.type().equalsString(factory) ? madeBy(site, host) : null;
        if (made != null) {
          matches.add(made);
        }
      }
    }
    if (matches.isEmpty()) {
      throw new Declined("the code of a lambda of " + hostName + " cannot be found");
    }
    return matches;
  }

  /** The fields that hold a lambda's captured values, in order. */
  public static List<Field> capturesOf(Class<?> lambdaClass) throws Declined {
    List<Field> fields = new ArrayList<>();
    try {
      for (int count = lambdaClass.getDeclaredFields().length; fields.size() < count; ) {
        fields.add(lambdaClass.getDeclaredField("arg$" + (fields.size() + 1)));
      }
    } catch (NoSuchFieldException e) {
      throw new Declined("this JVM keeps a lambda's captured values in an unknown way", e);
    }
    return fields;
  }

  /** The serial form of a lambda, which names its code. No captured value is touched. */
  static SerializedLambda describe(Object lambda) throws Declined {
    try {
      Method writeReplace = lambda.getClass().getDeclaredMethod("writeReplace");
      Object form =
          writeReplace.trySetAccessible()
              ? writeReplace.invoke(lambda)
              : Interceptor.formOf(lambda);
      if (form instanceof SerializedLambda serialized) {
        return serialized;
      }
      throw new Declined("it is a hidden class but not a lambda");
    } catch (ReflectiveOperationException | IOException e) {
      throw new Declined("it is a hidden class but not a lambda", e);
    }
  }

  /** Gets the serial form by serialization, which is slow to load but needs no open package. */
  private static final class Interceptor extends ObjectOutputStream {
    private @Nullable Object form;

    private Interceptor() throws IOException {
      super(OutputStream.nullOutputStream());
      enableReplaceObject(true);
    }

    static @Nullable Object formOf(Object lambda) throws IOException {
      try (Interceptor stream = new Interceptor()) {
        stream.writeObject(lambda);
        return stream.form;
      }
    }

    @Override
    protected @Nullable Object replaceObject(Object object) {
      form = object;
      return null;
    }
  }
}
