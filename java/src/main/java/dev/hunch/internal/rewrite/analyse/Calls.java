package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.analyse.Source.Closure;
import dev.hunch.internal.rewrite.analyse.Source.Fresh;
import dev.hunch.internal.rewrite.analyse.Source.Other;
import dev.hunch.internal.rewrite.analyse.Source.Shared;
import dev.hunch.internal.rewrite.footprint.Path;
import dev.hunch.internal.rewrite.read.BodyCode;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.Lambdas;
import dev.hunch.internal.rewrite.read.Lambdas.Implementation;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.constant.DirectMethodHandleDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandleInfo;
import java.lang.invoke.StringConcatFactory;
import java.lang.reflect.AccessFlag;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the code that a call reaches. Each method returns what the call does, or null if the
 * analysis does not get past it.
 */
final class Calls {
  private final Analysis analysis;
  private final ClassFiles files;
  private final Heap heap;
  private final JdkCalls jdk;
  private final SegmentCalls segments;
  private final HunchCalls hunch;

  Calls(Analysis analysis) {
    this.analysis = analysis;
    this.files = analysis.files;
    this.heap = analysis.heap;
    this.jdk = new JdkCalls(analysis);
    this.segments = new SegmentCalls(analysis);
    this.hunch = new HunchCalls(analysis, segments);
  }

  /**
   * @param exact whether it is to the named class's own method, as a constructor or super call is
   */
  @Nullable Value invoke(Invocation call, boolean exact) throws Declined {
    Class<?> owner = call.owner();
    if (HunchCalls.serves(owner)) {
      return hunch.invoke(call);
    }
    if (SegmentCalls.serves(owner)) {
      return segments.invoke(call);
    }
    files.requireReadable(owner);
    MethodCode named = files.select(owner, call.name(), call.type()).orElse(null);
    if (named != null && (exact || BodyCode.cannotBeOverridden(named))) {
      if (call.hasReceiver()) {
        call.site().use(call.receiver(), owner);
      }
      Site site = exact || !isBeside(named, call.site()) ? call.site().uncopied() : call.site();
      return analysis.enter(named, call.arguments(), site);
    }
    if (exact || !call.hasReceiver() || JdkCalls.needsNoDispatch(call)) {
      return jdk.invoke(call);
    }
    Value result = null;
    for (Source source : call.receiver().sources()) {
      result = Value.either(result, dispatch(call.on(source), source, named));
    }
    return result;
  }

  /** A copy can call another only within its own class loader and module. */
  private static boolean isBeside(MethodCode callee, Site site) {
    return site.place() == null
        || site.place().method().owner().getModule().equals(callee.owner().getModule());
  }

  private @Nullable Value dispatch(Invocation call, Source receiver, @Nullable MethodCode named)
      throws Declined {
    if (receiver instanceof Shared(Path path)) {
      Value result = null;
      for (Object sample : analysis.sample(path, call.owner(), call.site())) {
        result =
            Value.either(
                result,
                Lambdas.isLambda(sample.getClass())
                    ? invokeCaptured(call, sample)
                    : invokeOn(sample.getClass(), call, receiver, named));
      }
      return result;
    }
    call.site().mayThrow();
    if (receiver instanceof Fresh fresh) {
      // Where objects of several classes share a cell, a test in the code keeps this one out.
      return ClassFiles.isUsers(fresh.type()) && !call.owner().isAssignableFrom(fresh.type())
          ? null
          : invokeOn(fresh.type(), call, receiver, named);
    }
    if (receiver instanceof Closure closure) {
      List<Value> captured = new ArrayList<>();
      for (int i = 0; i < closure.captured(); i++) {
        captured.add(heap.get(closure, i));
      }
      return apply(closure.code(), captured, call);
    }
    if (receiver == Other.NULL) {
      return null;
    }
    return receiver == Other.IMMUTABLE
        ? jdk.invokeOnValue(call)
        : receiver == Other.THROWN ? jdk.invokeOnException(call) : call.unknown();
  }

  private @Nullable Value invokeOn(
      Class<?> type, Invocation call, Source receiver, @Nullable MethodCode named) throws Declined {
    files.requireReadable(type);
    MethodCode selected = files.select(type, call.name(), call.type()).orElse(null);
    if (selected == null) {
      return jdk.invokeOn(type, call, receiver);
    }
    // A method of another package does not override a package-private one, though it looks so.
    boolean overrides =
        !selected.has(AccessFlag.PRIVATE)
            && !selected.has(AccessFlag.STATIC)
            && (isInheritedEverywhere(call)
                || selected.owner().getPackageName().equals(call.owner().getPackageName()));
    boolean isCopied =
        call.startsBody() || (type == call.owner() && isBeside(selected, call.site()));
    return overrides || selected.equals(named)
        ? analysis.enter(
            selected, call.arguments(), isCopied ? call.site() : call.site().uncopied())
        : call.unknown();
  }

