package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.analyse.Source.Fresh;
import dev.hunch.internal.rewrite.analyse.Source.Other;
import dev.hunch.internal.rewrite.analyse.Source.Shared;
import dev.hunch.internal.rewrite.footprint.Path;
import dev.hunch.internal.rewrite.footprint.ReadOnlyCollections;
import dev.hunch.internal.rewrite.footprint.Term;
import dev.hunch.internal.rewrite.footprint.Term.Operator;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.Declined;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.constant.MethodTypeDesc;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Analyses calls of the JDK's {@link KnownMethods}. Each method returns the call's result, or null
 * if the call is a barrier.
 */
final class JdkCalls {
  private final Analysis analysis;
  private final Heap heap;
  private final CollectionCalls collections;

  JdkCalls(Analysis analysis) {
    this.analysis = analysis;
    this.heap = analysis.heap;
    this.collections = new CollectionCalls(this, heap);
  }

  /** Whether a call reaches the same code whatever its receiver is. */
  static boolean needsNoDispatch(Invocation call) {
    Class<?> owner = call.owner();
    return owner.isArray() || KnownMethods.isFinalValue(owner) || isFinalGetter(call);
  }

  private static boolean isFinalGetter(Invocation call) {
    boolean ofEnum = call.name().equals("ordinal") || call.name().equals("name");
    return call.hasReceiver()
        && call.type().parameterCount() == 0
        && (call.name().equals("getClass")
            || (ofEnum && Enum.class.isAssignableFrom(call.owner())));
  }

  /** Analyses a static call, a constructor, a super call, or a call that needs no dispatch. */
  @Nullable Value invoke(Invocation call) throws Declined {
    Class<?> owner = call.owner();
    String name = call.name();
    if (call.hasReceiver()) {
      call.site().use(call.receiver(), owner);
    }
    if (name.equals(ConstantDescs.INIT_NAME) && !KnownMethods.isValue(owner)) {
      return construct(call);
    }
    if (isFinalGetter(call)) {
      return resultOf(call);
    }
    if (KnownMethods.isValue(owner)) {
      // In a subclass of BigDecimal, say, the JDK's code may call the user's.
      boolean mayBeSubclass = call.hasReceiver() && !Modifier.isFinal(owner.getModifiers());
      return mayBeSubclass && !isValue(call.receiver(), call.site())
          ? call.unknown()
          : invokeOnValue(call);
    }
    if (owner == Objects.class && KnownMethods.OF_OBJECTS.contains(name)) {
      return invokeOnValue(call);
    }
    if (owner == Objects.class && KnownMethods.CHECKS.contains(name) && !takesFunction(call)) {
      if (name.equals("requireNonNull")) {
        call.site().use(call.parameter(0), Object.class);
      } else {
        call.site().mayThrow();
      }
      return call.parameter(0);
    }
    return owner.isArray() || owner == Arrays.class || owner == System.class
        ? invokeOnArrays(call)
        : call.unknown();
  }

  private static boolean takesFunction(Invocation call) {
    return call.type().descriptorString().contains("Ljava/util/");
  }

  private @Nullable Value construct(Invocation call) throws Declined {
    Class<?> owner = call.owner();
    if (owner == Object.class || owner == Record.class || owner == Number.class) {
      return Value.NONE;
    }
    for (Source source : call.receiver().sources()) {
      boolean known =
          source instanceof Fresh fresh
              && (Throwable.class.isAssignableFrom(owner)
                  ? constructsPlainException(fresh.type(), call)
                  : invokeOn(fresh.type(), call, fresh) != null);
      if (!known) {
        return call.unknown();
      }
    }
    return Value.NONE;
  }

  /**
   * Whether an exception's constructor runs none of the user's code. It calls {@code
   * fillInStackTrace}, and the cause's {@code toString} if it is given no message.
   */
  private boolean constructsPlainException(Class<?> type, Invocation call) throws Declined {
    MethodTypeDesc filler = MethodTypeDesc.of(ConstantDescs.CD_Throwable);
    boolean withCause =
        call.type()
            .parameterList()
            .equals(List.of(ConstantDescs.CD_String, ConstantDescs.CD_Throwable));
    return call.owner().getModule() == Object.class.getModule()
        && analysis.files.resolve(type, "fillInStackTrace", filler).isEmpty()
        && (withCause || takesOnlyValues(call));
  }

