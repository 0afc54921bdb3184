package dev.hunch.internal.rewrite.read;

import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.constant.ConstantDesc;
import java.lang.constant.DynamicCallSiteDesc;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Links the instructions that create lambdas, so that copies can run them. Linking needs the access
 * rights of the original class.
 */
public final class LambdaFactories {
  /**
   * The factories of each class, linked once. Otherwise each copy would have its own lambda class,
   * which is a new body to specialise, and a recursion would create such classes without end.
   */
  private static final ClassValue<Map<DynamicCallSiteDesc, MethodHandle>> LINKED =
      new ClassValue<>() {
        @Override
        protected Map<DynamicCallSiteDesc, MethodHandle> computeValue(Class<?> host) {
          return new ConcurrentHashMap<>();
        }
      };

  private LambdaFactories() {}

  /** A handle that creates the same lambda as the instruction at a place. */
  public static MethodHandle at(Place place) throws Declined {
    DynamicCallSiteDesc site =
        ((InvokeDynamicInstruction) place.instruction()).invokedynamic().asSymbol();
    Map<DynamicCallSiteDesc, MethodHandle> linked = LINKED.get(place.method().owner());
    if (!linked.containsKey(site)) {
      Lookup host = Lookups.fullIn(place.method().owner());
      try {
        List<Object> arguments = new ArrayList<>(List.of(host, site.invocationName()));
        arguments.add(site.invocationType().resolveConstantDesc(host));
        for (ConstantDesc argument : site.bootstrapArgs()) {
          arguments.add(argument.resolveConstantDesc(host));
        }
        MethodHandle bootstrap = site.bootstrapMethod().resolveConstantDesc(host);
        linked.putIfAbsent(
            site, ((CallSite) bootstrap.invokeWithArguments(arguments)).dynamicInvoker());
      } catch (Throwable failure) {
        throw new Declined("the code at " + place + " depends on the class that it is in", failure);
      }
    }
    return Objects.requireNonNull(linked.get(site));
  }

  /** The class of the lambdas that {@link #at} makes. Making one runs none of the user's code. */
  public static Class<?> classOf(Place place) throws Declined {
    MethodHandle factory = at(place);
    List<Object> zeros = new ArrayList<>();
    for (Class<?> captured : factory.type().parameterList()) {
      zeros.add(Array.get(Array.newInstance(captured, 1), 0));
    }
    try {
      return factory.invokeWithArguments(zeros).getClass();
    } catch (Throwable failure) {
      throw new Declined("the lambda at " + place + " cannot be made", failure);
    }
  }
}