  private static boolean isInheritedEverywhere(Invocation call) {
    for (Class<?> type = call.owner(); type != null; type = type.getSuperclass()) {
      for (Method method : type.getDeclaredMethods()) {
        if (method.getName().equals(call.name())
            && (method.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED | Modifier.PRIVATE))
                == 0) {
          return false;
        }
      }
    }
    return true;
  }

  /** A call on a lambda that was made outside the iteration. The body itself is one. */
  private @Nullable Value invokeCaptured(Invocation call, Object lambda) throws Declined {
    List<Field> fields = Lambdas.capturesOf(lambda.getClass());
    Value result = null;
    for (Implementation code : Lambdas.behind(lambda, files)) {
      DirectMethodHandleDesc target = code.method();
      MethodCode method =
          files
              .resolve(
                  Analysis.load(code.host(), target.owner()),
                  target.methodName(),
                  MethodTypeDesc.ofDescriptor(target.lookupDescriptor()))
              .orElse(null);
      List<Value> captured = new ArrayList<>();
      for (Field field : fields) {
        String name = method == null ? "a captured value" : method.parameterName(captured.size());
        captured.add(heap.loadField(call.receiver(), field, name, call.site()));
      }
      result = Value.either(result, apply(code, captured, call));
    }
    return result;
  }

  private @Nullable Value apply(Implementation code, List<Value> captured, Invocation call)
      throws Declined {
    DirectMethodHandleDesc target = code.method();
    boolean constructs = target.kind() == DirectMethodHandleDesc.Kind.CONSTRUCTOR;
    List<Value> arguments = new ArrayList<>(captured);
    arguments.addAll(call.arguments().subList(1, call.arguments().size()));
    MethodTypeDesc taken = target.invocationType();
    // Any other method of the lambda is a default one, with code of its own.
    if (!code.implemented().equals(call.name() + call.type().descriptorString())
        || arguments.size() != taken.parameterCount()) {
      return call.unknown();
    }
    Site site = call.startsBody() ? call.site() : call.site().uncopied();
    for (int i = captured.size(); i < arguments.size(); i++) {
      ClassDesc given = call.type().parameterType(i - captured.size());
      arguments.set(i, converted(arguments.get(i), given, taken.parameterType(i), code, site));
    }
    Class<?> owner = Analysis.load(code.host(), target.owner());
    if (constructs) {
      if (!analysis.isInitialised(owner, site)) {
        return null;
      }
      arguments.addFirst(heap.make(owner, site));
    }
    MethodTypeDesc type = MethodTypeDesc.ofDescriptor(target.lookupDescriptor());
    boolean exact = constructs || target.refKind() == MethodHandleInfo.REF_invokeSpecial;
    Value result = invoke(new Invocation(site, owner, target.methodName(), type, arguments), exact);
    if (result == null || call.resultKind() == TypeKind.VOID) {
      return result;
    }
    Value returned = constructs ? arguments.getFirst() : result;
    return converted(returned, taken.returnType(), call.type().returnType(), code, site);
  }

  /** What the JDK's lambda class makes of an argument or a result: a cast, a box or a widening. */
  private Value converted(Value value, ClassDesc from, ClassDesc to, Implementation code, Site site)
      throws Declined {
    if (from.equals(to)
        || (from.equals(ConstantDescs.CD_int) && to.equals(ConstantDescs.CD_long))) {
      return value;
    }
    if (!from.isPrimitive() && !to.isPrimitive()) {
      return heap.cast(value, Analysis.load(code.host(), to), site);
    }
    if (!from.isPrimitive()) {
      site.mayThrow();
      if (!jdk.isValue(value, site)) {
        site.barrier("unboxes a number of an unknown class");
      }
    }
    return to.isPrimitive() ? Value.any(TypeKind.from(to)) : Value.IMMUTABLE;
  }

  /** An {@code invokedynamic}: a lambda, a concatenation or a switch on types. */
  @Nullable Value link(
      InvokeDynamicInstruction dynamic, Class<?> host, List<Value> operands, Site site)
      throws Declined {
    site.mayThrow();
    Implementation code = Lambdas.madeBy(dynamic, host);
    if (code != null) {
      if (!analysis.isInitialised(Analysis.load(host, dynamic.typeSymbol().returnType()), site)) {
        return null;
      }
      Closure closure = new Closure(site.place(), code, operands.size());
      for (int i = 0; i < operands.size(); i++) {
        heap.put(closure, i, operands.get(i));
      }
      return Value.of(closure);
    }
    DirectMethodHandleDesc bootstrap = dynamic.bootstrapMethod();
    Class<?> factory = Analysis.load(host, bootstrap.owner());
    var call =
        new Invocation(site, factory, dynamic.name().stringValue(), dynamic.typeSymbol(), operands);
    if (factory == StringConcatFactory.class) {
      return jdk.invokeOnValue(call);
    }
    return factory == java.lang.runtime.SwitchBootstraps.class && call.name().equals("typeSwitch")
        ? Value.any(TypeKind.INT)
        : call.unknown();
  }
}