  /** Analyses a call on an object of exactly this class, whose code is not the user's. */
  @Nullable Value invokeOn(Class<?> type, Invocation call, Source receiver) throws Declined {
    if (KnownMethods.isValue(type)) {
      return invokeOnValue(call);
    }
    call.site().mayThrow();
    if (isUserEnum(type) && KnownMethods.ON_ENUMS.contains(call.name())) {
      return resultOf(call);
    }
    if (receiver instanceof Shared(Path path)) {
      if (!analysis.throughViews
          && (KnownMethods.appends(type, call.name(), call.type()) || appendsValue(type, call))) {
        return collections.append(type, call, path);
      }
      return ReadOnlyCollections.includes(type)
          ? collections.read(type, call, path)
          : call.unknownOn(type);
    }
    if (type == Map.Entry.class) {
      // An entry of a shared map, whose key and value are kept under the names of their getters.
      return call.name().equals("getKey") || call.name().equals("getValue")
          ? heap.get(receiver, call.name())
          : call.unknown();
    }
    if (Throwable.class.isAssignableFrom(type)) {
      MethodTypeDesc text = MethodTypeDesc.of(ConstantDescs.CD_String);
      boolean overridesMessage =
          analysis.files.resolve(type, "getMessage", text).isPresent()
              || analysis.files.resolve(type, "getLocalizedMessage", text).isPresent();
      return overridesMessage ? call.unknown() : invokeOnException(call);
    }
    if (KnownMethods.OWN_OBJECTS.contains(type)) {
      // A generator without a seed takes one from state that the whole JVM shares.
      boolean unseeded =
          RandomGenerator.class.isAssignableFrom(type)
              && call.name().equals(ConstantDescs.INIT_NAME)
              && call.type().parameterCount() == 0;
      if (unseeded
          || !KnownMethods.ON_OWN_OBJECTS.contains(call.name())
          || !takesOnlyValues(call)) {
        return call.unknown();
      }
      Value result = resultOf(call);
      return result != null ? result : call.receiver();
    }
    boolean isSequence = type == Iterator.class || KnownMethods.OWN_SEQUENCES.contains(type);
    return isSequence || KnownMethods.OWN_TABLES.contains(type)
        ? collections.invokeOnOwn(call, receiver, isSequence)
        : call.unknown();
  }

  @Nullable Value invokeOnException(Invocation call) {
    return KnownMethods.ON_EXCEPTIONS.contains(call.name()) ? Value.IMMUTABLE : call.unknown();
  }

  /** Analyses a method of an immutable class, which is safe if its arguments are immutable too. */
  @Nullable Value invokeOnValue(Invocation call) throws Declined {
    String name = call.name();
    boolean isFunction =
        !KnownMethods.NOT_FUNCTIONS.contains(name)
            && (call.owner() != Class.class || KnownMethods.ON_CLASSES.contains(name))
            && takesOnlyValues(call);
    Value result = isFunction ? resultOf(call) : null;
    if (result == null) {
      return call.unknown();
    }
    String descriptor = call.type().descriptorString();
    boolean isOnNumbers = !descriptor.contains("L") && !descriptor.contains("[");
    if (!isOnNumbers || !Modifier.isFinal(call.owner().getModifiers())) {
      call.mayAllocate();
    }
    if (isOnNumbers
        && !call.hasReceiver()
        && !name.endsWith("Exact")
        && !KnownMethods.MAY_THROW.contains(name)) {
      return minOrMaxOf(call, result);
    }
    call.site().mayThrow();
    return name.equals("toIntExact") ? call.parameter(0) : result;
  }

  /** Tracks {@code min} and {@code max}, which often clip the bounds of an inner loop. */
  private static Value minOrMaxOf(Invocation call, Value otherwise) {
    TypeKind kind = call.resultKind();
    boolean isMin = call.name().equals("min");
    return (isMin || call.name().equals("max")) && (kind == TypeKind.INT || kind == TypeKind.LONG)
        ? Value.of(
            Term.of(
                isMin ? Operator.MIN : Operator.MAX,
                kind == TypeKind.LONG,
                call.term(0),
                call.term(1)))
        : otherwise;
  }

  /**
   * The result of a call if it is a primitive, an immutable value or a new array; otherwise null.
   */
  private @Nullable Value resultOf(Invocation call) throws Declined {
    ClassDesc type = call.type().returnType();
    if (type.isPrimitive()) {
      return Value.any(call.resultKind());
    }
    if (type.isArray()) {
      return heap.makeArray(Value.IMMUTABLE, call.site());
    }
    Class<?> result = Analysis.load(Object.class, type);
    return KnownMethods.isValue(result) || result == Class.class ? Value.IMMUTABLE : null;
  }

