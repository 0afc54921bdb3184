package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.analyse.Source.Closure;
import dev.hunch.internal.rewrite.analyse.Source.Fresh;
import dev.hunch.internal.rewrite.analyse.Source.Other;
import dev.hunch.internal.rewrite.analyse.Source.Shared;
import dev.hunch.internal.rewrite.analyse.Step.Receiver;
import dev.hunch.internal.rewrite.footprint.Path;
import dev.hunch.internal.rewrite.read.BodyCode;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.LambdaAdapter;
import dev.hunch.internal.rewrite.read.Lambdas;
import dev.hunch.internal.rewrite.read.Lambdas.Implementation;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.constant.DirectMethodHandleDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.StringConcatFactory;
import java.lang.reflect.AccessFlag;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.runtime.ObjectMethods;
import java.lang.runtime.SwitchBootstraps;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Resolves a call, and analyses the code that it reaches. Each method returns the call's result, or
 * null if the call is a barrier or never returns.
 */
final class Calls {
  private final Analysis analysis;
  private final ClassFiles files;
  private final Heap heap;
  private final JdkCalls jdk;
  private final SegmentCalls segments;
  private final HunchCalls hunch;

  /** The lambda adapters, by call and lambda, so that each pass finds the same code. */
  private final Map<List<Object>, MethodCode> adapters = new HashMap<>();

  Calls(Analysis analysis) {
    this.analysis = analysis;
    this.files = analysis.files;
    this.heap = analysis.heap;
    this.jdk = new JdkCalls(analysis);
    this.segments = new SegmentCalls(analysis);
    this.hunch = new HunchCalls(analysis, segments);
  }

  /**
   * Analyses one call.
   *
   * @param exact whether the call is not virtual, as with a constructor or a super call
   */
  @Nullable Value invoke(Invocation call, boolean exact) throws Declined {
    Class<?> owner = call.owner();
    if (HunchCalls.serves(owner)) {
      call.site().step().callsHunch = true;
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
      Field field = exact ? null : FieldAccessors.fieldOf(named);
      if (field != null && call.site().place() != null) {
        return access(field, call);
      }
      Site site =
          exact || !isInSameModule(named, call.site()) ? call.site().uncopied() : call.site();
      return analysis.enter(named, call.arguments(), site);
    }
    if (exact || !call.hasReceiver() || JdkCalls.needsNoDispatch(call)) {
      return jdk.invoke(call);
    }
    return dispatch(call, named);
  }

  /** Whether a callee is in its caller's module: a copy can call another copy only there. */
  private static boolean isInSameModule(MethodCode callee, Site site) {
    return site.place() == null
        || site.place().method().owner().getModule().equals(callee.owner().getModule());
  }

  /**
   * Analyses a virtual call once for each class of receiver, as a copy dispatches only by class.
   */
  private @Nullable Value dispatch(Invocation call, @Nullable MethodCode named) throws Declined {
    Site site = call.site();
    // An object from shared memory may be one that an earlier iteration has made.
    boolean published = call.receiver().sources().contains(Value.ANYWHERE);
    Value earlier = published ? Value.of(Value.ANYWHERE) : Value.NONE;
    Map<Class<?>, Value> byClass = new LinkedHashMap<>();
    Map<Class<?>, Object> lambdas = new HashMap<>();
    Value replaceable = Value.NONE;
    Value result = null;
    for (Source source : call.receiver().sources()) {
      if (source instanceof Shared(Path path)) {
        if (analysis.throughViews && path.isReplaceable()) {
          site.step().replaceableReceiver = path;
          replaceable = replaceable.or(Value.of(source));
        }
        for (Object sample : analysis.sample(path, call.owner(), site)) {
          add(byClass, sample.getClass(), Value.of(source));
          if (Lambdas.isLambda(sample.getClass())) {
            lambdas.put(sample.getClass(), sample);
          }
        }
        continue;
      }
      site.mayThrow();
      if (!(source instanceof Fresh fresh)) {
        result = Value.either(result, invokeOnOther(call.on(source), source, earlier));
      } else if (!ClassFiles.isUserClass(fresh.type())
          || call.owner().isAssignableFrom(fresh.type())) {
        // The classes that are skipped share a cell with the receiver, but a type test in the code
        // keeps them from this call.
        add(byClass, fresh.type(), earlier.or(Value.of(fresh)));
      }
    }
    if (!replaceable.sources().isEmpty()) {
      // An object that another thread publishes during a block may be of any case's class.
      for (Map.Entry<Class<?>, Value> each : byClass.entrySet()) {
        each.setValue(each.getValue().or(replaceable));
      }
    }
    Field field = named == null ? null : FieldAccessors.fieldOf(named);
    if (field != null
        && site.place() != null
        && site.step().callees.isEmpty()
        && site.step().barrier == null
        && site.step().replaceableReceiver == null
        && allSelect(byClass.keySet(), call, named)) {
      site.use(call.receiver(), call.owner());
      return access(field, call);
    }
    for (Map.Entry<Class<?>, Value> receivers : byClass.entrySet()) {
      Class<?> type = receivers.getKey();
      Invocation narrowed = call.on(receivers.getValue(), site.on(new Receiver(type, null)));
      Object lambda = lambdas.get(type);
      result =
          Value.either(
              result,
              lambda != null ? invokeCaptured(narrowed, lambda) : invokeOn(type, narrowed, named));
    }
    return result;
  }