  private boolean takesOnlyValues(Invocation call) throws Declined {
    for (int i = 0; i < call.type().parameterCount(); i++) {
      ClassDesc type = call.type().parameterType(i);
      if (!type.isPrimitive()
          && !type.equals(ConstantDescs.CD_String)
          && !isValue(call.parameter(i), call.site())) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether the JDK can safely call any method of a reference: it is an immutable value, or a new
   * array that holds only such values.
   */
  boolean isValue(Value reference, Site site) throws Declined {
    return isValue(reference, site, true);
  }

  private boolean isValue(Value reference, Site site, boolean mayBeArray) throws Declined {
    for (Source source : reference.sources()) {
      if (source instanceof Shared(Path path)) {
        Collection<Object> samples = analysis.sample(path, Object.class, site);
        Class<?> declared = path.declaredType();
        boolean isOneClass =
            Modifier.isFinal(declared.getModifiers())
                && (KnownMethods.isValue(declared) || !samples.isEmpty());
        if (path.isReplaceable() && !isOneClass) {
          site.step().replaceableArgument = path;
        }
        for (Object sample : samples) {
          if (!KnownMethods.isValue(sample.getClass())
              && !(sample instanceof Locale)
              && !isPlainEnum(sample)) {
            return false;
          }
        }
      } else if (source instanceof Fresh fresh && fresh.type().isArray()) {
        heap.touchElements(fresh, false, site);
        heap.touchElements(fresh, true, site);
        if (!mayBeArray || !isValue(heap.elementsOf(fresh), site, false)) {
          return false;
        }
      } else if (source != Other.NULL && source != Other.IMMUTABLE) {
        return false;
      }
    }
    return true;
  }

  private static boolean isUserEnum(Class<?> type) {
    return Enum.class.isAssignableFrom(type) && ClassFiles.isUserClass(type);
  }

  /** Whether an object is a constant of an enum that has no method which the JDK might call. */
  private boolean isPlainEnum(Object object) throws Declined {
    if (!(object instanceof Enum<?> constant) || !isUserEnum(object.getClass())) {
      return false;
    }
    analysis.files.requireReadable(object.getClass());
    MethodTypeDesc text = MethodTypeDesc.of(ConstantDescs.CD_String);
    return constant.getDeclaringClass().getInterfaces().length == 0
        && analysis.files.resolve(object.getClass(), "toString", text).isEmpty();
  }

  /** Whether a call appends a box or the like to a builder. Its text is the same at the commit. */
  private boolean appendsValue(Class<?> type, Invocation call) throws Declined {
    return type == StringBuilder.class
        && call.name().equals("append")
        && call.type().parameterList().equals(List.of(ConstantDescs.CD_Object))
        && isValue(call.parameter(0), call.site(), /* mayBeArray= */ false);
  }

  /** Analyses {@code clone}, {@code System.arraycopy} and the methods of {@link Arrays}. */
  private @Nullable Value invokeOnArrays(Invocation call) throws Declined {
    Site site = call.site();
    String name = call.name();
    int count = call.type().parameterCount();
    site.mayThrow();
    if (call.owner().isArray()) {
      return name.equals("clone") ? copyOf(call.receiver(), site) : call.unknown();
    }
    if (name.equals("arraycopy")) {
      Value elements =
          heap.loadElements(
              call.parameter(0), CellRange.from(call.term(1), call.term(4)), TypeKind.VOID, site);
      heap.storeElements(
          call.parameter(2),
          CellRange.from(call.term(3), call.term(4)),
          TypeKind.VOID,
          elements,
          site);
      return Value.NONE;
    }
    if (call.owner() != Arrays.class || count == 0 || !call.type().parameterType(0).isArray()) {
      return call.unknown();
    }
    TypeKind kind = TypeKind.from(call.type().parameterType(0).componentType());
    if (name.equals("copyOf") || name.equals("copyOfRange")) {
      return copyOf(call.parameter(0), site);
    }
    if (name.equals("fill") || (name.equals("sort") && kind != TypeKind.REFERENCE)) {
      CellRange range = count > 2 ? CellRange.between(call.term(1), call.term(2)) : CellRange.ALL;
      if (name.equals("sort")) {
        call.mayAllocate();
        var _ = heap.loadElements(call.parameter(0), range, kind, site);
      }
      heap.storeElements(call.parameter(0), range, kind, call.parameter(count - 1), site);
      return Value.NONE;
    }
    if (kind == TypeKind.REFERENCE || !KnownMethods.ARRAY_READS.contains(name)) {
      return call.unknown();
    }
    if (name.equals("toString")) {
      call.mayAllocate();
    }
    for (int i = 0; i < count; i++) {
      if (call.type().parameterType(i).isArray()) {
        var _ = heap.loadElements(call.parameter(i), CellRange.ALL, kind, site);
      }
    }
    return resultOf(call);
  }

  private Value copyOf(Value array, Site site) {
    return heap.makeArray(heap.loadElements(array, CellRange.ALL, TypeKind.VOID, site), site);
  }
}