  private boolean allSelect(Set<Class<?>> types, Invocation call, @Nullable MethodCode named)
      throws Declined {
    boolean all = !types.isEmpty();
    for (Class<?> type : types) {
      files.requireReadable(type);
      all &= Objects.equals(files.select(type, call.name(), call.type()).orElse(null), named);
    }
    return all;
  }

  /** Treats a call of a getter or a setter as an access of its field. */
  private Value access(Field field, Invocation call) {
    call.site().step().field = field;
    if (call.type().parameterCount() == 0) {
      return heap.loadField(call.receiver(), field, field.getName(), call.site());
    }
    heap.storeField(call.receiver(), field, call.parameter(0), call.site());
    return Value.NONE;
  }

  private static void add(Map<Class<?>, Value> byClass, Class<?> type, Value receiver) {
    byClass.put(type, byClass.getOrDefault(type, Value.NONE).or(receiver));
  }

  /**
   * Analyses a call on a lambda that the iteration has made, or on a {@link Other} source.
   *
   * @param earlier what a lambda may have captured if an earlier iteration has made it
   */
  private @Nullable Value invokeOnOther(Invocation call, Source receiver, Value earlier)
      throws Declined {
    if (receiver instanceof Closure closure) {
      List<Value> captured = new ArrayList<>();
      for (int i = 0; i < closure.captured(); i++) {
        Value held = heap.get(closure, i);
        captured.add(earlier.sources().isEmpty() ? held : held.or(earlier));
      }
      Site site = call.site().on(new Receiver(null, closure.site()));
      return apply(closure.code(), captured, call.on(call.receiver(), site));
    }
    if (receiver == Other.NULL) {
      return null;
    }
    return receiver == Other.IMMUTABLE
        ? jdk.invokeOnValue(call)
        : receiver == Other.THROWN ? jdk.invokeOnException(call) : call.unknown();
  }

  private @Nullable Value invokeKnown(Class<?> type, Invocation call) throws Declined {
    Value result = null;
    for (Source receiver : call.receiver().sources()) {
      List<Step.Callee> callees = call.site().step().callees;
      int before = callees.size();
      result = Value.either(result, jdk.invokeOn(type, call.on(receiver), receiver));
      if (callees.size() == before) {
        call.site().calls(Step.Effect.KNOWN, null);
      }
    }
    return result;
  }

  private @Nullable Value invokeOn(Class<?> type, Invocation call, @Nullable MethodCode named)
      throws Declined {
    files.requireReadable(type);
    MethodCode selected = files.select(type, call.name(), call.type()).orElse(null);
    if (selected == null) {
      return invokeKnown(type, call);
    }
    // A method in another package does not override a package-private one of the same name.
    boolean overrides =
        !selected.has(AccessFlag.PRIVATE)
            && !selected.has(AccessFlag.STATIC)
            && (isInheritedEverywhere(call)
                || selected.owner().getPackageName().equals(call.owner().getPackageName()));
    boolean isCopied =
        call.startsBody() || (type == call.owner() && isInSameModule(selected, call.site()));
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

  /** Analyses a call on a lambda that was made outside the iteration, such as the body itself. */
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
    List<Value> arguments = new ArrayList<>(captured);
    arguments.addAll(call.arguments().subList(1, call.arguments().size()));
    MethodTypeDesc taken = target.invocationType();
    // Any other method of the interface is a default method, which does not run the lambda's code.
    if (!code.implemented().equals(call.name() + call.type().descriptorString())
        || arguments.size() != taken.parameterCount()) {
      return call.unknown();
    }
    Site site = call.startsBody() ? call.site() : call.site().uncopied();
    Class<?> owner = Analysis.load(code.host(), target.owner());
    MethodTypeDesc type = MethodTypeDesc.ofDescriptor(target.lookupDescriptor());
    files.requireReadable(owner);
    MethodCode method = files.resolve(owner, target.methodName(), type).orElse(null);
    boolean needsNoAdapter =
        method != null
            && BodyCode.cannotBeOverridden(method)
            && target.kind() != DirectMethodHandleDesc.Kind.CONSTRUCTOR
            && code.instantiated().equals(call.type())
            && taken.dropParameterTypes(0, captured.size()).equals(call.type());
    if (method == null || !needsNoAdapter) {
      return analysis.enter(adapterOf(code, call), arguments, site);
    }
    if (!method.has(AccessFlag.STATIC)) {
      site.use(arguments.getFirst(), owner);
    }
    return analysis.enter(method, arguments, site);
  }

  private MethodCode adapterOf(Implementation code, Invocation call) {
    List<Object> key =
        List.of(
            call.site().where(),
            code.host(),
            code.implemented(),
            code.instantiated(),
            code.method());
    MethodCode adapter = adapters.get(key);
    if (adapter == null) {
      adapter = LambdaAdapter.of(code, call.type(), call.site().place());
      adapters.put(key, adapter);
    }
    return adapter;
  }

  /** Analyses an {@code invokedynamic}: a lambda, a concatenation or a switch with patterns. */
  @Nullable Value link(
      InvokeDynamicInstruction dynamic, Class<?> host, List<Value> operands, Site site)
      throws Declined {
    site.mayThrow();
    site.allocates("makes a lambda or a string, or switches on a type");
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
    if (factory == ObjectMethods.class) {
      return site.barrier(
          "calls the generated "
              + call.name()
              + " of the record "
              + host.getSimpleName()
              + "; write the method out");
    }
    return factory == SwitchBootstraps.class ? Value.any(TypeKind.INT) : call.unknown();
  }
}
